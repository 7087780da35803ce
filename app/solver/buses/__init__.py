"""Chains rotations onto buses, and gives each stay at the depot a charger."""
