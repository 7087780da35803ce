"""Refuses a problem that is too large to build."""

from collections.abc import Iterable, Sequence

from app.domain import limits
from app.domain.booking import Terms
from app.domain.errors import InvalidInput
from app.domain.station import Station
from app.domain.time import Span, merge_spans, minutes
from app.planning.holds.demand import kinds_of


class Oversized(InvalidInput):
    """Too many bookings for one plan."""


def refuse_if_too_large(bookings: Sequence[Terms], station: Station) -> None:
    """From the terms alone, so that a request is refused before it is stored or queued."""
    kinds, slot = len(kinds_of(station)[0]), station.slot_minutes
    if len(bookings) * kinds > limits.BOOKING_KINDS:
        raise Oversized.at(
            "bookings",
            f"{len(bookings):,} of them on {kinds} kinds of charger are over "
            f"{limits.BOOKING_KINDS:,} pairs; plan fewer at once",
        )
    waits = [_wait(terms) for terms in bookings]
    refuse_options(kinds * _slots_in(waits, slot))
    refuse_horizon(_slots_in(merge_spans(waits), slot), station)


def refuse_options(count: int) -> None:
    if count > limits.OPTIONS:
        raise Oversized.at(
            "bookings",
            f"together they have over {limits.OPTIONS:,} possible holds; "
            "plan fewer at once, shorten max_wait_minutes, or use longer slots",
        )


def refuse_horizon(slots: int, station: Station) -> None:
    chargers = len(station.chargers)
    if chargers * slots > limits.CHARGER_SLOTS:
        raise Oversized.at(
            "bookings",
            f"they reach over {slots:,} slots of {station.slot_minutes} minutes on {chargers} "
            f"chargers, and one plan covers at most {limits.CHARGER_SLOTS:,} charger slots; "
            "plan fewer days at once, or use longer slots",
        )


def _wait(terms: Terms) -> Span:
    arrival = minutes(terms.expected_arrival)
    last = arrival + terms.max_wait_minutes
    return arrival, min(last, minutes(terms.depart_by)) if terms.depart_by else last


def _slots_in(spans: Iterable[Span], slot_minutes: int) -> int:
    return int(sum(end - start for start, end in spans) / slot_minutes)
