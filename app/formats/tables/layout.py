"""The fields that a kind of table may have, and the headers that name them."""

import difflib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from app.domain.errors import InvalidInput
from app.formats.tables.numbers import Units
from app.formats.tables.words import brackets, key, words
from app.formats.times.zones import is_zone, zone_called, zone_in

_MAPPING = re.compile(r"\s*(\w+)\s*[:=]\s*(.*?)\s*", re.DOTALL)
_MOST_WORDS = 12
_ALSO_WORDS = frozenset({"hour", "second"})
"""Units only at the end: "peak hour wait" is in minutes."""
_GLUED_ON = re.compile(r"(?:hrs|hours|mins|minutes|secs|seconds|[km]?wh)$")
_FILLERS = frozenset({"in", "/"})
_FOR_TIMES = ("{}", "{} time", "{} datetime")
_FOR_TIMES_ABROAD = (*_FOR_TIMES, "time {}", "datetime {}", "{} zeit", "{}s zeit", "uhrzeit {}")
_FOR_DATES_ABROAD = ("{} date", "date {}", "datum {}", "{} datum", "{}s datum")


@dataclass(frozen=True)
class Field:
    name: str
    aliases: str = ""
    """Other headers that mean the same, between commas."""
    units: Units | None = None
    """Of a number."""
    is_time: bool = False
    guesses: str = ""
    """Aliases that count only where they complete a table that lacks what it needs."""
    unit_in: Callable[[str], str] | None = None
    """Finds a unit of several parts in a header."""

    def understands(self, note: str) -> bool:
        """Whether a part of a header is a unit or a zone of this field."""
        if self.units is None:
            return self.is_time and is_zone(note)
        try:
            self.units(note)
        except ValueError:
            return False
        return True

    def note_in(self, title: str) -> str:
        """The unit or zone, wherever it stands. Failing that, what the last brackets hold."""
        if self.unit_in:
            return self.unit_in(title)
        inside, outside = brackets(title)
        if self.units is None:
            return (zone_in(title) if self.is_time else "") or "".join(inside[-1:])
        # The "std" of "arrival std" is no German hour.
        own = self.name.split("_")
        runs = chain(*map(_runs, inside), (run for run in _runs(outside) if run not in own))
        return next(filter(self.understands, filter(None, runs)), "".join(inside[-1:]))

    def disagree(self, note: str, other: str) -> bool:
        """Whether two units or zones that are stated for one column would read it differently."""
        if not (note and self.understands(note) and self.understands(other)):
            return False
        if self.units is None:
            return zone_called(note) != zone_called(other)
        # "EUR" leaves room for "EUR/MWh".
        return self.units(note) != self.units(with_per(other, note)) and (
            "/" in note or "/" not in other
        )


def with_per(unit: str, heading: str) -> str:
    """A currency alone leaves the header to say what it is per."""
    return unit + "/" + heading.partition("/")[2] if "/" in heading and "/" not in unit else unit


def _runs(text: str) -> Iterator[str]:
    """Where a unit may stand, likeliest first: "Min. charge in watt hours" is not in minutes."""
    yield text.strip()
    yield from re.findall(r"\b\w\w?(?::\w\w?)+\b", text)
    found = words(text)
    found[:-1] = [word for word in found[:-1] if word not in _ALSO_WORDS]
    for end in range(len(found), 0, -1):
        yield from ("".join(found[start:end]) for start in range(max(end - 3, 0), end))
    yield from _GLUED_ON.findall("".join(found[-1:]))


@dataclass(frozen=True)
class Layout:
    """A kind of table."""

    name: str
    own_fields: Sequence[Field]
    needs: Sequence[Sequence[str]]
    """A table must have one field from each of these."""
    guess: Callable[[str], str | None] = lambda _: None
    """The field that a header of no known name seems to give."""

    @cached_property
    def fields(self) -> dict[str, Field]:
        """With those for dates and zones that stand apart from their times."""
        abroad = "dato, fecha, data, jour, tag, delivery date, delivery day, 日期"
        fields = {
            "date": Field("date", "day, datum, service date", is_time=True, guesses=abroad),
            "timezone": Field("timezone", "tz"),
        }
        for field in self.own_fields:
            fields[field.name] = field
            if field.is_time:
                name, names = f"{field.name}_date", _names(field)
                aliases = ", ".join(f"{each} date" for each in names)
                guesses = _spelled(_FOR_DATES_ABROAD, [*names, *_split(field.guesses)])
                fields[name] = Field(name, aliases, is_time=True, guesses=", ".join(guesses))
        return fields

    @cached_property
    def _by_key(self) -> dict[str, Field]:
        return {
            key(title): field
            for field in self.fields.values()
            for title in _spelled(_FOR_TIMES if field.is_time else ["{}"], _names(field))
        }

    @cached_property
    def _by_guess(self) -> dict[str, Field]:
        return {
            key(title): field
            for field in self.fields.values()
            for title in (
                _spelled(_FOR_TIMES_ABROAD, [*_names(field), *_split(field.guesses)])
                if field.is_time and not field.name.endswith("date")
                else _split(field.guesses)
            )
        } | self._by_key

    def recognise(self, title: str, *, guessing: bool = False) -> Field | None:
        """The field that a header names, with or without a unit or zone."""
        known = self._by_guess if guessing else self._by_key
        outside = brackets(title)[1]
        if field := known.get(key(outside)) or known.get(key(title)):
            return field
        found = re.sub(r"(?<=utc|gmt) \d\d?( \d\d)?\b", "", " ".join(words(outside))).split()
        for size in range(len(found) - 1, 0, -1) if len(found) <= _MOST_WORDS else ():
            for start in range(len(found) - size + 1):
                name = found[start : start + size]
                rest = [w for w in found[:start] + found[start + size :] if w not in _FILLERS]
                field = known.get(key("".join(name)))
                if field and rest and _is_all_note(field, rest, outside):
                    return field
        return self.fields.get(self.guess(title) or "") if guessing else None

    def column_map(self, entries: Sequence[str]) -> dict[str, str]:
        mapping = {}
        for entry in entries:
            parts = _MAPPING.fullmatch(entry)
            if not parts:
                raise InvalidInput.at("columns", f"write '{entry}' as field:Header")
            if parts[1] not in self.fields:
                nearest = difflib.get_close_matches(parts[1], self.fields, n=1, cutoff=0)[0]
                message = f"{self.name} have no field '{parts[1]}'; the nearest is '{nearest}'"
                raise InvalidInput.at("columns", message)
            mapping[parts[1]] = parts[2]
        return mapping


def _is_all_note(field: Field, rest: list[str], title: str) -> bool:
    """Whether the words beside a field's name say nothing but its unit or zone."""
    note = field.note_in(title)
    if field.unit_in:
        return bool(note) and set(rest) <= {*words(note), "per", "pro"} and field.understands(note)
    if field.is_time:
        return bool(note) and set(rest) <= {*words(note), "time"}
    return field.units is not None and (
        field.understands("".join(rest)) or (":" in note and words(note) == rest)
    )


def _split(titles: str) -> list[str]:
    return list(filter(None, titles.split(", ")))


def _spelled(patterns: Sequence[str], names: Sequence[str]) -> list[str]:
    return [pattern.format(name) for name in names for pattern in patterns]


def _names(field: Field) -> list[str]:
    return [field.name, *_split(field.aliases)]
