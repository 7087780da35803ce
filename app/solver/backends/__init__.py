"""The calls to OR-Tools."""
