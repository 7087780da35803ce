"""How much of each day the buses, the outages and the gates left for cars."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from sqlalchemy import select

from app.domain.report import DayRoom
from app.domain.site import SITE
from app.domain.time import Span, day_span, gaps_between
from app.planning.obstacles.power import spare_power
from app.planning.situation import Depot
from app.services.earnings.demand import bus_kw_on
from app.services.plans.depots import read_calendars
from app.storage.database import Transaction
from app.storage.tables import OutageRow, StationRow

_NO_KW = 1e-3


def read_whole_depot(db: Transaction, row: StationRow) -> Depot:
    """With its past outages too, and no prices."""
    outages = db.scalars(select(OutageRow.outage).filter_by(station_id=row.id)).all()
    return Depot(row.station, read_calendars(db, row), outages=outages)


def rooms_on(depot: Depot, days: Sequence[date], now: float) -> dict[date, DayRoom]:
    """`days` are in order."""
    if not days:
        return {}
    starts, ends = np.array([day_span(day, depot.station.zone) for day in days]).T
    marks = np.array([starts, np.clip(now, starts, ends), ends])
    idle_by_then = np.zeros_like(marks)
    within = float(starts[0]), float(ends[-1])
    unfed = _without_power(depot, within)
    for row, charger in enumerate(depot.station.chargers):
        taken = depot.not_idle(charger.id, within) + unfed.get(row, [])
        if charger.public and (spans := gaps_between(taken, within)):
            edges = np.ravel(spans)
            is_idle = np.arange(1, len(edges)) % 2
            idle_by_then += np.interp(
                marks, edges, np.append(0, (np.diff(edges) * is_idle).cumsum())
            )
    past, ahead = (np.diff(idle_by_then, axis=0) / 60).tolist()
    return {
        day: DayRoom(idle_hours=past[n], idle_hours_ahead=ahead[n], bus_kw=bus_kw_on(depot, day))
        for n, day in enumerate(days)
    }


def _without_power(depot: Depot, within: Span) -> dict[int, list[Span]]:
    """By a charger's index: when buses take all that its cabinet has."""
    unfed: dict[int, list[Span]] = {}
    for spare in spare_power(depot, [within]) if depot.station.cabinets else ():
        if spare.name != SITE:
            steps = np.flatnonzero(spare.kw[:-1] < _NO_KW)
            spans = [
                *zip(spare.times[steps].tolist(), spare.times[steps + 1].tolist(), strict=True)
            ]
            unfed |= dict.fromkeys(spare.rows.tolist(), spans)
    return unfed
