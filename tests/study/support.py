"""A small depot to study."""

from app.domain.study import Study
from app.planning.study.cases import cases_of
from app.planning.study.figures import live_case
from app.planning.study.sites import site_of
from tests.harness import MORNING_PEAK, station

NIGHT = {"weekly_busy": [{"start": "22:00", "end": "05:00"}]}
NOON = {"weekly_busy": [{"start": "12:00", "end": "13:30"}]}


def body(chargers=2, tariff=MORNING_PEAK, policy=None, settings=None, **fields):
    depot = station(chargers, tariff, **{"method": "shared"} | (policy or {}))
    return {
        "station": depot | {"driver_price": {"per_kwh": 0.6}} | (settings or {}),
        "calendars": {"A": NIGHT, "B": NOON},
        "demand": {"cars_per_day": 12},
        "start": "2027-03-01",
        "days": 2,
        "variants": [{"name": "As it is"}],
    } | fields


def cases(asked):
    study = Study.parse(asked)
    return cases_of(study, site_of(study), study.start)


def lived(asked):
    """In this process."""
    return [live_case(each, lambda: None) for each in cases(asked)]
