"""The reliability methods. Each takes a task, and returns an estimate for each event."""
