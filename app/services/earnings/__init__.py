"""The report of what a depot has earned."""
