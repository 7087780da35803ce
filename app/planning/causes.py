"""Sentences that name what stands in a car's way. None names another car."""

from collections.abc import Sequence

from app.domain import limits
from app.domain.booking import Terms
from app.domain.station import Charger
from app.domain.time import DAY, Span, instant_at, merge_spans, overlap
from app.planning.situation import Depot

_MOST_NAMED = 3


def unsuited(terms: Terms, kinds: Sequence[Charger]) -> str:
    needs = [f"a {terms.connector} connector"] if terms.connector else []
    needs += [f"at least {terms.min_power_kw:g} kW"] if terms.min_power_kw else []
    offers = ", ".join(
        f"{kind.power_kw:g} kW with {' or '.join(kind.connectors or ['any connector'])}"
        for kind in kinds[:10]
    )
    return f"The car needs {' and '.join(needs)}; the station has {offers}."


def what_closes(depot: Depot, terms: Terms, within: Span) -> str:
    """The first bus or outage in this time on each charger that suits the car."""
    causes = [
        cause
        for charger in depot.station.chargers
        if terms.suits(charger) and (cause := closes(depot, charger.id, within))
    ]
    return _listed(causes)


def buses_in(depot: Depot, within: Span) -> str:
    """The first bus in this time on each charger, since any of them draws on the site's power."""
    around = within[0] - DAY, within[1] + DAY
    causes = []
    for charger in depot.station.chargers:
        buses = depot.agenda(charger.id).bus_times(around)
        spans = merge_spans(bus.span for bus in buses if bus.load_kw != 0)
        if span := next((each for each in spans if overlap(each, within)), None):
            causes.append(f"charger {charger.id} has a bus {_during(depot, span, around)}".rstrip())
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
    around, agenda = (within[0] - DAY, within[1] + DAY), depot.agenda(charger_id)
    kinds = {
        "is out of order": [each.span for each in depot.outages if each.charger_id == charger_id],
        "has a bus": [bus.span for bus in agenda.bus_times(around)],
        "is outside its idle windows": agenda.not_idle(around),
    }
    for what, spans in kinds.items():
        for span in merge_spans(spans):
            if overlap(span, within):
                return f"charger {charger_id} {what} {_during(depot, span, around)}".rstrip()
    return None


def _during(depot: Depot, span: Span, known: Span) -> str:
    def clock(minute: float) -> str:
        return f"{instant_at(minute, depot.station.zone):%H:%M}"

    start = f"from {clock(span[0])}" if span[0] > known[0] else ""
    end = f"{'to' if start else 'until'} {clock(span[1])}" if span[1] < known[1] else ""
    return f"{start} {end}".strip()
