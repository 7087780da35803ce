"""Measuring and comparing plans."""
