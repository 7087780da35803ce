"""Three weeks of a depot, over a change of the clocks and a month's end, and what they earned.

The figures are worked out here a minute at a time, with none of the service's code.
"""

from collections import Counter, defaultdict
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from app.services.earnings.closing import close_days
from app.services.yard.follow_up import advance_all

ZONE = ZoneInfo("Europe/Berlin")
# Long past, so that a page on the real clock can price them again.
FIRST, LAST = date(2025, 10, 20), date(2025, 11, 9)
STATION = {
    "timezone": ZONE.key,
    "base_load_kw": 10,
    "chargers": [{"id": "A", "power_kw": 60}, {"id": "B", "power_kw": 40, "efficiency": 0.8}],
    "tariff": {
        "currency": "EUR",
        "default_price": 0.2,
        "bands": [
            {"start": "22:00", "end": "02:30", "price": 0.1},
            {"start": "17:00", "end": "20:00", "price": 0.4, "days": ["mon", "tue", "wed"]},
        ],
        "surcharges": [{"price": 0.05}],
        "tax_percent": 20,
        "demand_charges": [
            {"name": "Any hour", "price_per_kw": 2},
            {"name": "Evening", "price_per_kw": 5, "start": "17:00", "end": "20:00"},
        ],
    },
    "driver_price": {"per_kwh": 0.6, "per_session": 1},
    "policy": {"arrival_std_minutes": 0, "max_wait_minutes": 0, "no_show_minutes": 30},
}
BUS = {"start": "10:00", "end": "12:00", "load_kw": 30}
CHARGES = [
    ("2025-10-20T16:40+02:00", "A", 40, 20),
    ("2025-10-21T10:30+02:00", "B", 60, 36),
    ("2025-10-22T19:35+02:00", "B", 45, 30),
    ("2025-10-22T19:40+02:00", "A", 30, 27),
    ("2025-10-23T18:00+02:00", "A", 30, 15),
    ("2025-10-26T00:30+02:00", "A", 240, 160),  # Through the hour that comes twice.
    ("2025-10-27T16:30+01:00", "A", 60, 60),
    ("2025-10-27T16:35+01:00", "B", 60, 40),
    ("2025-10-31T23:20+01:00", "A", 80, 64),  # Into the next month.
    ("2025-11-04T17:05+01:00", "B", 20, 12),
    ("2025-11-09T21:30+01:00", "A", 60, 58),
]
"""Start, charger, minutes and metered kWh."""

_MINUTE = timedelta(minutes=1)


def live_through(depot):
    depot.now = datetime(2025, 10, 19, 12, tzinfo=UTC)
    depot.send("PUT", "/stations/s", STATION)
    depot.send("PUT", "/stations/s/calendars/A", {"weekly_busy": [BUS]})
    events = []
    for start, charger, minutes, kwh in CHARGES:
        booking = depot.book({"expected_arrival": start, "duration_minutes": minutes})
        began = datetime.fromisoformat(start)
        events.append((began, booking["id"], {"type": "started", "charger_id": charger}))
        events.append(
            (began + minutes * _MINUTE, booking["id"], {"type": "finished", "energy_kwh": kwh})
        )
    for depot.now, key, report in sorted(events, key=lambda each: each[0]):
        depot.send("POST", f"/bookings/{key}/events", report)
    depot.now += timedelta(3)
    advance_all(depot.service)
    close_days(depot.service)


def tariff_at(time):
    if time.hour >= 22 or (time.hour, time.minute) < (2, 30):
        return 0.1
    return 0.4 if 17 <= time.hour < 20 and time.weekday() < 3 else 0.2


def earned(price_at=tariff_at):
    """By day: `energy_kwh`, `revenue`, `energy_cost` and `demand_cost`."""
    days, cars = defaultdict(Counter), Counter()
    for start, charger, minutes, kwh in CHARGES:
        began = datetime.fromisoformat(start)
        days[began.date()].update(energy_kwh=kwh, revenue=1 + 0.6 * kwh)
        from_grid = kwh / minutes / (0.8 if charger == "B" else 1)
        for time in (began + n * _MINUTE for n in range(minutes)):
            price = (price_at(time.astimezone(ZONE)) + 0.05) * 1.2
            days[began.date()]["energy_cost"] += from_grid * price
            cars[time - time.minute % 15 * _MINUTE] += from_grid * 4
    for per_kw, hours, buses_alone in (2, range(24), 40), (5, range(17, 20), 10):
        peaks = defaultdict(lambda kw=buses_alone: kw)
        for quarter in sorted(cars):
            time = quarter.astimezone(ZONE)
            load = 10 + cars[quarter] + (30 if 10 <= time.hour < 12 else 0)
            if time.hour in hours and load > peaks[time.month]:
                days[time.date()]["demand_cost"] += per_kw * (load - peaks[time.month])
                peaks[time.month] = load
    return days


def total(days, start, end):
    sums = Counter()
    for day in days:
        sums.update(days[day] if start <= day <= end else {})
    return sums
