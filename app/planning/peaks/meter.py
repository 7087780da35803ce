"""The site's meter: each month's highest quarter hours, and what it costs to raise them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.charging import Profile
from app.domain.draw import QUARTER, Draw, quarter_means
from app.domain.tariff import DemandCharge
from app.domain.time import Span, instant_at, month_span
from app.planning.obstacles.power import bus_load
from app.planning.situation import Depot, Request, Situation
from app.solver.peaks.pricing import Loads, Peaks

_NO_QUARTERS, _NO_KW = np.empty(0, dtype=np.int64), np.empty(0)


class MonthPeak(NamedTuple):
    """One demand charge in one month."""

    charge: DemandCharge
    kw: float
    """The highest quarter hour's mean of buses, cars and the base load."""
    minute: float
    """When the first such quarter hour begins."""

    @property
    def cost(self) -> float:
        return self.kw * self.charge.price_per_kw


def month_peaks(depot: Depot, draws: Iterable[Draw], day: date) -> list[MonthPeak]:
    """The whole of each demand charge in the month of `day`. With no draws, what is owed anyway."""
    if not depot.station.tariff.demand_charges:
        return []
    meter, month = Meter(depot, [*draws]), Month.of(depot, day)
    load = meter.load(month)
    tops = (
        (each, int(np.where(hours, load.round(6), -1).argmax())) for each, hours in month.charges
    )
    return [MonthPeak(each, float(load[q]), (month.first + q) * QUARTER) for each, q in tops]


@dataclass(frozen=True)
class Meter:
    depot: Depot
    draws: Sequence[Draw] = ()
    """The cars that are not in question. Like the buses' peak, theirs is free."""
    _loads: dict[int, Floats] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, situation: Situation, in_question: Iterable[Request] = ()) -> Self | None:
        """None at a station without demand charges."""
        if not situation.depot.station.tariff.demand_charges:
            return None
        return cls(situation.depot, situation.draws_without(in_question))

    def beside(self, draws: Iterable[Draw]) -> Self:
        return type(self)(self.depot, [*self.draws, *draws])

    def copy(self) -> Self:
        made = type(self)(self.depot, self.draws)
        vars(made)["_drawn"] = self._drawn
        return made

    def add(self, draw: Draw, times: int = 1) -> None:
        """To its loads in place, so only for a `copy`. Minus once takes a draw away."""
        quarters, kw = draw.quarters
        for month in self._months(quarters[0], quarters[-1]):
            inside = (quarters >= month.first) & (quarters < month.end)
            self.load(month)[quarters[inside] - month.first] += times * kw[inside]

    def has_room(self, span: Span, kw: float) -> bool:
        """Whether so much more, at any time of the span, would raise no peak."""
        first, last = (int(each // QUARTER) for each in span)
        for month in self._months(first, last):
            load = self.load(month)
            own = slice(max(first - month.first, 0), last + 1 - month.first)
            for _, hours in month.charges:
                if hours[own].any() and load[own][hours[own]].max() + kw > load[hours].max():
                    return False
        return True

    def _months(self, quarter: int, last: int) -> Iterator["Month"]:
        while quarter <= last:
            day = instant_at(int(quarter) * QUARTER, self.depot.station.zone).date()
            yield (month := Month.of(self.depot, day))
            quarter = month.end

    def rise(self, draws: Sequence[Draw]) -> float:
        """What these add to the demand charges, together."""
        if not (draws and self.depot.station.tariff.demand_charges):
            return 0.0
        rows = [(quarters[None], kw[None]) for quarters, kw in (each.quarters for each in draws)]
        return self._peaks(rows).cost(np.arange(len(draws)))

    def rises(self, profile: Profile, starts: Floats, blur_kw: float = 0) -> Floats:
        """What one charge adds, for each start. With a blur, only their differences tell."""
        peaks = self.peaks([(profile, starts)])
        return peaks.cost_with_each(np.zeros(peaks.loads.columns), np.arange(len(starts)), blur_kw)

    def peaks(self, charges: Iterable[tuple[Profile, Floats]]) -> Peaks:
        """With a candidate for each start of each charge, in order."""
        return self._peaks([quarter_means(*each) for each in charges])

    def load(self, month: "Month") -> Floats:
        if month.first not in self._loads:
            quarters, kw = self._drawn
            inside = (quarters >= month.first) & (quarters < month.end)
            cars = np.bincount(quarters[inside] - month.first, kw[inside], len(month.anyway_kw))
            self._loads[month.first] = month.anyway_kw + cars
        return self._loads[month.first]

    @cached_property
    def _drawn(self) -> tuple[Ints, Floats]:
        quarters, kw = zip((_NO_QUARTERS, _NO_KW), *(d.quarters for d in self.draws), strict=True)
        return np.concatenate(quarters), np.concatenate(kw)

    def _peaks(self, tables: list[tuple[Ints, Floats]]) -> Peaks:
        sizes = np.concatenate([[0], *((kw > 0).sum(axis=1) for _, kw in tables)])
        drawn = np.concatenate([_NO_QUARTERS, *(quarters[kw > 0] for quarters, kw in tables)])
        quarters, column = np.unique(drawn, return_inverse=True)
        power = np.concatenate([_NO_KW, *(kw[kw > 0] for _, kw in tables)])
        prices, columns, free, done = [], [], [], 0
        while done < len(quarters):
            day = instant_at(int(quarters[done]) * QUARTER, self.depot.station.zone).date()
            month = Month.of(self.depot, day)
            own, load = quarters[done : quarters.searchsorted(month.end)], self.load(month)
            for charge, hours in month.charges:
                if len(watched := np.flatnonzero(hours[own - month.first])):
                    prices.append(charge.price_per_kw)
                    columns.append(done + watched)
                    free.append(load[hours].max() - load[own[watched] - month.first])
            done += len(own)
        return Peaks(
            Loads(sizes.cumsum(), column, power, len(quarters)),
            np.array(prices, dtype=float),
            np.repeat(np.arange(len(prices)), [len(each) for each in columns]),
            np.concatenate([_NO_QUARTERS, *columns]),
            np.concatenate([_NO_KW, *free]),
        )


class Month(NamedTuple):
    first: int
    end: int
    """The quarter after its last."""
    anyway_kw: Floats
    """The buses and the base load."""
    charges: list[tuple[DemandCharge, Bools]]
    """Each with the quarters that it watches."""

    @classmethod
    def of(cls, depot: Depot, day: date) -> "Month":
        sources = depot.station, depot.calendars
        return depot.derived(day.replace(day=1), sources, lambda: _month(depot, day))


def _month(depot: Depot, day: date) -> Month:
    station = depot.station
    span = month_span(day, station.zone)
    first, end = (round(edge / QUARTER) for edge in span)
    edges = np.arange(first, end + 1) * float(QUARTER)
    times, bus_kw = bus_load(depot, [span])
    times = np.append(times.clip(*span), span[1])
    taken = np.interp(edges, times, np.append(0.0, np.cumsum(bus_kw * np.diff(times))))
    charges: dict[object, tuple[DemandCharge, Bools]] = {}
    for index, each in enumerate(station.tariff.demand_charges):
        if each.price_per_kw and each.applies_in(day.month):
            _, hours = charges.setdefault(each.name or index, (each, np.zeros(end - first, bool)))
            for start, until in each.spans(station.zone, span):
                hours[edges.searchsorted(start, "right") - 1 : edges.searchsorted(until)] = True
    anyway = np.diff(taken) / QUARTER + station.base_load_kw
    return Month(first, end, anyway, [*charges.values()])
