"""The trained nets of the method `adaptive`."""
