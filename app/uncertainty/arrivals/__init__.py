"""When a car will come."""
