"""The past arrivals and stays that a station learns from."""
