"""Who pays for a booking, and how much."""
