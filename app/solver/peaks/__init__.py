"""Demand charges: prices on the highest load, which tie all bookings of a month together."""
