"""The depot of a study as it is, and the day on which the study begins."""

import math
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from app.domain.buses.parking import Parking
from app.domain.buses.rotations import Rotations
from app.domain.calendar import resolve_calendars
from app.domain.errors import InvalidInput
from app.domain.study import PastSession, Study
from app.domain.tariff import resolve_prices
from app.domain.time import instant_at
from app.planning.situation import Depot


class Site(NamedTuple):
    depot: Depot
    """With its typed calendars only."""
    rotations: Rotations | None = None
    parking: Parking | None = None
    """If the rotations are parked already."""
    record: Sequence[PastSession] | None = None
    """None unless the station is stored."""


def site_of(study: Study) -> Site:
    if (station := study.station) is None:
        raise InvalidInput.at("station_id", "needs the service; give the station itself here")
    calendars = resolve_calendars(study.calendars, station, "calendars")
    prices = resolve_prices(study.prices, station.zone)
    until = prices[-1].span[1] if prices else math.inf
    depot = Depot(station, calendars, prices, priced_until=until)
    return Site(depot, study.rotations and study.rotations.resolve(station.zone))


def first_day(study: Study, site: Site) -> date | None:
    """Unless one is given, that of the dated rotations, blocks or prices, if there are any."""
    depot, dated = site.depot, site.rotations.runs(weekly=False) if site.rotations else []
    blocks = [block.span[0] for each in depot.calendars.values() for block in each.busy]
    firsts = [run.leaves for run in dated] or blocks or [p.span[0] for p in depot.prices[:1]]
    if study.start or not firsts:
        return study.start
    return instant_at(min(firsts), depot.station.zone).date()


def next_month(today: date) -> date:
    return (today.replace(day=1) + timedelta(31)).replace(day=1)
