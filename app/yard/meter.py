"""Which of a meter's readings can be true, and how much they say that a charge gave, and when."""

import math
from collections.abc import Iterable
from typing import NamedTuple

Reading = tuple[float, float]
"""A minute, and kWh."""

# Clocks and meters are a little off.
_SPARE_MINUTES, _SPARE_SHARE = 15, 1.1
# Times that are this close were typed together or replayed, and say nothing of the power.
_NO_TIME = 2
_MOST_KWH = 2_000
_CURVE_MINUTES = 5


class Metered(NamedTuple):
    energy_kwh: float | None
    """None if no two readings agree."""
    curve: tuple[Reading, ...]
    """The energy so far. Empty unless there were readings between the first and the last."""
    set_aside: tuple[float, ...]
    as_read_kwh: float | None = None
    """The last reading less the first, if some were set aside and that is an energy."""


def most_kwh(power_kw: float | None, minutes: float, of_minutes: float) -> float:
    """That a charger can give in so many minutes of a charge."""
    if power_kw is None or of_minutes < _NO_TIME:
        return math.inf
    return power_kw * (minutes + _SPARE_MINUTES) / 60 * _SPARE_SHARE


def sift(readings: Iterable[Reading], power_kw: float | None) -> Metered:
    """They are in order of time. One that cannot follow the last good one is set aside.

    If the next one follows it in turn, the meter has jumped or was reset, and counts from there.
    """
    good, *rest = readings
    whole, as_read = (rest[-1][0] - good[0], rest[-1][1] - good[1]) if rest else (0, 0)

    def follows(before: Reading, after: Reading) -> bool:
        most = most_kwh(power_kw, after[0] - before[0], whole)
        return 0 <= after[1] - before[1] <= min(most, _MOST_KWH)

    curve, set_aside, odd = [(good[0], 0.0)], [], None
    for reading in rest:
        if not follows(good, reading) and odd and follows(odd, reading):
            set_aside[-1:] = [odd[1]] if len(curve) > 1 else [good[1]]
            good = odd
            curve.append((good[0], curve[-1][1]))
        if follows(good, reading):
            curve.append((reading[0], round(curve[-1][1] + reading[1] - good[1], 4)))
            good, odd = reading, None
        else:
            odd = reading
            set_aside.append(reading[1])
    energy = curve[-1][1] if len(curve) > 1 else None
    has_shape = len({minute for minute, _ in curve}) > 2 and whole >= _NO_TIME
    return Metered(
        energy,
        _thinned(curve) if has_shape and energy else (),
        tuple(set_aside[:20]),
        round(as_read, 4) if set_aside and 0 < as_read <= _MOST_KWH else None,
    )


def _thinned(curve: list[Reading]) -> tuple[Reading, ...]:
    """It ends when the last energy was in."""
    last = next(each for each in curve if each[1] == curve[-1][1])
    kept = curve[:1]
    for each in curve:
        if kept[-1][0] + _CURVE_MINUTES <= each[0] <= last[0] - 1:
            kept.append(each)
    return (*kept, last) if last[0] >= kept[-1][0] + 1 else ()
