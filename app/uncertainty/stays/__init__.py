"""How long a car will stay."""
