"""What a policy says to do today. The `solve` command and the planner both answer with it."""
