"""Chargeslot books a bus depot's idle chargers for cars."""

VERSION = "0.1.0"
