"""Takes what names a person out of stored documents, whatever their shape."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

PERSONAL = ("reference", "vehicle", "id_tag", "contact", "driver_url", "visitor")
"""The fields and columns that may name a person. Erasure makes each of them null."""

_SENTENCES = ("cause", "detail", "warnings", "error")
_IN_ITS_PLACE = "(erased)"


def names_in(document: Any) -> Iterator[str]:
    """The values of its personal fields, at any depth."""
    if isinstance(document, list):
        for each in document:
            yield from names_in(each)
    elif isinstance(document, dict):
        for key, value in document.items():
            if key == "contact" and isinstance(value, dict):
                yield from filter(None, value.values())
            yield from [value] if key in PERSONAL and isinstance(value, str) else names_in(value)


@dataclass(frozen=True)
class Eraser:
    booking_ids: frozenset[str]
    names: frozenset[str]
    """All that these bookings have been called."""

    def without_names(self, document: Any, theirs: bool | None, key: str = "") -> Any:
        """`theirs`: whether a part with no `booking_id` is about them. If None, its names tell."""
        if isinstance(document, list):
            return [self.without_names(each, theirs, key) for each in document]
        if isinstance(document, dict) and key == "contact":
            is_named = theirs is None and not self.names.isdisjoint(document.values())
            return None if theirs or is_named else document
        if isinstance(document, dict):
            if document.get("booking_id"):
                theirs = document["booking_id"] in self.booking_ids
            return {name: self.without_names(v, theirs, name) for name, v in document.items()}
        if key in PERSONAL and (theirs or (theirs is None and document in self.names)):
            return None
        if key in _SENTENCES and isinstance(document, str) and self.names:
            return self._in_a_sentence.sub(_IN_ITS_PLACE, document)
        return document

    @cached_property
    def _in_a_sentence(self) -> re.Pattern[str]:
        """As a word of its own, so that a booking called 1 or A spoils no time and no charger."""
        names = "|".join(map(re.escape, sorted(self.names, key=len, reverse=True)))
        return re.compile(rf"(?<![^\s'\"(])(?<![Cc]harger )(?:{names})(?=[.,:;)]*(?:[\s'\"]|$))")
