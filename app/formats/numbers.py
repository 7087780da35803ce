"""Numbers as people write them, with either decimal mark and with units."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping

from app.formats.grid import Cell, Percentage
from app.formats.reading import DecimalMark

Units = Callable[[str], float]
"""The factor from a unit, or from none, to a field's own. Raises ValueError if it is unknown."""

_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?P<symbol>[€$£¥]?) ?(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?)"
    r"(?P<exponent>[eE][+-]?\d{1,3})? ?(?P<unit>[^\d.,+-]\D*)?",
    re.ASCII,
)
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d+)?"),
    "comma": re.compile(r"(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+)?"),
}
_TO_PYTHON = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}
_CLOCK = re.compile(r"([+-]?)(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")


class UnclearDecimal(ValueError):
    """One `decimal` settles every such cell, so the first is enough to report."""


def units(factors: Mapping[str, float]) -> Units:
    known = {name.casefold(): factor for name, factor in factors.items()}

    def factor_of(unit: str) -> float:
        if unit and unit.casefold().rstrip(".") not in known:
            raise ValueError(f"'{unit[:40]}' is not a unit of this field; use {', '.join(factors)}")
        return known.get(unit.casefold().rstrip("."), 1)

    return factor_of


ENERGY = units({"kWh": 1, "Wh": 1e-3, "MWh": 1e3})
POWER = units({"kW": 1, "W": 1e-3, "MW": 1e3})
PERCENT = units({"%": 1, "percent": 1, "pct": 1, "fraction": 100})
CHANCE = units({"%": 0.01, "percent": 0.01, "pct": 0.01, "fraction": 1})
MINUTES = units(
    dict.fromkeys(("min", "mins", "minute", "minutes"), 1.0)
    | dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 60.0)
    | dict.fromkeys(("s", "sec", "seconds"), 1 / 60)
)


def decimal_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """The mark that some of the cells prove and none contradicts."""
    proved: set[DecimalMark] = set()
    for cell in set(cells):
        if isinstance(cell, str) and (number := _NUMBER.fullmatch(_plain(cell))):
            marks = _marks_that_fit(number["digits"])
            proved.update(marks if len(marks) == 1 else ())
    return proved.pop() if len(proved) == 1 else None


def read_number(cell: Cell, mark: DecimalMark | None) -> tuple[float, str]:
    """The number, and the unit beside it. `mark` settles a number that can be read both ways."""
    if not isinstance(cell, str):
        return float(cell), "%" if isinstance(cell, Percentage) else ""
    number = _NUMBER.fullmatch(_plain(cell))
    marks = _marks_that_fit(number["digits"]) if number else []
    if not number or not marks:
        raise ValueError(f"'{cell[:40]}' is not a number")
    values = {
        each: float(number["sign"] + number["digits"].translate(_TO_PYTHON[each]) + exponent)
        for exponent in [number["exponent"] or ""]
        for each in marks
    }
    if len(set(values.values())) == 1:
        mark = marks[0]
    elif mark is None:
        raise UnclearDecimal(
            f"'{cell}' may be {values['point']:g} or {values['comma']:g}; "
            "give decimal=point for the first or decimal=comma for the second"
        )
    if not math.isfinite(values[mark]):
        raise ValueError(f"'{cell[:40]}' is too large")
    return values[mark], number["symbol"] + (number["unit"] or "").strip()


def clock_minutes(cell: Cell) -> float | None:
    """A length of time that is written h:mm or h:mm:ss."""
    clock = _CLOCK.fullmatch(cell) if isinstance(cell, str) else None
    if not clock:
        return None
    length = int(clock[2]) * 60 + int(clock[3]) + int(clock[4] or 0) / 60
    return -length if clock[1] == "-" else length


def _marks_that_fit(digits: str) -> list[DecimalMark]:
    return [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]


def _plain(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
