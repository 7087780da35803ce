"""Days of the week and months as people write them: Mon-Fri, weekends, Sa+So, Oct to Mar."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from app.formats.times.spellings import MONTHS

_DAYS = (
    "mondays montags lundi maandag lunes mandag måndag",
    "tuesdays dienstags mardi dinsdag martes tirsdag tisdag",
    "wednesdays weds mittwochs mercredi woensdag miércoles onsdag",
    "thursdays donnerstags jeudi donderdag jueves torsdag",
    "fridays freitags vendredi vrijdag viernes fredag",
    "saturdays samstags samedi zaterdag sábado lørdag lördag",
    "sundays sonntags dimanche zondag domingo søndag söndag",
)
# Short forms that two languages share, as the commoner reads them.
_SHORT_DAYS = {"m": [0], "ma": [0], "di": [1], "w": [2], "do": [3], "f": [4]}
_EVERY = "all every always any * alle"
_GROUPS_OF_DAYS = _SHORT_DAYS | {
    name: list(days)
    for names, days in (
        (f"{_EVERY} daily everyday alldays allweek täglich dagelijks quotidien", range(7)),
        ("weekday weekdays workday workdays workingdays businessdays wochentags", range(5)),
        ("weekend weekends wochenende", range(5, 7)),
    )
    for name in names.split()
}
_GROUPS_OF_MONTHS = {name: list(range(12)) for name in (*_EVERY.split(), "allyear")}
_THROUGH = re.compile(r" ?(?:[-–—−~]|\.\.+|\b(?:to|through|thru|until|bis|à|au|t/m)\b) ?")
_AND = re.compile(r"(?:[\s,;/+&|]|\b(?:and|und|et|en)\b)+")


def days_in(text: str) -> list[int]:
    """Monday is 0. Raises ValueError for anything else."""
    if days := _places(text, _DAYS, _GROUPS_OF_DAYS):
        return days
    raise ValueError(f"'{text[:40]}' names no days; write them like Mon-Fri, Sat+Sun or daily")


def months_in(text: str) -> list[int]:
    """January is 1. Raises ValueError for anything else."""
    numbered = [f"{names} {n} {n:02}" for n, names in enumerate(MONTHS, 1)]
    if months := _places(text, numbered, _GROUPS_OF_MONTHS):
        return [month + 1 for month in months]
    raise ValueError(f"'{text[:40]}' names no months; write them like Oct-Mar")


def _places(text: str, names: Sequence[str], groups: Mapping[str, list[int]]) -> list[int]:
    """None at all, if any part is not understood. A range may run past the last place."""
    text = " ".join(unicodedata.normalize("NFKC", text[:200]).lower().split())
    if whole := groups.get(re.sub("[ -]", "", text)):
        return whole

    def named(word: str) -> list[int]:
        word = word.rstrip(".")
        start = f" {word} " if word.isdecimal() or len(word) < 2 else f" {word}"
        found = [place for place, each in enumerate(names) if start in f" {each} "]
        return groups.get(word) or (found if len(found) == 1 else [])

    places: set[int] = set()
    for part in filter(None, _AND.split(_THROUGH.sub("-", text))):
        ends = [named(word) for word in part.split("-")]
        if not all(ends):
            return []
        if len(ends) == 2:
            first, last = ends[0][0], ends[1][-1]
            ends = [[(first + n) % len(names) for n in range((last - first) % len(names) + 1)]]
        places.update(*ends)
    return sorted(places)
