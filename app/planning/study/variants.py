"""The variants that a study chooses when it is given none."""

from typing import Literal, NamedTuple

from app.domain.station import Station
from app.domain.time import DAY

DEMANDS = 0.5, 1, 2
_FURTHER_BAYS = 3
_WIDER_MINUTES = 120


class Step(NamedTuple):
    """One change of the station."""

    kind: Literal["bays", "hours"]
    name: str
    station: Station


def steps_from(station: Station) -> list[Step]:
    """The bays come first, from the fewest. One of those steps is the station as it is."""
    return [*_bays(station), *_wider_hours(station)]


def bays_of(station: Station) -> int:
    return sum(each.public for each in station.chargers)


def _bays(station: Station) -> list[Step]:
    """Where all are public already, it shows what the last few add."""
    order = [each.id for each in sorted(station.chargers, key=lambda each: not each.public)]
    now = bays_of(station)
    first = now if now < len(order) else max(now - _FURTHER_BAYS, 1)
    steps = []
    for count in range(first, min(first + _FURTHER_BAYS, len(order)) + 1):
        chargers = [each.replace(public=each.id in order[:count]) for each in station.chargers]
        name = f"{count} bay{'s' * (count != 1)}"
        steps.append(Step("bays", name, station.replace(chargers=chargers)))
    return steps


def _wider_hours(station: Station) -> list[Step]:
    rules, steps = station.opening_hours, []
    if not (rules and bays_of(station)) or any(each.end <= each.start for each in rules):
        return []
    for edge, word, pick, shift in (("end", "until", max, 1), ("start", "from", min, -1)):
        old = pick(getattr(each, edge) for each in rules)
        minute = min(max(int(old[:2]) * 60 + int(old[3:]) + shift * _WIDER_MINUTES, 0), DAY)
        if (new := f"{minute // 60:02}:{minute % 60:02}") != old:
            wider = [r.replace(**{edge: new}) if getattr(r, edge) == old else r for r in rules]
            steps.append(Step("hours", f"{word} {new}", station.replace(opening_hours=wider)))
    return steps
