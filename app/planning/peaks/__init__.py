"""Demand charges: the site's peaks, and what it costs to raise them."""
