"""Fetching prices from their providers."""
