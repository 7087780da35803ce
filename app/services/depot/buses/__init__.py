"""A station's buses."""
