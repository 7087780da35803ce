"""The demo's made-up depot, and the week of its eight buses."""

from app.domain.buses.rotations import Rotations
from app.domain.station import Station

_FAST = {"power_kw": 150, "connectors": ["CCS2"]}
_SLOW = {"power_kw": 60, "connectors": ["CCS2", "CHAdeMO"]}

# It has no opening hours, so that the demo is alive at any hour.
STATION = Station.parse(
    {
        "timezone": "Europe/Berlin",
        "site_limit_kw": 690,
        "site_limits": [{"start": "17:00", "end": "20:00", "limit_kw": 540}],
        "chargers": [
            {"id": "A1", **_FAST, "features": ["step_free"]},
            {"id": "A2", **_FAST, "features": ["step_free"]},
            {"id": "A3", **_FAST, "features": ["long_bay"]},
            {"id": "A4", **_FAST, "features": ["long_bay"]},
            {"id": "B1", **_SLOW, "features": ["step_free"]},
            {"id": "B2", **_SLOW},
            {"id": "C1", "power_kw": 50, "connectors": ["CCS2"]},
            *({"id": f"D{n}", **_FAST, "public": False} for n in (1, 2, 3, 4)),
        ],
        "cabinets": [
            {"id": "K1", "power_kw": 300, "chargers": ["A1", "A2", "D1"]},
            {"id": "K2", "power_kw": 300, "chargers": ["A3", "A4", "D2"]},
            {"id": "K3", "power_kw": 150, "chargers": ["D3", "D4"]},
        ],
        "tariff": {
            "currency": "EUR",
            "default_price": 0.26,
            "bands": [{"start": "17:00", "end": "20:00", "price": 0.38}],
        },
        "driver_price": {"per_kwh": 0.45},
        "policy": {
            "method": "shared",
            "stays": "learnt",
            "turnover_minutes": 5,
            "no_show_minutes": 90,
            "distribution": "history",
            "arrival_std_minutes": 25,
        },
    }
)

# Every day is alike. Six buses come back between the peaks, and two are out all day.
_DAY = [
    ("101", "04:30", "09:40", 95),
    ("102", "04:50", "10:10", 100),
    ("103", "05:00", "10:50", 105),
    ("104", "05:15", "11:30", 110),
    ("105", "05:30", "12:10", 115),
    ("106", "05:45", "13:20", 120),
    ("201", "05:20", "21:00", 230),
    ("202", "06:00", "21:30", 225),
    ("301", "12:00", "22:00", 170),
    ("302", "12:40", "22:30", 165),
    ("303", "13:30", "23:00", 160),
    ("304", "14:00", "23:30", 155),
    ("305", "14:30", "22:15", 130),
    ("306", "15:30", "23:45", 135),
]

ROTATIONS = Rotations.parse(
    {
        "rotations": [
            {"id": name, "leaves": leaves, "returns": returns, "km": km}
            for name, leaves, returns, km in _DAY
        ],
        "kwh_per_km": 1.2,
        "battery_kwh": 350,
        "max_power_kw": 75,
    }
)
