"""Notices what a transaction changes. It watches the rows, so that no service can forget to."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from pydantic import BaseModel
from sqlalchemy import event, inspect, select

from app.domain.audit import Edit, Fields, Subject
from app.domain.plan import Session
from app.domain.station import Station
from app.domain.time import in_zone
from app.storage.database import Transaction
from app.storage.rows.customers import CustomerRow
from app.storage.rows.rotations import RotationsRow
from app.storage.tables import BookingRow, CalendarRow, EventRow, KeyRow, OutageRow, Row, StationRow

# The service changes these of any booking, in the course of whichever request comes by.
_BY_THE_SERVICE = {"status", "charger_id", "hold_from", "hold_until", "price"}
_BY_THE_SERVICE |= {"energy_kwh", "cost", "start", "end", "rate.no_show_fee"}


def _document(model: BaseModel) -> dict[str, Any]:
    return model.model_dump(mode="json", exclude_none=True)


def _sole_document(**columns: BaseModel) -> Fields:
    [model] = columns.values()
    return _document(model)


def _station(station: Station) -> Fields:
    fields = _document(station)
    if station.price_feed and station.price_feed.token is not None:
        fields["price_feed"]["token"] = True
    return fields | {"chargers": {each.pop("id"): each for each in fields["chargers"]}}


def _booking(
    terms: Any, status: str, session: Session | None, rate: Any, facts: Any, **flags: bool
) -> Fields:
    """A forecast is left out: it shifts with every car, and promises nothing."""
    fields = _document(terms) | {"status": status, "rate": rate and _document(rate)}
    fields["needed_kwh"] = fields.pop("energy_kwh", None)
    zone = terms.expected_arrival.tzinfo
    fields |= {f"{k}_at": at.astimezone(zone).isoformat() for k, at in facts.visit.times.items()}
    shown = {"price"}
    if status == "completed":
        shown |= {"charger_id", "start", "end", "energy_kwh", "cost"}
    elif session and session.firm and facts.visit.stage != "waiting":
        shown |= {"charger_id"} if facts.standing else {"charger_id", "hold_from", "hold_until"}
    fields |= session.model_dump(mode="json", include=shown) if session else {}
    return fields | {name: True for name, is_set in flags.items() if is_set}


@dataclass(frozen=True)
class _Watched:
    subject: Subject
    key: str
    columns: tuple[str, ...]
    fields: Callable[..., Fields]
    """Of the columns' values, which it takes by name."""


_OF_A_BOOKING = "terms", "status", "session", "rate", "facts", "fees_waived", "erased"
_WATCHED: dict[type, _Watched] = {
    BookingRow: _Watched("booking", "id", _OF_A_BOOKING, _booking),
    StationRow: _Watched("station", "id", ("station",), _station),
    CalendarRow: _Watched("calendar", "charger_id", ("calendar",), _sole_document),
    RotationsRow: _Watched("rotations", "station_id", ("rotations",), _sole_document),
    OutageRow: _Watched("outage", "id", ("outage",), _sole_document),
    CustomerRow: _Watched("customer", "id", ("customer",), _sole_document),
}


class Audit:
    def __init__(self, db: Transaction, by: str | None) -> None:
        self._by = by
        self._before: dict[Row, dict[str, Any] | None] = {}
        self._noted: list[tuple[Subject, str, Fields | None, Fields | None]] = []
        self.named: set[str] = set()
        """The bookings that the request is about, whose every change is its doing."""
        event.listen(db, "before_flush", self._remember)

    def note(self, subject: Subject, key: str, old: Fields | None, new: Fields | None) -> None:
        """For what is changed in SQL, with no row to watch."""
        self._noted.append((subject, key, old, new))

    def overlook(self, db: Transaction, rows: Sequence[Row]) -> None:
        """What has changed in them so far says the same in another way."""
        db.flush()
        for row in rows:
            self._before.pop(row, None)

    def _remember(self, db: Transaction, *_: object) -> None:
        """A flush forgets the old values."""
        for row in (*db.new, *db.dirty, *db.deleted):
            if (watched := _WATCHED.get(type(row))) and row not in self._before:
                self._before[row] = None if inspect(row).pending else _old_values(row, watched)

    def edits(self, at: datetime, causes: Mapping[str, str]) -> Iterator[Edit]:
        """After the last flush. `causes` are by booking."""
        for subject, key, old, new in [*self._noted, *self._of_rows()]:
            rest = {"at": at, "by": self._by, "subject": subject, "subject_id": key}
            cause = causes.get(key) if subject == "booking" else None
            if not (edit := Edit.between(old, new, cause=cause, **rest)):
                continue
            is_asked = subject != "booking" or key in self.named
            yield edit if is_asked or edit.new.keys() - _BY_THE_SERVICE else edit.replace(by=None)

    def _of_rows(self) -> Iterator[tuple[Subject, str, Fields | None, Fields | None]]:
        for row, old in self._before.items():
            watched = _WATCHED[type(row)]
            new = None if inspect(row).deleted else {k: getattr(row, k) for k in watched.columns}
            if old and new and new.get("erased"):
                old["terms"] = new["terms"]  # Or this very entry would keep the names.
            if old and new and all(new[name] is value for name, value in old.items()):
                continue
            before, after = (watched.fields(**each) if each else None for each in (old, new))
            yield watched.subject, getattr(row, watched.key), before, after


def _old_values(row: Row, watched: _Watched) -> dict[str, Any]:
    attributes = inspect(row).attrs
    histories = {name: attributes[name].load_history() for name in watched.columns}
    return {name: next(iter(each.non_added()), None) for name, each in histories.items()}


def audit_key(db: Transaction, key: KeyRow, by: str | None, at: datetime) -> None:
    """At each station that the key reaches. It has just been made, or else revoked."""
    grant, reached = _document(key.grant), key.grant.stations
    sides = (grant, None) if key.revoked_at else (None, grant)
    for row in db.scalars(select(StationRow)):
        if reached is None or row.id in reached:
            local = in_zone(at, row.station.zone)
            edit = Edit.between(*sides, at=local, by=by, subject="key", subject_id=key.id)
            db.add(EventRow(station_id=row.id, created_at=at, subject="key", edit=edit))
