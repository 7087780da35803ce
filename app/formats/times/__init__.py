"""Dates, times and weekdays as people write them."""
