"""Removing what is stored about people."""
