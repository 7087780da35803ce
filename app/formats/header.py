"""Which row is the header, and which field each column holds."""

import difflib
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from app.domain.errors import Flaw, InvalidInput
from app.formats.grid import Row, as_text
from app.formats.numbers import Units
from app.formats.reading import listed
from app.formats.times import zone_called

_NOTE = re.compile(r"(.*?)\s*[(\[（【]([^()\[\]（）【】]*)[)\]）】]\s*\*?", re.DOTALL)
_MAPPING = re.compile(r"\s*(\w+)\s*[:=]\s*(.*?)\s*", re.DOTALL)
_STATED_UNIT = re.compile(r"(.*?)\s*\[([^\[\]]*)\]", re.DOTALL)
_WORD_BREAK = re.compile(r"[\s_,]+(?:in[\s_])?")
_LONGEST_TITLE = 200


@dataclass(frozen=True)
class Field:
    name: str
    aliases: str = ""
    """Other headers that mean the same, between commas."""
    units: Units | None = None
    """Of a number."""
    is_time: bool = False

    def understands(self, note: str) -> bool:
        """Whether the end of a header is a unit or a zone of this field."""
        if self.units is None:
            return self.is_time and (note.lower() == "local" or zone_called(note) is not None)
        try:
            self.units(note)
        except ValueError:
            return False
        return True

    def disagree(self, note: str, other: str) -> bool:
        """Whether two units or zones that are stated for one column would read it differently."""
        meaning = self.units or zone_called
        both = note and self.understands(note) and self.understands(other)
        return bool(both) and meaning(note) != meaning(other)


class Column(NamedTuple):
    position: int
    title: str
    note: str
    """The unit or zone that the header or the column map gives."""


@dataclass(frozen=True)
class Layout:
    """A kind of table."""

    name: str
    own_fields: Sequence[Field]
    needs: Sequence[Sequence[str]]
    """A table must have one field from each of these."""

    @cached_property
    def fields(self) -> dict[str, Field]:
        """With those for dates that stand apart from their times."""
        fields = {"date": Field("date", "day, datum, service date", is_time=True)}
        for field in self.own_fields:
            fields[field.name] = field
            if field.is_time:
                aliases = ", ".join(f"{name} date" for name in _names(field))
                fields[f"{field.name}_date"] = Field(f"{field.name}_date", aliases, is_time=True)
        return fields

    @cached_property
    def _by_key(self) -> dict[str, Field]:
        return {
            key(name + ending): field
            for field in self.fields.values()
            for name in _names(field)
            for ending in (("", "time", "datetime") if field.is_time else ("",))
        }

    def recognise(self, title: str) -> tuple[Field, str] | None:
        """The field that a header names, and its unit or zone."""
        title = title[:_LONGEST_TITLE]
        noted = _NOTE.fullmatch(title)
        if noted and (field := self._by_key.get(key(noted[1]))):
            return field, noted[2].strip()
        if field := self._by_key.get(key(title)):
            return field, "%" if title.endswith("%") else ""
        for gap in _WORD_BREAK.finditer(title):
            field, note = self._by_key.get(key(title[: gap.start()])), title[gap.end() :]
            if field and field.understands(note):
                return field, note
        return None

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


def key(title: str) -> str:
    """A header without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", title).casefold())


def _names(field: Field) -> list[str]:
    return [field.name, *filter(None, field.aliases.split(", "))]


class Header:
    """One row, tried as the header."""

    def __init__(self, row: Row, layout: Layout, mapping: Mapping[str, str]) -> None:
        self.row = row
        self.titles = [as_text(cell)[:_LONGEST_TITLE] for cell in row.cells]
        self._layout = layout
        self._found = {name: self._mapped(name, to) for name, to in mapping.items() if to}
        self._mapping = mapping
        taken = {column.position for columns in self._found.values() for column in columns}
        for position, title in enumerate(self.titles):
            known = layout.recognise(title) if title and position not in taken else None
            if known and known[0].name not in mapping:
                self._found.setdefault(known[0].name, []).append(Column(position, title, known[1]))
        for name, columns in self._found.items():
            # A field's own name outranks its aliases.
            columns[:] = [each for each in columns if key(each.title) == key(name)] or columns
        self.columns = {name: columns[0] for name, columns in self._found.items() if columns}

    def _mapped(self, name: str, target: str) -> list[Column]:
        stated = _STATED_UNIT.fullmatch(target)
        for wanted, unit in [(target, None), *([(stated[1], stated[2])] if stated else [])]:
            places = [n for n, title in enumerate(self.titles) if title == wanted] or [
                n for n, title in enumerate(self.titles) if key(title) == key(wanted) != ""
            ]
            if places:
                return [
                    Column(n, self.titles[n], unit or self._note(name, self.titles[n]))
                    for n in places
                ]
        return []

    def _note(self, name: str, title: str) -> str:
        if noted := _NOTE.fullmatch(title):
            return noted[2].strip()
        endings = (title[gap.end() :] for gap in _WORD_BREAK.finditer(title))
        return next(filter(self._layout.fields[name].understands, endings), "")

    @property
    def unmet_needs(self) -> list[Sequence[str]]:
        present = {name.removesuffix("_date") for name in self.columns}
        return [need for need in self._layout.needs if present.isdisjoint(need)]

    @property
    def rank(self) -> tuple[int, int, int]:
        """Higher for the likelier header. Where no field is known, the widest row is."""
        width = 0 if self.columns else sum(map(bool, self.titles))
        return -len(self.unmet_needs), len(self.columns), width

    def flaws(self) -> Iterator[Flaw]:
        row, headers = self.row.number, listed(filter(None, self.titles), 30)
        for name, columns in self._found.items():
            if not columns:
                message = f"no column is headed '{self._mapping[name]}'; the headers are {headers}"
                yield Flaw(message, "columns", row)
            elif len(columns) > 1:
                titles = " and ".join(f"'{column.title}'" for column in columns[:5])
                cure = f"remove one, or choose with columns={name}:{columns[0].title}"
                yield Flaw(f"{titles} each give {name}; {cure}", "columns", row)
        for need in self.unmet_needs:
            if self._mapping.keys().isdisjoint(need) or not all(self._mapping.values()):
                wanted = " or ".join(name for name in need if name not in ("date", "period"))
                yield Flaw(
                    f"{self._layout.name} need a column {wanted}, but the headers are {headers}; "
                    f"rename one, or map it with columns={need[0]}:HEADER",
                    "columns",
                    row,
                )
