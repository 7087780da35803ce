"""The yard, with no I/O: a car's visit, who is on a charger, and the queue."""
