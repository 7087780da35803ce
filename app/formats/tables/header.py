"""Which row is the header, and which field each column holds."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC
from typing import NamedTuple

from app.domain.errors import Flaw
from app.formats.reading import listed
from app.formats.tables.layout import Layout
from app.formats.tables.sheet import SheetRow, as_text
from app.formats.tables.words import key
from app.formats.times.zones import zone_called

_STATED_UNIT = re.compile(r"(.*?)\s*\[([^\[\]]*)\]", re.DOTALL)
_DATA = re.compile(r"\d+[-/.:]\d")
_LONGEST_TITLE = 200


class Column(NamedTuple):
    position: int
    title: str
    note: str
    """The unit or zone that the header or the column map gives."""


class Header:
    """One row, tried as the header."""

    def __init__(
        self, row: SheetRow, layout: Layout, mapping: Mapping[str, str], incomplete: bool = False
    ) -> None:
        """`incomplete`: its cells show that the columns of known names are not enough."""
        self.row = row
        self.titles = [as_text(cell)[:_LONGEST_TITLE] for cell in row.cells]
        self._layout = layout
        self._found = {name: self._mapped(name, to) for name, to in mapping.items() if to}
        self._mapping = mapping
        self._recognise(guessing=False)
        if (self.unmet_needs or incomplete) and not any(map(_DATA.match, self.titles)):
            certain = dict(self._found)
            self._recognise(guessing=True)
            self._found = certain if self.unmet_needs else self._found
        for name in self._found:
            self._settle(name)

    def _settle(self, name: str) -> None:
        """A field's own name outranks its aliases, and UTC another clock, which may repeat."""
        self.prefer(name, lambda column: key(column.title) == key(name))
        if self._layout.fields[name].is_time and all(each.note for each in self._found[name]):
            self.prefer(name, lambda column: zone_called(column.note) == UTC)

    @property
    def columns(self) -> dict[str, Column]:
        return {name: columns[0] for name, columns in self._found.items() if columns}

    def prefer(self, name: str, is_better: Callable[[Column], bool]) -> None:
        """Narrow the columns that each give this field, if any is better."""
        if better := list(filter(is_better, self._found.get(name, []))):
            self._found[name] = better

    def _recognise(self, *, guessing: bool) -> None:
        taken = {column.position for columns in self._found.values() for column in columns}
        settled = {*self._mapping, *self._found}
        for position, title in enumerate(self.titles):
            if title and position not in taken and not _DATA.match(title):
                field = self._layout.recognise(title, guessing=guessing)
                if field and field.name not in settled:
                    column = Column(position, title, field.note_in(title))
                    self._found.setdefault(field.name, []).append(column)

    def _mapped(self, name: str, target: str) -> list[Column]:
        stated = _STATED_UNIT.fullmatch(target)
        for wanted, unit in [(target, None), *([(stated[1], stated[2])] if stated else [])]:
            places = [n for n, title in enumerate(self.titles) if title == wanted] or [
                n for n, title in enumerate(self.titles) if key(title) == key(wanted) != ""
            ]
            if places:
                note_in = self._layout.fields[name].note_in
                return [Column(n, self.titles[n], unit or note_in(self.titles[n])) for n in places]
        return []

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
