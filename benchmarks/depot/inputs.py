"""The depot, and what the public files hold for it."""

import csv
import gzip
import random
from datetime import date, datetime, timedelta
from functools import cache
from pathlib import Path

from app.domain.station import Station
from app.domain.tariff import Price
from app.formats.prices import read_prices
from app.formats.reading import ReadOptions

CARS_A_DAY = 60
FIRST_DAY = date(2022, 9, 1)
STATION = {
    "timezone": "Europe/Paris",
    "chargers": [{"id": name, "power_kw": 120} for name in "ABCD"],
    "tariff": {"currency": "EUR", "default_price": 0.3},
}
# Each charger has a bus at night, and one between the peaks.
CALENDARS = {
    name: {"weekly_busy": [{"start": "00:30", "end": "05:00"}, {"start": start, "end": end}]}
    for name, start, end in (
        ("A", "09:30", "11:00"),
        ("B", "11:00", "12:30"),
        ("C", "13:00", "14:30"),
        ("D", "20:00", "21:30"),
    )
}
_BATTERY_KWH = 20, 130
"""The file's capacities are estimates, and some are far outside this."""


def read_bookings(
    data: Path, first_day: date, days: int, seed: int, cars: int = CARS_A_DAY
) -> list[list[dict]]:
    """For each day, sessions at their own times of day. None repeats until all are used."""
    with (data / "sessions" / "epfl_Session_data.csv").open() as file:
        rows = [
            r for r in csv.DictReader(file) if float(r["SOC departure"]) > float(r["SOC arrival"])
        ]
    draw, per_pass = random.Random(seed), len(rows) // cars
    passes = [min(per_pass, days - first) for first in range(0, days, per_pass)]
    samples = [(draw.sample(rows, count * cars), count) for count in passes]
    drawn = [sample[day::count] for sample, count in samples for day in range(count)]
    return [
        [_booking(row, first_day + timedelta(day)) for row in rows]
        for day, rows in enumerate(drawn)
    ]


def _booking(row: dict[str, str], day: date) -> dict:
    battery = float(row["Energy capacity (Wh)"]) / 1000
    return {
        "reference": f"{row['Session']} {day}",
        "expected_arrival": f"{day}T{row['Arrival'][11:]}",
        "initial_soc": float(row["SOC arrival"]),
        "target_soc": float(row["SOC departure"]),
        "battery_kwh": min(max(battery, _BATTERY_KWH[0]), _BATTERY_KWH[1]),
        "max_power_kw": float(row["Preq_max (W)"]) / 1000,
    }


@cache
def read_french_prices(data: Path, days: int) -> list[Price]:
    """From FIRST_DAY, and a day more for the charges that run past midnight."""
    file = (data / "prices" / "entsoe_old_FR_2022_60min.csv").read_bytes()
    year = read_prices(file, Station.parse(STATION), ReadOptions()).value
    return [each for each in year if -1 <= (each.start.date() - FIRST_DAY).days <= days]


@cache
def read_lateness(data: Path) -> tuple[list[float], list[float]]:
    """Minutes late, oldest first: those of the first 31 days, and the rest."""
    with gzip.open(data / "arrivals" / "seattle_arrival_times_full.csv.gz", "rt") as file:
        rows = [
            r for r in csv.DictReader(file) if "NULL" not in (r["SCH_STOP_TM"], r["ACT_STOP_TM"])
        ]
    rows.sort(key=lambda row: row["OPD_DATE"])
    split = str(date.fromisoformat(rows[0]["OPD_DATE"]) + timedelta(31))
    return (
        [_minutes_late(row) for row in rows if row["OPD_DATE"] < split],
        [_minutes_late(row) for row in rows if row["OPD_DATE"] >= split],
    )


def _minutes_late(row: dict[str, str]) -> float:
    due, came = (
        datetime.strptime(row[name], "%H:%M:%S") for name in ("SCH_STOP_TM", "ACT_STOP_TM")
    )
    # The file has clock times only, so midnight may lie between them.
    return ((came - due).total_seconds() / 60 + 720) % 1440 - 720
