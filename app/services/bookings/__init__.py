"""A booking's life: quoted, booked, changed, checked in and ended."""
