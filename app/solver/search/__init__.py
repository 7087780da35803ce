"""The search for better placements, and its bounds."""
