"""Each sale's day, and the periods that the days make up."""
