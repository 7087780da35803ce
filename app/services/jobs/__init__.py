"""Work that is done after its request."""
