"""What the buses drive, and where they stand in between."""
