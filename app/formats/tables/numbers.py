"""Numbers as people write them, with either decimal mark and with units."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence

from app.formats.reading import DecimalMark
from app.formats.tables.sheet import Cell, Shown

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
_WITH_ANY_POINT = re.compile(r"-?\d{1,15}(?:\.\d+)?", re.ASCII).fullmatch
_WITH_POINT = re.compile(r"(?!-?[1-9]\d{0,2}\.\d{3}$)-?\d{1,15}(?:\.\d+)?", re.ASCII).fullmatch
"""Unlike 1.234, these cannot have grouped thousands."""
_TWO_POINTS = re.compile(r"\.[\d' ]+\.").search
_WITH_COMMA = re.compile(r"-?\d{1,15}(?:,\d+)?", re.ASCII).fullmatch
_TO_PYTHON = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}
_JOINERS = dict.fromkeys(map(ord, " .-·⋅*"))
_CLOCK = re.compile(
    r"([+-]?)(?:(\d{1,3}) ?d(?:ays?)?,? )?(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?"
)
_IN_PARTS = re.compile(
    r"(?P<sign>[+-]?)(?:pt?)?(?:(\d{1,3}) ?d(?:ays?|t)? ?)?"
    r"(?:(\d{1,3}) ?(?:h|hrs?|hours?|std)\.? ?)?"
    r"(?:(\d{1,4}) ?(?:m|mins?|minutes?|(?<=h\d\d)$)\.? ?)?(?:(\d{1,6}) ?(?:s|secs?|seconds?))?"
)


class UnclearDecimal(ValueError):
    """One `decimal` settles every such cell, so the first is enough to report."""


def units(factors: Mapping[str, float], spellings: Mapping[str, float]) -> Units:
    known = {name.casefold(): factor for name, factor in factors.items()} | {"": 1, **spellings}

    def factor_of(unit: str) -> float:
        if (factor := known.get(unit.casefold().translate(_JOINERS))) is None:
            raise ValueError(f"'{unit[:40]}' is not a unit of this field; use {', '.join(factors)}")
        return factor

    return factor_of


def _spelled(factor: float, spellings: str) -> dict[str, float]:
    return dict.fromkeys(spellings.split(), factor)


ENERGY = units(
    {"kWh": 1, "Wh": 1e-3, "MWh": 1e3},
    _spelled(1, "kwhr kwhrs kilowatthour kilowatthours kilowattstunden квтч 千瓦时 度")
    | _spelled(1e-3, "whr whrs watthour watthours wattstunden втч 瓦时")
    | _spelled(1e3, "mwhr mwhrs megawatthour megawatthours megawattstunden мвтч 兆瓦时"),
)
POWER = units(
    {"kW": 1, "W": 1e-3, "MW": 1e3},
    _spelled(1, "kilowatt kilowatts квт 千瓦")
    | _spelled(1e-3, "watt watts вт 瓦")
    | _spelled(1e3, "megawatt megawatts мвт 兆瓦"),
)
_PER_CENT = "percent percentage pct prozent procent"
PERCENT = units({"%": 1, "fraction": 100}, _spelled(1, _PER_CENT) | _spelled(100, "frac ratio"))
CHANCE = units({"%": 0.01, "fraction": 1}, _spelled(0.01, _PER_CENT) | _spelled(1, "frac ratio"))
MINUTES = units(
    {"min": 1, "h": 60, "s": 1 / 60},
    _spelled(1, "mins minute minutes minuten minuter minutos minuti мин 分 分钟")
    | _spelled(60, "hr hrs hour hours std stunde stunden heure heures hora horas uur timmar 小时")
    | _spelled(1 / 60, "sec secs second seconds sek sekunden secondes segundos сек 秒")
    | _spelled(1 / 60_000, "ms millis millisecond milliseconds")
    | _spelled(24 * 60, "days tage")
    | _spelled(1, "hh:mm:ss h:mm:ss hh:mm h:mm mm:ss m:ss h:m:s h:m"),
)


def decimal_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """The mark that some of the cells prove and none contradicts."""
    proved: set[DecimalMark] = set()
    texts = [cell for cell in cells if isinstance(cell, str)]
    # Only a comma, or several points in one number, can contradict a decimal point.
    joined = "\n".join(texts)
    one_way = joined.isascii() and "," not in joined and not _TWO_POINTS(joined)
    for cell in texts if one_way else set(texts):
        if proved and one_way:
            break
        if number := _NUMBER.fullmatch(_plain(cell)):
            marks = _marks_that_fit(number["digits"])
            proved.update(marks if len(marks) == 1 else ())
    return proved.pop() if len(proved) == 1 else None


def plain_numbers(cells: Sequence[Cell], mark: DecimalMark | None) -> list[float | None]:
    """Quickly, those that have no unit and no grouping. The others are None."""
    if mark == "comma":
        return [
            float(cell.replace(",", ".")) if type(cell) is str and _WITH_COMMA(cell) else None
            for cell in cells
        ]
    fits = _WITH_POINT if mark is None else _WITH_ANY_POINT
    return [
        float(cell) if type(cell) is float or (type(cell) is str and fits(cell)) else None
        for cell in cells
    ]


def read_number(cell: Cell, mark: DecimalMark | None) -> tuple[float, str]:
    """The number, and the unit beside it. `mark` settles a number that can be read both ways."""
    if not isinstance(cell, str):
        return float(cell), cell.unit if isinstance(cell, Shown) else ""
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


def clock_minutes(cell: Cell, unit: str) -> float | None:
    """A length of time in several parts: 1:30, 1:30:00, 1 h 30 min or PT1H30M."""
    text = cell.lower() if isinstance(cell, str) else ""
    found = _CLOCK.fullmatch(text) or _IN_PARTS.fullmatch(text)
    if not found or not any(found.groups()[1:]):
        return None
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    if text.count(":") == 1 and unit.lower() in ("mm:ss", "m:ss"):
        hours, minutes, seconds = 0, hours, minutes
    length = (days * 24 + hours) * 60 + minutes + seconds / 60
    return -length if found[1] == "-" else length


def _marks_that_fit(digits: str) -> list[DecimalMark]:
    return [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]


def _plain(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
