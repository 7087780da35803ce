"""What stands in the way of a charge that is not being planned, as the yard must know it."""

from collections.abc import Sequence

import numpy as np

from app.domain.time import NOISE, overlap
from app.planning.obstacles.causes import closes
from app.planning.obstacles.power import spare_power
from app.planning.situation import Depot, Occupancy


def clash(depot: Depot, own: Occupancy, others: Sequence[Occupancy]) -> str | None:
    """As a clause, such as "charger A is out of order until 12:00"."""
    if own.span[1] - own.span[0] <= NOISE:
        return None
    beside = [each for each in others if overlap(each.span, own.span)]
    if closed := closure(depot, own):
        return closed
    if any(each.charger_id == own.charger_id for each in beside):
        return f"another car is on charger {own.charger_id} too"
    return _over_a_limit(depot, own, beside)


def closure(depot: Depot, own: Occupancy) -> str | None:
    """Whatever other cars do."""
    if depot.station.charger(own.charger_id) is None:
        return f"the station has no charger {own.charger_id}"
    if any(overlap(each, own.span) for each in depot.not_idle(own.charger_id, own.span)):
        return closes(depot, own.charger_id, own.span) or f"charger {own.charger_id} is not idle"
    return None


def _over_a_limit(depot: Depot, own: Occupancy, beside: Sequence[Occupancy]) -> str | None:
    station, (start, end) = depot.station, own.span
    for spare in spare_power(depot, [own.span]) if own.peak_kw else ():
        names = {station.chargers[row].id for row in spare.rows.tolist()}
        if own.charger_id not in names:
            continue
        cars = np.array([(*o.span, o.peak_kw) for o in (own, *beside) if o.charger_id in names])
        times = np.concatenate([spare.times, cars[:, 0]]).clip(start, None)
        times = times[times < end - NOISE] + NOISE
        drawn = cars[:, 2] @ ((cars[:, :1] <= times) & (times < cars[:, 1:2]))
        over = drawn > spare.kw[spare.times.searchsorted(times) - 1] + 1e-4
        if over.any():
            group = next(each for each in station.power_groups() if each.name == spare.name)
            edges, kw = group.limit(station.zone, own.span)
            limit = kw[edges.searchsorted(times[over][0]) - 1]
            return f"{spare.name} would draw more than its {limit:g} kW"
    return None
