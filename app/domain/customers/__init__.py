"""Fleets on contracts: their terms, their standing bookings and their statements."""
