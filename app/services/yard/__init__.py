"""The day's running: a report is stored, then the next car is called, then forecasts follow."""
