"""Whether holds have the time and the power that they claim."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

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
        found = dict(self._over_the_limit(holds, spans))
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

    def _over_the_limit(
        self, holds: Sequence[Occupancy], spans: list[Span]
    ) -> Iterator[tuple[int, str]]:
        limit = self.depot.station.site_limit_kw
        if limit is None:
            return
        steps: defaultdict[float, float] = defaultdict(float)
        draws = [(car.span, car.peak_kw) for car in (*holds, *self.occupied)]
        for (start, end), power in (*draws, *self.bus_draws(spans)):
            steps[start] += power
            steps[end] -= power
        times, load, excess = sorted(steps), 0.0, []
        for start, end in pairwise(times):
            load += steps[start]
            if load > limit + _KW_NOISE and end - start > NOISE:
                excess.append((start, end))
        for index, hold in enumerate(holds):
            before = bisect_right(excess, (hold.span[1] - NOISE, float("-inf"))) - 1
            if before >= 0 and excess[before][1] > hold.span[0] + NOISE:
                yield index, f"the site would draw more than its {limit:g} kW"

    def bus_draws(self, spans: list[Span]) -> Iterator[tuple[Span, float]]:
        """In layers, so that blocks which overlap on one charger add up to the heaviest."""
        station = self.depot.station
        for charger in station.chargers:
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
