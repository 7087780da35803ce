"""Runs the yard's queue on bookings: for admission, forecasts, what-if and the calls themselves."""
