"""Rotations from a table of rotations, a table of trips or a GTFS feed."""
