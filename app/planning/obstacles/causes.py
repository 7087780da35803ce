"""Sentences that name what stands in a car's way. None names another car."""

from collections.abc import Sequence

import numpy as np

from app.domain import limits
from app.domain.booking import Terms
from app.domain.site import SITE, PowerGroup, on_dates, outside_hours
from app.domain.station import Charger, Station
from app.domain.time import DAY, Span, instant_at, merge_spans, overlap
from app.planning.situation import Depot

_MOST_NAMED = 3


def unsuited(terms: Terms, kinds: Sequence[Charger]) -> str:
    public = [kind for kind in kinds if kind.public]
    if not public:
        return "No charger is public: all are kept for the buses."
    needs = [f"a {terms.connector} connector"] if terms.connector else []
    needs += [f"at least {terms.min_power_kw:g} kW"] if terms.min_power_kw else []
    needs += terms.needs or []
    offers = ", ".join(dict.fromkeys(_offer(kind, terms) for kind in public[:10]))
    sentence = f"The car needs {' and '.join(needs)}; the station has {offers}."
    if missing := [
        need for need in terms.needs or [] if all(need not in k.features for k in public)
    ]:
        sentence += f" No public charger has {' or '.join(missing)}."
    if any(terms.suits(kind.replace(public=True)) for kind in kinds):
        sentence += " The chargers that would suit it are not public."
    return sentence


def _offer(kind: Charger, terms: Terms) -> str:
    plugs = " or ".join(kind.connectors or ["any connector"])
    features = f" ({', '.join(kind.features)})" if terms.needs and kind.features else ""
    return f"{kind.power_kw:g} kW with {plugs}{features}"


def what_closes(depot: Depot, terms: Terms, within: Span) -> str:
    """The gates, and the first bus or outage in this time on each charger that suits the car."""
    causes = [gates(depot.station, within)] + [
        _takes(depot, charger.id, within)
        for charger in depot.station.chargers
        if terms.suits(charger)
    ]
    return _listed([cause for cause in causes if cause])


def gates(station: Station, within: Span) -> str | None:
    """The first closed date in this time, or else the opening hours, if it is not inside them."""
    zone = station.zone
    if closed := on_dates(station.closed_dates, zone, within):
        return f"the depot is closed on {instant_at(closed[0][0], zone):%Y-%m-%d}"
    shut = outside_hours(station.opening_hours, zone, within)
    if not (span := next((each for each in shut if overlap(each, within)), None)):
        return None
    day = instant_at(span[0], zone)
    hours = [f"{r.start} to {r.end}" for r in station.opening_hours if r.starts_on(day.date())]
    opens = f"are {' and '.join(sorted(hours))} on" if hours else "do not include"
    return f"the opening hours {opens} {day:%A}s"


def closed_on_arrival(station: Station, minute: float) -> str:
    """For an arrival at which the station is not open."""
    clock = f"{instant_at(minute, station.zone):%H:%M}"
    return f"The gates are closed at {clock}: {gates(station, (minute, minute + 1e-3))}."


def limit_of(station: Station, group: PowerGroup, minute: float) -> str:
    """The limit that the group has then, such as "cabinet K1's 150 kW"."""
    if group.name != SITE:
        return f"{group.name}'s {group.usual_kw:g} kW"
    around = minute - DAY, minute + DAY
    times, kw = group.limit(station.zone, around)
    now = float(kw[step := int(times.searchsorted(minute, side="right")) - 1])
    if now >= group.usual_kw:
        return f"the site limit of {now:g} kW"
    other = np.flatnonzero(kw != now)
    span = times[other[other < step].max() + 1], times[other[other > step].min()]
    return f"the lower site limit of {now:g} kW {_during(station, span, around)}".rstrip()


def buses_in(depot: Depot, within: Span, charger_ids: Sequence[str]) -> str:
    """The first bus in this time that draws power, on each of these chargers."""
    around = within[0] - DAY, within[1] + DAY
    causes = []
    for charger_id in charger_ids:
        buses = depot.agenda(charger_id).bus_times(around)
        spans = merge_spans(bus.span for bus in buses if bus.load_kw != 0)
        if span := next((each for each in spans if overlap(each, within)), None):
            during = _during(depot.station, span, around)
            causes.append(f"charger {charger_id} has a bus {during}".rstrip())
    return _listed(causes)


def too_long(quickest: float) -> str:
    return (
        f"The charge would take {quickest / DAY:.2f} days at the most power that the car can get, "
        f"and may take {limits.CHARGE_MINUTES // DAY}. Ask for less, or allow more power."
    )


def _listed(causes: list[str]) -> str:
    more = len(causes) - _MOST_NAMED
    named = "; ".join(causes[:_MOST_NAMED]) + (f"; and so for {more} more" if more > 0 else "")
    return f"{named[0].upper()}{named[1:]}." if causes else ""


def closes(depot: Depot, charger_id: str, within: Span) -> str | None:
    return _takes(depot, charger_id, within) or gates(depot.station, within)


def _takes(depot: Depot, charger_id: str, within: Span) -> str | None:
    around, agenda = (within[0] - DAY, within[1] + DAY), depot.agenda(charger_id)
    kinds = {
        "is out of order": [each.span for each in depot.outages if each.charger_id == charger_id],
        "has a bus": [bus.span for bus in agenda.bus_times(around)],
        "is outside its idle windows": agenda.not_idle(around),
    }
    for what, spans in kinds.items():
        for span in merge_spans(spans):
            if overlap(span, within):
                return (
                    f"charger {charger_id} {what} {_during(depot.station, span, around)}".rstrip()
                )
    return None


def _during(station: Station, span: Span, known: Span) -> str:
    def clock(minute: float) -> str:
        return f"{instant_at(minute, station.zone):%H:%M}"

    start = f"from {clock(span[0])}" if span[0] > known[0] else ""
    end = f"{'to' if start else 'until'} {clock(span[1])}" if span[1] < known[1] else ""
    return f"{start} {end}".strip()
