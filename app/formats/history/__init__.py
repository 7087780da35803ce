"""Tables of what happened in the past, for a station to learn from."""
