"""What every reader takes besides the bytes, and what it gives back."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, Generic, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, field_validator

from app.domain.errors import Flaw, InvalidInput
from app.domain.model import Model, Name
from app.domain.period import Period
from app.domain.zones import zone_named

FILE_BYTES = 50_000_000
UNPACKED_BYTES = 200_000_000
ROWS = 400_000
CELLS = 8_000_000
FLAWS = 1_000
"""Listed in one refusal."""

DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]

T = TypeVar("T")
_ITEM_FIELD = re.compile(r"\w+\[(\d+)\]\.?(\w*)")


class _Options(BaseModel):
    """Each settles something that a file may leave open."""

    model_config = ConfigDict(allow_inf_nan=False, use_attribute_docstrings=True, frozen=True)


class TableOptions(_Options):
    charset: Name | None = None
    """The encoding of a text file with no byte-order mark, such as cp1252 or gb18030."""
    sheet: Name | None = None
    """The sheet of a workbook."""
    columns: list[Name] = Field(default=[], max_length=50)
    """Each is `field:Header`, `field:Header [unit]`, or `field:` to leave the field out."""
    date_order: DateOrder | None = None
    """How to read 03/04/2027."""
    decimal: DecimalMark | None = None
    """How to read 1,234 and 1.234."""
    timezone: Name | None = None
    """The clock of a table's times that have no offset, if it is not the station's."""

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        if name is not None and zone_named(name) is None:
            raise ValueError("use an IANA name, such as UTC or Europe/Berlin")
        return name


class TariffOptions(_Options):
    series: Name | None = None
    """One of the series in a price file, or the label of one tariff in a URDB file."""
    exchange_rate: Annotated[float, Field(gt=0, le=1e6)] | None = None
    """What one unit of the file's currency is worth in the station's."""


class UrdbOptions(TariffOptions):
    demand_charges: bool = False
    """Read a URDB file's demand charges too."""


class PriceOptions(TariffOptions, TableOptions):
    area: Name | None = None
    """One of the areas in a price file."""


class ReadOptions(Model, PriceOptions, UrdbOptions):
    """The options of every kind of file."""


class FileReport(Model):
    """What was read from a file."""

    format: str
    rows: int
    """The rows, prices, events or bands that were taken."""
    start: datetime | None = None
    end: datetime | None = None
    gaps: list[Period] = []
    """The times from `start` to `end` for which a price file has no price."""
    charset: str | None = None
    sheet: str | None = None
    columns: dict[str, str] = {}
    """The header that each field was read from."""
    area: str | None = None
    series: str | None = None
    weekly: bool = Field(default=False, exclude_if=lambda weekly: not weekly)
    """The table has no dates, and was read as weekly blocks or as the tariff's bands."""
    warnings: list[str] = []


@dataclass(frozen=True)
class Reading(Generic[T]):
    value: T
    report: FileReport
    rows: Sequence[int] = field(default=())
    """The file's row for each item of `value`."""

    def locate(self, error: InvalidInput) -> InvalidInput:
        """A later refusal of `value`, with the row and column for a path like bookings[2].curve."""
        return InvalidInput(*map(self._located, error.flaws))

    def _located(self, flaw: Flaw) -> Flaw:
        path = _ITEM_FIELD.match(flaw.field or "")
        if not path or int(path[1]) >= len(self.rows):
            return flaw
        column = self.report.columns.get(path[2], path[2])
        return Flaw(flaw.message, path[2] or None, self.rows[int(path[1])], column or None)


def unreadable(message: str, row: int | None = None) -> InvalidInput:
    """The refusal of a file as a whole."""
    return InvalidInput(Flaw(message, row=row))


def refuse_by_row(flaws: Iterable[Flaw]) -> None:
    """Raise if there is any flaw, with the flaws in the file's order."""
    ordered = sorted(dict.fromkeys(flaws), key=lambda flaw: flaw.row or 0)
    if len(ordered) > FLAWS:
        ordered[FLAWS:] = [Flaw(f"{len(ordered) - FLAWS:,} more flaws follow these")]
    if ordered:
        raise InvalidInput(*ordered)


def listed(items: Iterable[object], most: int = 12) -> str:
    names = [str(item)[:80] for item in items]
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def rows_named(rows: Sequence[int]) -> str:
    return f"row{'s' if len(rows) > 1 else ''} {listed(rows, 5)}"
