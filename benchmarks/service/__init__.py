"""The running service, on loopback: its speed, its capacity, and what a kill does to it."""
