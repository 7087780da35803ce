"""Like chargers as one pool, and naming them afterwards."""
