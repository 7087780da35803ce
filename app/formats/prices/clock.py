"""Price rows on a local clock, where only their order tells the two repeated hours apart."""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import pairwise

from app.domain.time import minutes

INSTANT = timedelta(seconds=1)
_EPOCH = datetime(1970, 1, 1)
_UTC_EPOCH = _EPOCH.replace(tzinfo=UTC)
_LONGEST_MARKET_STEP = 60


class WallClock:
    def __init__(self, zone: tzinfo) -> None:
        self.zone = zone
        self._epochs: dict[date, datetime | None] = {}

    def minute(self, written: datetime) -> float | None:
        """None if the clocks repeat or skip the time."""
        if written.tzinfo:
            return (written - _UTC_EPOCH).total_seconds() / 60
        if epoch := self._epoch(written.date()):
            return (written - epoch).total_seconds() / 60
        first, second = self.readings(written)
        return first if first == second else None

    def readings(self, written: datetime) -> tuple[float, float]:
        """In minutes. They rise if the clocks repeat the time, and fall if the clocks skip it."""
        zone = written.tzinfo or self.zone
        return minutes(written.replace(tzinfo=zone)), minutes(written.replace(tzinfo=zone, fold=1))

    def _epoch(self, day: date) -> datetime | None:
        """What the clock would have read at minute 0, unless it changes around that day."""
        if day not in self._epochs:
            before, after = (
                self.zone.utcoffset(datetime.combine(day + timedelta(n), time())) for n in (-1, 2)
            )
            self._epochs[day] = _EPOCH + (before or timedelta()) if before == after else None
        return self._epochs[day]

    def changes_near(self, written: datetime) -> bool:
        """Whether a price that starts then may end at a change of the clocks."""
        before, after = (
            self.zone.utcoffset(written.replace(tzinfo=None) + timedelta(hours=n)) for n in (0, 2)
        )
        return before != after

    def end_of(self, written_start: datetime, start: float, written_end: datetime) -> float:
        steady = written_end.tzinfo or self._epoch(written_start.date())
        if steady and (end := self.minute(written_end)):
            return end
        first, second = self.readings(written_end)
        if written_end.tzinfo is None and self._is_repeated(written_start):
            early, late = self.readings(written_end - INSTANT)
            # 02:00 to 03:00 is one hour, also where it is the first of two that read the same.
            if early < late and early > start:
                return round(early + 1 / 60, 6)
        return first if first > start else second

    def _is_repeated(self, written: datetime) -> bool:
        first, second = self.readings(written.replace(tzinfo=None))
        return first < second


def implied_ends(starts: Sequence[float], lacking: str = "end") -> dict[float, float]:
    """By start, for a table that gives no ends. A row that is missing leaves a gap."""
    ordered = sorted(set(starts))
    steps = [later - earlier for earlier, later in pairwise(ordered)]
    counts = Counter(steps)
    if not steps or (len(counts) > 1 and max(counts.values()) == 1):
        raise ValueError(f"the rows are not evenly spaced, so add a column '{lacking}'")
    length = counts.most_common(1)[0][0]
    ends = {}
    for index, step in enumerate(steps):
        if step != length and step <= _LONGEST_MARKET_STEP:
            length = step if steps[max(0, index - 1) : index + 2].count(step) > 1 else length
        ends[ordered[index]] = ordered[index] + min(step, length)
    return ends | {ordered[-1]: ordered[-1] + length}
