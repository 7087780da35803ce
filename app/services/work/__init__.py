"""What a worker does: jobs, and the background improvement."""
