"""The files that the service writes."""
