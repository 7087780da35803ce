"""Whether a plan's demand cost follows from its sessions, the other cars and the buses."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

import numpy as np

from app.arrays import Bools, Floats
from app.domain.draw import Draw
from app.domain.tariff import DemandCharge
from app.domain.time import NOISE, Span, month_span
from app.planning.check.room import Site
from app.planning.situation import Depot

_MINUTES = 15


def wrong_demand_cost(
    depot: Depot, own: Sequence[Draw], others: Sequence[Draw], claimed: float
) -> Iterator[str]:
    station, total = depot.station, 0.0
    ends = [[draw.start + part * draw.profile.duration for part in (0, 0.5, 1)] for draw in own]
    days = {datetime.fromtimestamp(m * 60, station.zone).date() for each in ends for m in each}
    for month in {day.replace(day=1) for day in days} if station.tariff.demand_charges else ():
        edges, buses, charges = _month(depot, month)
        before = buses + _of_cars(others, edges)
        after = before + _of_cars(own, edges)
        total += sum(price * (after[hours].max() - before[hours].max()) for price, hours in charges)
    # Starts are published to the millisecond, which moves about a millionth of a car's power.
    prices = sum(each.price_per_kw for each in station.tariff.demand_charges)
    if abs(total - claimed) > 1e-5 + 1e-5 * prices * max(
        (d.profile.peak_kw for d in own), default=0
    ):
        yield f"the demand cost is {total:.6f}, not {claimed:.6f}"


def _month(depot: Depot, month: date) -> tuple[Floats, Floats, list[tuple[float, Bools]]]:
    """The quarters' edges, the buses' mean in each, and each charge's price and quarters."""

    def make() -> tuple[Floats, Floats, list[tuple[float, Bools]]]:
        span = month_span(month, depot.station.zone)
        edges = np.arange(span[0], span[1] + 1, _MINUTES)
        rows = [(*when, kw) for when, kw in Site(depot, ()).bus_draws([span])]
        begins, ends, kw = np.array(rows, dtype=float).reshape(-1, 3).T
        return edges, _means(begins, ends, kw, edges), [*_charges(depot, month, span, edges)]

    return depot.derived(("checked", month), (depot.station, depot.calendars), make)


def _charges(depot: Depot, month: date, span: Span, edges: Floats) -> Iterator[tuple[float, Bools]]:
    groups: dict[str | int, list[DemandCharge]] = {}
    for index, each in enumerate(depot.station.tariff.demand_charges):
        if month.month in (each.months or [month.month]):
            groups.setdefault(each.name or index, []).append(each)
    for group in groups.values():
        spans = np.array([s for each in group for s in each.spans(depot.station.zone, span)])
        hours = (edges[1:] > spans[:, :1] + NOISE) & (edges[:-1] < spans[:, 1:] - NOISE)
        yield group[0].price_per_kw, hours.any(axis=0)


def _of_cars(draws: Sequence[Draw], edges: Floats) -> Floats:
    if not draws:
        return np.zeros(len(edges) - 1)
    profiles = [draw.profile for draw in draws]
    starts = np.repeat([draw.start for draw in draws], [len(each.power_kw) for each in profiles])
    begins = starts + np.concatenate([each.minutes[:-1] for each in profiles])
    ends = starts + np.concatenate([each.minutes[1:] for each in profiles])
    return _means(begins, ends, np.concatenate([each.power_kw for each in profiles]), edges)


def _means(begins: Floats, ends: Floats, kw: Floats, edges: Floats) -> Floats:
    """Of steady loads, between each edge and the next.

    A load that is switched on counts for the rest of its own quarter, and for all later ones.
    """
    times, steps = np.append(begins, ends).clip(edges[0], edges[-1]), np.append(kw, -kw)
    quarter, passed = np.divmod((times - edges[0]) / _MINUTES, 1)
    index = quarter.astype(np.int64)
    level = np.bincount(index, steps, len(edges)).cumsum()
    return np.asarray(level - np.bincount(index, steps * passed, len(edges)), dtype=float)[:-1]
