"""Removing what is old, or names a person."""
