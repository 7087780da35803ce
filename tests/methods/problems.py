"""Small problems, written briefly."""

from datetime import datetime, timedelta

from app.domain.problem import Problem

PEAK = {"start": "08:00", "end": "11:00", "price": 0.5}


def at(minute):
    """Minutes from midnight, on the station's clock."""
    return (datetime(2027, 1, 12) + timedelta(minutes=minute)).isoformat()


def booking(reference="car", minute=600, **fields):
    need = {} if {"duration_minutes", "initial_soc"} & fields.keys() else {"energy_kwh": 30}
    return {"reference": reference, "expected_arrival": at(minute), **need, **fields}


def station(chargers=1, bands=(PEAK,), **fields):
    if isinstance(chargers, int):
        chargers = [60] * chargers
    return {
        "timezone": "Europe/Berlin",
        "chargers": [{"id": f"c{i}", "power_kw": power} for i, power in enumerate(chargers)],
        "tariff": {"currency": "EUR", "default_price": 0.2, "bands": list(bands)},
        **fields,
    }


def problem(*bookings, **fields):
    return Problem.parse({"station": station(), "bookings": list(bookings), **fields})
