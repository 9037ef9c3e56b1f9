"""What one cell says, as people and programs spell it: a number, a date, a heading."""
