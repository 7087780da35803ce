"""What stands in a car's way: buses, closed gates and limits on power."""
