"""A station's prices, and what follows when they change."""
