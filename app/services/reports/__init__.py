"""What can be read about a station's days."""
