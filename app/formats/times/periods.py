"""Times that are clear only beside their neighbours, rewritten so that each stands alone."""

import re
import unicodedata
from collections.abc import Sequence

from app.formats.tables.sheet import Cell, as_text

_BREAKS = (" - ", " – ", "–", "—", " to ", " until ", " bis ", " à ", "~")
_TWELVE_HOURS = re.compile(
    r"(?P<date>.*[ T]|)(?P<hour>0?[1-9]|1[0-2])(?P<rest>(?:[:.][0-5]\d){0,2})"
    r" ?(?:(?P<half>[ap])\.?m\.?)?",
    re.IGNORECASE,
)
_ZONE_AFTER_CLOCK = re.compile(
    r"[\d:.]+(?: ?[ap]\.?m\.?)? ?(\(?(?![ap]m|uhr)(?:[a-z]{3,4}|z)(?:[+-][\d:]+)?\)?)",
    re.IGNORECASE,
)
_ENDS_IN_A_CLOCK = re.compile(r".*(?:\d:\d\d|[ap]\.?m\.?)", re.IGNORECASE)


def halves(period: str) -> tuple[str, str]:
    """The start and the end. A zone after the end holds for both, and "9 - 11" is in hours."""
    period = period if period.isascii() else _plain(period)
    for each in _BREAKS:
        if each in period:
            break
    else:
        each = "-" if period.count("-") == 1 else "/" if period.count("/") == 1 else "\0"
    first, _, last = period.partition(each)
    first, last = first.strip(), last.strip()
    if len(last) < 3 and len(first) < 3 and first.isdecimal() and last.isdecimal():
        return f"{first}:00", f"{last}:00"
    if (zone := _ZONE_AFTER_CLOCK.fullmatch(last)) and _ENDS_IN_A_CLOCK.fullmatch(first):
        first, last = sharing_half(first, last[: zone.start(1)].strip())
        return f"{first} {zone[1]}", f"{last} {zone[1]}"
    return first, last


def sharing_half(start: str, end: str) -> tuple[str, str]:
    """Where one of the two has am or pm, the other gets that which makes the period shortest."""
    first, last = (_TWELVE_HOURS.fullmatch(_plain(each)) for each in (start, end))
    if not first or not last or bool(first["half"]) == bool(last["half"]):
        return start, end
    if last["date"] not in ("", first["date"]):
        return start, end
    stated = (first["half"] or last["half"]).lower()
    rising = _on_the_dial(first) < _on_the_dial(last)
    half = stated if rising else "a" if stated == "p" else "p"
    return (start, f"{end} {half}m") if first["half"] else (f"{start} {half}m", end)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())


def _on_the_dial(clock: re.Match[str]) -> tuple[int, str]:
    return int(clock["hour"]) % 12, clock["rest"].replace(".", ":").ljust(1, ":").ljust(3, "0")


def hours_as_clocks(cells: list[Cell], *, mark_ends: bool) -> list[Cell]:
    """A column of whole hours. As starts they must include 0, since 1 may be the first hour."""
    if len(as_text(cells[0])) > 2:
        return cells
    texts = list(map(as_text, cells))
    hours = {int(text) if text.isdecimal() and len(text) < 3 else 99 for text in texts if text}
    if hours and max(hours) <= 24 and (mark_ends or (0 in hours and 24 not in hours)):
        return [text and f"{text}:00" for text in texts]
    return cells


def with_leading_zeros(cells: Sequence[Cell]) -> Sequence[Cell]:
    """A spreadsheet drops them, and beside 53000 the number 1500 is a quarter past midnight."""
    digits = [text for text in map(as_text, cells) if text.isdecimal()]
    if not any(len(text) in (5, 6) for text in digits) or any(
        text[0] == "0" != text for text in digits
    ):
        return cells
    return [
        text.zfill(6) if (text := as_text(cell)).isdecimal() and len(text) < 5 else cell
        for cell in cells
    ]
