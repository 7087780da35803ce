"""What the queue's cars must work around: buses, outages, holds, occupants and limits on power."""

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from app.arrays import Floats, Ints, Records
from app.domain.station import Charger
from app.domain.time import DAY, Span
from app.planning.obstacles.power import Spare, spare_power
from app.planning.situation import Depot, Occupancy
from app.yard.layout import CHARGER, CLOSURE, GROUP, NO_CHARGER, STEP, Room
from app.yard.occupancy import Occupant

_UNLIMITED_KW = 1e8


@dataclass(frozen=True)
class Kinds:
    chargers: list[Charger]
    """One of each kind. Those that fewer cars can use come first."""
    of_charger: Ints
    rows: dict[str, int]

    @classmethod
    def of(cls, depot: Depot) -> "Kinds":
        def make() -> Kinds:
            chargers = depot.station.chargers
            kinds = {_traits(each): each for each in reversed(chargers)}
            order = sorted(kinds)
            return cls(
                [kinds[each] for each in order],
                np.array([order.index(_traits(each)) for each in chargers]),
                {each.id: row for row, each in enumerate(chargers)},
            )

        return depot.derived(_traits, (depot.station,), make)


def _traits(charger: Charger) -> tuple[object, ...]:
    """Of two that suit the same cars, the one that loses less comes first."""
    plugs, features = sorted(charger.connectors or ()), sorted(charger.features)
    reach = len(plugs) or math.inf, len(features), charger.power_kw, -charger.efficiency
    return *reach, tuple(plugs), tuple(features), charger.public


@dataclass(frozen=True)
class Yard:
    depot: Depot
    cars: Floats
    """Rows of (charger, start, end, kW) for the cars whose places are fixed."""
    occupants: Sequence[Occupant] = ()

    @classmethod
    def of(
        cls, depot: Depot, occupied: Iterable[Occupancy] = (), occupants: Sequence[Occupant] = ()
    ) -> Self:
        rows = Kinds.of(depot).rows
        cars = [(rows[o.charger_id], *o.span, o.peak_kw) for o in occupied if o.charger_id in rows]
        return cls(depot, np.array(cars, dtype=float).reshape(-1, 4), occupants)

    def beside(self, cars: Floats) -> Self:
        return replace(self, cars=np.concatenate([self.cars, cars]))

    def room(self, spans: Sequence[Span]) -> Room:
        """For charges inside the spans, which are in order."""
        within, chargers = (spans[0][0], spans[-1][1]), copied(self._chargers)
        cars, busy = self.cars, self._busy(spans)
        if len(cars):
            cars = cars[(cars[:, 2] > within[0]) & (cars[:, 1] < within[1])]
            cars = cars[cars[:, 0] != NO_CHARGER]
            busy = _in_order(np.concatenate([busy, cars * [1, 1, 1, 0]]))
        busy = busy.compress(busy[:, 2] > within[0], axis=0)
        # Nothing is known of the time after the spans, so every charger closes then for good.
        busy[busy[:, 1] > within[1], 1:] = within[1], np.inf, 0
        chargers["closure"] = busy[:, 0].searchsorted(np.arange(len(chargers)))
        closures = np.ascontiguousarray(busy[:, 1:]).view(CLOSURE).ravel()
        groups, members, turnover = self._unchanging
        steps = self._steps(spans, cars, groups := copied(groups))
        return Room(chargers, closures, groups, members, steps, turnover)

    def digest(self, within: Span) -> int:
        """Of all that the depot offers to charges in this time."""
        station, closed = self.depot.station, self.depot.closed(within)
        rules = station.policy.model_dump(include={"turnover_minutes", "taper_soc", "taper_ratio"})
        # A charger that is renamed or connected is the same charger.
        chargers = [_traits(each) for each in station.chargers]
        digest = zlib.crc32(repr((chargers, rules)).encode())
        rows = closed[(closed[:, 2] > within[0]) & (closed[:, 1] < within[1])]
        rows[:, 1:] = rows[:, 1:].clip(*within)
        digest = zlib.crc32(np.unique(rows, axis=0).tobytes(), digest)
        for spare in spare_power(self.depot, [within]):
            every_minute = spare.kw[spare.times.searchsorted(np.arange(*within), side="right") - 1]
            digest = zlib.crc32((every_minute.round(3) + 0.0).tobytes(), digest)
            digest = zlib.crc32(spare.rows.tobytes(), digest)
        return digest

    @cached_property
    def _unchanging(self) -> tuple[Records, Ints, float]:
        return *_groups(self.depot), self.depot.stays.turnover

    @cached_property
    def _chargers(self) -> Records:
        kinds, stays = Kinds.of(self.depot), self.depot.stays
        chargers = copied(_empty_chargers(self.depot))
        for each in sorted(self.occupants, key=lambda each: each.until):
            if each.charger_id in kinds.rows:
                place = chargers[kinds.rows[each.charger_id]]
                place["leaves"] = place["until"] = each.until
                place["kw"], place["stay"] = place["kw"] + each.kw, 0
                if each.length and not stays.is_exact:
                    place["since"], place["stay"] = each.since, stays.median(each.length)
                    place["stay_row"] = stays.row(each.length)
                    place["past"] = stays.past(each.length, each.at_least)
        return chargers

    def _busy(self, spans: Sequence[Span]) -> Floats:
        """Rows of (charger, start, end, is a bus), in order. Each charger's last is at infinity."""
        depot, days = self.depot, tuple((a // DAY * DAY, (b // DAY + 1) * DAY) for a, b in spans)

        def make() -> Floats:
            chargers = list(enumerate(depot.station.chargers))
            buses = [
                (row, *span, 1)
                for each in days
                for row, charger in chargers
                for span in depot.bus_spans(charger.id, each)
            ]
            closed = [(*row, 0) for each in days for row in depot.closed(each).tolist()]
            ends = [(row, np.inf, np.inf, 0) for row, _ in chargers]
            rows = np.array([*buses, *closed, *ends], dtype=float)
            rows[:, 1], rows[:, 2] = -_next_millisecond(-rows[:, 1]), _next_millisecond(rows[:, 2])
            return _in_order(rows)

        return depot.derived((Yard, days), (depot.station, depot.calendars, depot.outages), make)

    def _steps(self, spans: Sequence[Span], cars: Floats, groups: Records) -> Records:
        """Those of all groups, less the fixed cars. Each group is told where its own begin."""
        if not len(groups):
            return np.empty(0, STEP)
        spares = spare_power(self.depot, spans)
        rows = [self.depot.derived((STEP, id(spares)), (spares,), lambda: _changes(spares))]
        for column in ("site", "cabinet"):
            group = self._chargers[column][cars[:, 0].astype(np.int64)]
            own, group = cars[group >= 0], group[group >= 0]
            rows += [np.column_stack([group, own[:, n], own[:, 3] * (2 * n - 3)]) for n in (1, 2)]
        changes = np.concatenate(rows)
        group, times, kw = changes[np.lexsort((changes[:, 1], changes[:, 0]))].T
        # Of several at one time, only the sum is ever in force.
        last = np.append((group[1:] != group[:-1]) | (times[1:] != times[:-1]), True)
        groups["step"] = group[last].searchsorted(np.arange(len(groups)))
        return np.column_stack([times[last], kw.cumsum()[last]]).view(STEP).ravel()


def copied(records: Records) -> Records:
    """Of one dimension. NumPy's own `copy` goes field by field, and takes ten times as long."""
    return np.frombuffer(bytearray(records.tobytes()), records.dtype)


def _next_millisecond(times: Floats) -> Floats:
    """A session is published in whole ones, and must not be rounded into a bus or an outage."""
    later: Floats = np.ceil(times * 60_000 - 0.01) / 60_000
    return later


def _in_order(busy: Floats) -> Floats:
    return busy.take(np.lexsort((busy[:, 1], busy[:, 0])), axis=0)


def _empty_chargers(depot: Depot) -> Records:
    def make() -> Records:
        kinds, (groups, members) = Kinds.of(depot), _groups(depot)
        chargers = np.zeros(len(kinds.rows), CHARGER)
        chargers["kind"], chargers["leaves"], chargers["until"] = kinds.of_charger, -np.inf, -np.inf
        chargers["site"] = chargers["cabinet"] = -1
        for number, (first, last) in enumerate(groups[["first", "last"]].tolist()):
            whole = number == 0 and last - first == len(chargers)
            chargers["site" if whole else "cabinet"][members[first:last]] = number
        return chargers

    return depot.derived(_empty_chargers, (depot.station,), make)


def _groups(depot: Depot) -> tuple[Records, Ints]:
    def make() -> tuple[Records, Ints]:
        rows = Kinds.of(depot).rows
        members = [[rows[key] for key in each.charger_ids] for each in depot.station.power_groups()]
        groups, edges = np.zeros(len(members), GROUP), np.cumsum([0, *map(len, members)])
        groups["first"], groups["last"] = edges[:-1], edges[1:]
        return groups, np.array([row for each in members for row in each], np.int64)

    return depot.derived(_groups, (depot.station,), make)


def _changes(spares: Sequence[Spare]) -> Floats:
    """Rows of (group, time, change in kW). Each group's add up to 0, at infinity."""
    rows = []
    for number, spare in enumerate(spares):
        changes = np.diff(spare.kw.clip(None, _UNLIMITED_KW), prepend=0.0, append=0.0)
        times = np.append(spare.times, np.inf)
        times = np.where(changes > 0, _next_millisecond(times), -_next_millisecond(-times))
        rows.append(np.column_stack([np.full(len(times), number), times, changes]))
    return np.concatenate(rows)
