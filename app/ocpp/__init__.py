"""OCPP 1.6J and 2.0.1, for chargers that connect to us. Nothing below knows of either."""
