"""Chargeslot books a bus depot's idle chargers for cars."""
