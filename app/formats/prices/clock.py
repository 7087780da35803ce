"""Price rows on a local clock, where only their order tells the two repeated hours apart."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo
from functools import lru_cache
from itertools import pairwise

from app.domain.time import minutes

_INSTANT = timedelta(seconds=1)
_LONGEST_MARKET_STEP = 60


@lru_cache(maxsize=16)
def both_readings(time: datetime, zone: tzinfo) -> tuple[float, float]:
    """In minutes. They rise if the clocks repeat the time, and fall if the clocks skip it."""
    if time.tzinfo:
        return (minutes(time),) * 2
    return minutes(time.replace(tzinfo=zone)), minutes(time.replace(tzinfo=zone, fold=1))


def end_of(written_start: datetime, start: float, written_end: datetime, zone: tzinfo) -> float:
    first, second = both_readings(written_end, zone)
    if written_end.tzinfo is None and _is_repeated(written_start, zone):
        early, late = both_readings(written_end - _INSTANT, zone)
        # 02:00 to 03:00 is one hour, also where it is the first of two that read the same.
        if early < late and early > start:
            return round(early + 1 / 60, 6)
    return first if first > start else second


def _is_repeated(time: datetime, zone: tzinfo) -> bool:
    first, second = both_readings(time.replace(tzinfo=None), zone)
    return first < second


def implied_ends(starts: Sequence[float]) -> dict[float, float]:
    """By start, for a table that gives no ends. A row that is missing leaves a gap."""
    ordered = sorted(set(starts))
    steps = [later - earlier for earlier, later in pairwise(ordered)]
    counts = Counter(steps)
    if not steps or (len(counts) > 1 and max(counts.values()) == 1):
        raise ValueError("the rows are not evenly spaced, so add a column 'end'")
    length = counts.most_common(1)[0][0]
    ends = {}
    for index, step in enumerate(steps):
        steady = steps[max(0, index - 1) : index + 2].count(step) > 1
        length = step if steady and step <= _LONGEST_MARKET_STEP else length
        ends[ordered[index]] = ordered[index] + min(step, length)
    return ends | {ordered[-1]: ordered[-1] + length}
