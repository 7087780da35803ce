"""Sending mail and texts to drivers."""
