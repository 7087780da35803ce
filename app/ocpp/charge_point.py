"""Decides whose each message of one charge point is, and what it says of a connector.

It follows every connector, since a message that names none may be of one that is not listed.
"""

from collections.abc import Iterator
from datetime import timedelta
from typing import TypeVar

from pydantic import BaseModel, Field

from app.ocpp.connectors import Connector, Use
from app.ocpp.dialect import Heard
from app.ocpp.stops import whose_stop
from app.ocpp.values import as_name

T = TypeVar("T")

_MOST_REMEMBERED, _MOST_STOPS = 50, 10
_OPENINGS = ("plugged_in", "started")
# A status and the message that it belongs with may come in either order.
_OVERTAKES = timedelta(minutes=1)


class ChargePoint(BaseModel):
    """It is stored, since a charger that reconnects need only send what has changed."""

    connectors: dict[int, Connector] = {}
    places: dict[str, int] = {}
    """The connectors of the latest transactions, by name."""
    stops: list[float] = []
    """The meters of the latest stops, by which a repeat is told."""
    has_booted: bool = False
    """It has said nothing of its connectors since."""
    waiting: dict[str, Heard] = Field(default={}, exclude=True)
    """Starts that have no connector or no cable yet, by name."""
    undecided: Heard | None = Field(default=None, exclude=True)
    """A stop that may be that of more than one."""

    def connector(self, number: int) -> Connector:
        return self.connectors.setdefault(number, Connector())

    def hear(self, heard: Heard, power_kw: float) -> list[Heard]:
        """What is to be reported, each with its connector."""
        if heard.seen.type == "booted":
            self.has_booted = True
            return []
        if heard.seen.type == "status":
            return [*self._status(heard, power_kw)]
        placed = [*self._place(heard, power_kw)]
        for each in placed:
            self._follow(each)
        return placed

    def _status(self, heard: Heard, power_kw: float) -> Iterator[Heard]:
        (seen, at), whole = heard, self.connector(0)
        number, was_broken = seen.connector or 0, whole.is_broken
        if self.has_booted:
            # A boot is followed by every fault that still stands.
            whole.plugs, self.has_booted = {}, False
        here = self.connector(number)
        is_empty = here.set_status(seen.plug if number else None, seen.status)
        here.note = seen.note
        for n, each in self.connectors.items():
            is_judged = n == number or was_broken != whole.is_broken or whole.is_broken
            if n and is_judged:
                broken = next((part for part in (each, whole) if part.is_broken), None)
                yield heard.changed(
                    type="faulted" if broken else "recovered",
                    connector=n,
                    note=broken and broken.note,
                )
        use = here.live
        if use and (is_empty or seen.status == "finishing") and at >= use.started_at:
            use.idle_since = at
            stop, self.undecided = self.undecided, None
            if stop and at - stop.at <= _OVERTAKES and whose_stop(stop, self.connectors, power_kw):
                yield from self.hear(stop, power_kw)
        if number and is_empty:
            yield heard.changed(type="unplugged", note=None)

    def _place(self, heard: Heard, power_kw: float) -> Iterator[Heard]:
        seen, name = heard.seen, heard.seen.transaction_id
        if name and (start := self.waiting.get(name)):
            yield from self._resume(start, heard)
        elif name in self.places or seen.type in _OPENINGS:
            number = self.places.get(name or "") or seen.connector or self._only_place(heard)
            if seen.cable is None and not seen.plug and number and self.connector(number).is_empty:
                heard = heard.changed(cable=False)
            if name and name not in self.places and (not number or heard.seen.cable is False):
                _remember(self.waiting, name, heard.changed(connector=number))
            elif number:
                yield from self._if_still_its_own(heard.changed(connector=number))
        elif seen.type == "finished":
            yield from self._unknown_stop(heard, power_kw)
        elif seen.type == "metered":
            yield from self._unknown_reading(heard)

    def _if_still_its_own(self, heard: Heard) -> Iterator[Heard]:
        """The late end of an earlier transaction says nothing of the vehicle that is there now."""
        use = self.connector(heard.seen.connector or 0).use
        if heard.seen.type != "unplugged" or (use and use.name == heard.seen.transaction_id):
            yield heard

    def _only_place(self, heard: Heard) -> int | None:
        """If there is just one connector, and no other transaction was live on it then."""
        (number, only), *others = [(n, each) for n, each in self.connectors.items() if n]
        is_taken = only.live and only.live.name and heard.at >= only.live.started_at
        is_empty = heard.seen.type in _OPENINGS and not heard.seen.cable and not only.is_in_use
        return None if others or is_taken or is_empty else number

    def _resume(self, start: Heard, heard: Heard) -> Iterator[Heard]:
        """A transaction that began with a card is a charge from when a vehicle is there."""
        first, seen, name = start.seen, heard.seen, heard.seen.transaction_id or ""
        has_drawn = seen.kwh is not None and first.kwh is not None and seen.kwh > first.kwh
        is_end = seen.type in ("finished", "unplugged")
        names_place = seen.connector and not is_end and False not in (first.cable, seen.cable)
        is_there = has_drawn or seen.cable or names_place
        sure = heard.changed(cable=True)
        number = seen.connector or first.connector or self._only_place(sure)
        if is_there and number:
            del self.waiting[name]
            kwh = seen.kwh if first.kwh is None and seen.type in _OPENINGS else first.kwh
            yield Heard(first._replace(connector=number, kwh=kwh), heard.at)
            yield heard.changed(connector=number)
            return
        if seen.type == "started":
            start = start.changed(type="started", tag=first.tag or seen.tag)
        self.waiting[name] = start.changed(kwh=seen.kwh if first.kwh is None else first.kwh)

    def _unknown_stop(self, heard: Heard, power_kw: float) -> Iterator[Heard]:
        seen = heard.seen
        if seen.cable is False or seen.kwh in self.stops:
            return
        if (number := whose_stop(heard, self.connectors, power_kw)) is not None:
            use = self.connector(number).use
            yield heard.changed(connector=number, transaction_id=use and use.name)
            return
        self.undecided = heard
        number = seen.connector or self._only_place(heard)
        live = self.connector(number).live if number else None
        if number and not (live and heard.at >= live.started_at):
            # That of a transaction whose start was lost.
            self.undecided = None
            name = seen.transaction_id or as_name(f"ended {seen.stamp} {seen.kwh}")
            yield heard.changed(connector=number, transaction_id=name)

    def _unknown_reading(self, heard: Heard) -> Iterator[Heard]:
        seen = heard.seen
        if not (number := self._only_place(heard) if seen.connector is None else seen.connector):
            return
        here = self.connector(number)
        if (live := here.live) and heard.at >= live.started_at:
            # Under another name it would end the live one.
            if not (seen.transaction_id and live.name):
                yield heard.changed(connector=number, transaction_id=live.name)
        elif seen.transaction_id or here.is_drawing(seen.kwh):
            yield heard.changed(connector=number)
        elif seen.kwh:
            # Meters are also read between transactions.
            here.kwh = seen.kwh

    def _follow(self, heard: Heard) -> None:
        (seen, at), name = heard, heard.seen.transaction_id
        here, is_new = self.connector(seen.connector or 0), name not in self.places
        if name:
            _remember(self.places, name, seen.connector or 0)
        if seen.type == "finished" and seen.kwh:
            self.stops = [*self.stops, seen.kwh][-_MOST_STOPS:]
        use = here.use
        if not (use and use.name == name and (name or not use.has_end)):
            is_earlier = use and at < use.started_at and seen.type not in _OPENINGS
            if not is_new or is_earlier:
                return
            use = here.use = Use(name=name, started_at=at, heard_at=at)
        if seen.plug and use.is_live:
            here.take_plug(seen.plug)
        if seen.type == "started" and not use.has_start:
            use.has_start, use.started_at, use.card = True, at, seen.tag
        if seen.type == "metered" and use.idle_since and at > use.idle_since + _OVERTAKES:
            use.idle_since = None
        use.has_end = use.has_end or seen.type == "finished"
        if seen.kwh is not None and seen.kwh >= (use.kwh or 0):
            use.heard_at, use.kwh, here.kwh = at, seen.kwh, seen.kwh


def _remember(known: dict[str, T], name: str, value: T) -> None:
    known.pop(name, None)
    known[name] = value
    if len(known) > _MOST_REMEMBERED:
        del known[next(iter(known))]
