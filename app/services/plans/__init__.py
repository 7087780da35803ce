"""Planning a stored station, and publishing the plan."""
