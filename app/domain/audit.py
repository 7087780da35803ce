"""Who changed what."""

import datetime as dt
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any, Literal, Self

from pydantic import JsonValue

from app.domain.model import Model

Subject = Literal[
    "booking", "station", "calendar", "rotations", "prices", "outage", "customer", "key"
]
Fields = Mapping[str, JsonValue]

LONGEST_LIST = 100
_HIDDEN = "(hidden)"
# Whoever knows a card or a token can use it, and no erasure would find a customer's plates.
_SECRETS = {"id_tag", "contact", "bus_tags", "cards", "plates", "price_feed.token"}


class Edit(Model):
    """The fields of one thing that one request, or one step of the service, changed."""

    at: dt.datetime
    by: str | None
    """The key's name. Null for the service itself, and for anybody while there are no keys."""
    subject: Subject
    subject_id: str
    action: Literal["made", "changed", "removed"]
    old: dict[str, Any]
    """By field, such as `tariff.default_price`. Of a list, only the entries that went."""
    new: dict[str, Any]
    """The same fields. Of a list, only the entries that came."""
    cause: str | None = None
    """Of a booking's change, as the feed tells it."""

    @classmethod
    def between(cls, before: Fields | None, after: Fields | None, **rest: object) -> Self | None:
        """None if nothing differs."""
        was, now = dict(_flat(before or {})), dict(_flat(after or {}))
        old, new = {}, {}
        for name in was | now:
            if (first := was.get(name)) != (second := now.get(name)):
                old[name], new[name] = _shown(name, first, second), _shown(name, second, first)
        action = "made" if before is None else "removed" if after is None else "changed"
        sides = {"old": old if before else {}, "new": new if after else {}}
        return cls.model_validate({"action": action, **sides, **rest}) if new else None


class AuditEntry(Edit):
    id: int


def _flat(fields: Fields, prefix: str = "") -> Iterator[tuple[str, JsonValue]]:
    for name, value in fields.items():
        if isinstance(value, dict) and name not in _SECRETS:
            yield from _flat(value, f"{prefix}{name}.")
        elif value not in (None, []):
            yield prefix + name, value


def _shown(name: str, value: JsonValue, other: JsonValue) -> JsonValue:
    if value is not None and name in _SECRETS:
        return _HIDDEN
    if not isinstance(value, list):
        return value
    known = {*map(repr, other)} if isinstance(other, list) else set()
    # The order of a tariff's bands matters, and may be all that has changed.
    same = known == {*map(repr, value)}
    own = (each for each in value if same or repr(each) not in known)
    head = list(islice(own, LONGEST_LIST))
    return [*head, f"and {more:,} more"] if (more := sum(1 for _ in own)) else head
