"""Whether a car may be sent to a charger now."""

from collections.abc import Iterator, Sequence

from app.domain.plan import Session
from app.domain.time import minutes
from app.planning.check.room import Site
from app.planning.check.sums import SECOND
from app.planning.situation import Occupancy, Situation


def occupancies(situation: Situation) -> list[Occupancy]:
    """Of the vehicles that are on chargers, as long as they are expected to be."""
    return [
        Occupancy(each.booking_id, each.charger_id, (each.since, each.until), each.kw)
        for each in situation.occupants
    ]


def call_faults(situation: Situation, calls: Sequence[Session]) -> Iterator[str]:
    """Holds are not asked about: a car that has come may make the next one wait."""
    station, pairs = situation.depot.station, [*zip(situation.requests, calls, strict=True)]
    taken = {each.charger_id for each in situation.occupants if each.kind != "leaving"}
    for request, call in pairs:
        charger = station.charger(call.charger_id)
        if call.charger_id in taken:
            yield f"{request.name}: charger {call.charger_id} is not empty"
        if charger is None or not request.terms.suits(charger):
            yield f"{request.name}: charger {call.charger_id} does not suit the car"
        taken.add(call.charger_id)
    charges = [
        Occupancy(
            None, c.charger_id, (minutes(c.start) + SECOND, minutes(c.end) - SECOND), c.draw_kw
        )
        for c in calls
    ]
    for index, clash in Site(situation.depot, occupancies(situation)).clashes(charges).items():
        yield f"{pairs[index][0].name}: {clash}"
