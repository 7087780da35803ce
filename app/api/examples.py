"""The examples of the API reference. Sent in the order of the page, each runs as it stands."""

from datetime import date, timedelta
from typing import Any

from fastapi import Body

# A month ahead, so that they are still in the future after the service has long been up.
DAY = date.today() + timedelta(days=30)

STATION = {
    "timezone": "Europe/Berlin",
    "chargers": [
        {"id": "A", "power_kw": 150, "connectors": ["CCS2"]},
        {"id": "B", "power_kw": 60, "connectors": ["CCS2", "CHAdeMO"]},
    ],
    "tariff": {
        "currency": "EUR",
        "default_price": 0.24,
        "bands": [{"start": "07:00", "end": "11:00", "price": 0.38}],
    },
}
CALENDAR = {"weekly_busy": [{"start": "22:00", "end": "05:00"}]}
ROTATIONS = {
    "rotations": [{"id": "101", "leaves": "05:30", "returns": "19:00", "km": 180}],
    "kwh_per_km": 1.3,
    "battery_kwh": 350,
    "shunting": True,
}
PRICES = {"prices": [{"start": f"{DAY}T12:00", "end": f"{DAY}T14:00", "price": 0.11}]}
OUTAGE = {"charger_id": "B", "start": f"{DAY}T06:00", "end": f"{DAY}T08:00", "note": "New cable"}
NEED = {"initial_soc": 25, "target_soc": 80, "battery_kwh": 64, "max_wait_minutes": 45}
BOOKING = {"reference": "car-1", "expected_arrival": f"{DAY}T10:30", **NEED}
PROBLEM = {
    "station": STATION,
    "calendars": {"A": CALENDAR},
    "bookings": [
        BOOKING,
        {"reference": "car-2", "expected_arrival": f"{DAY}T10:40", "energy_kwh": 30},
    ],
}


def example(value: dict[str, Any]) -> Any:
    return Body(openapi_examples={"example": {"value": value}})
