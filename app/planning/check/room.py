"""Whether holds have the time and the power that they claim."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from app.domain.site import SITE, PowerGroup
from app.domain.time import NOISE, Span, merge_spans
from app.planning.situation import Depot, Occupancy

_KW_NOISE = 1e-4
_NEARBY = 24 * 60


@dataclass(frozen=True)
class Site:
    depot: Depot
    occupied: Sequence[Occupancy]
    """Cars that are not in question. They may clash with each other, or with a bus."""

    def clashes(self, holds: Sequence[Occupancy]) -> dict[int, str]:
        """What is wrong with each hold that cannot be carried out, by its index."""
        if not holds:
            return {}
        joined = merge_spans((hold.span[0], hold.span[1] + _NEARBY) for hold in holds)
        spans = [(start, end - _NEARBY) for start, end in joined]
        found: dict[int, str] = {}
        for group in self.depot.station.power_groups():
            found.update(self._over_a_limit(group, holds, spans))
        by_charger = defaultdict(list)
        for index, hold in enumerate(holds):
            by_charger[hold.charger_id].append((hold.span, index))
        others = defaultdict(list)
        for other in self.occupied:
            if other.span[0] < spans[-1][1] and other.span[1] > spans[0][0]:
                others[other.charger_id].append(other.span)
        for charger_id, own in by_charger.items():
            found.update(self._on_one_charger(charger_id, sorted(own), others[charger_id], spans))
        return found

    def _on_one_charger(
        self, charger_id: str, holds: list[tuple[Span, int]], others: list[Span], spans: list[Span]
    ) -> Iterator[tuple[int, str]]:
        if self.depot.station.charger(charger_id) is None:
            yield from ((index, f"the station has no charger {charger_id}") for _, index in holds)
            return
        idle = [piece for span in spans for piece in self.depot.idle_spans(charger_id, span)]
        taken = merge_spans(others)
        free_from = float("-inf")
        for (start, end), index in holds:
            at = bisect_right(idle, (start + NOISE, float("inf"))) - 1
            before = bisect_right(taken, (end - NOISE, float("-inf"))) - 1
            if at < 0 or idle[at][1] < end - NOISE:
                yield index, f"charger {charger_id} is not idle for the whole hold"
            elif start < free_from - NOISE or (before >= 0 and taken[before][1] > start + NOISE):
                yield index, f"another car holds charger {charger_id} at the same time"
            free_from = max(free_from, end)

    def _over_a_limit(
        self, group: PowerGroup, holds: Sequence[Occupancy], spans: list[Span]
    ) -> Iterator[tuple[int, str]]:
        station, ids = self.depot.station, set(group.charger_ids)

        def draws_on_it(car: Occupancy) -> bool:
            return car.charger_id in ids or group.name == SITE

        own = {index: hold for index, hold in enumerate(holds) if draws_on_it(hold)}
        if not own:
            return
        cars = (*own.values(), *filter(draws_on_it, self.occupied))
        draws = [(car.span, car.peak_kw * group.efficiency) for car in cars]
        steps: defaultdict[float, float] = defaultdict(float)
        for (start, end), power in (*draws, *self.bus_draws(spans, ids)):
            steps[start] += power
            steps[end] -= power
        within = spans[0][0], spans[-1][1]
        edges, limits = (each.tolist() for each in group.limit(station.zone, within))
        load, excess = 0.0, []
        for start, end in pairwise(sorted({*steps, *edges[1:]})):
            load += steps[start]
            limit = limits[bisect_right(edges, start) - 1]
            if load > limit + _KW_NOISE and end - start > NOISE:
                excess.append((start, end, limit))
        for index, hold in own.items():
            before = bisect_right(excess, (hold.span[1] - NOISE, float("-inf"))) - 1
            if before >= 0 and excess[before][1] > hold.span[0] + NOISE:
                yield index, f"{group.name} would draw more than its {excess[before][2]:g} kW"

    def bus_draws(
        self, spans: list[Span], charger_ids: Container[str] | None = None
    ) -> Iterator[tuple[Span, float]]:
        """In layers, so that blocks which overlap on one charger add up to the heaviest."""
        for charger in self.depot.station.chargers:
            if charger_ids is not None and charger.id not in charger_ids:
                continue
            agenda = self.depot.agenda(charger.id)
            blocks = [
                (charger.power_kw if load is None else load, span)
                for within in spans
                for span, load in agenda.bus_times(within)
            ]
            below = 0.0
            for level in sorted({load for load, _ in blocks}):
                for span in merge_spans(span for load, span in blocks if load >= level):
                    yield span, level - below
                below = level
