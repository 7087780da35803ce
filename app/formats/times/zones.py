"""The zone that a header or a cell names."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

from app.domain.zones import zone_named
from app.formats.tables.words import brackets, key, words

LOCAL = frozenset({"local", "localtime", "lokal", "ortszeit", "lokalzeit", "locale", "lt"})

_EUROPEAN = {
    "Europe/Brussels": "cet cest cetcest mez mesz mezmesz centraleuropean dk",
    "Europe/Helsinki": "eet eest eeteest easterneuropean",
    "Europe/Lisbon": "wet west wetwest westerneuropean",
    "Europe/London": "bst gmtbst uk",
}
_ELSEWHERE = {
    "America/New_York": "est edt estedt et ept eastern",
    "America/Chicago": "cst cdt cstcdt ct cpt central",
    "America/Denver": "mst mdt mstmdt mt mpt mountain",
    "America/Los_Angeles": "pst pdt pstpdt pt ppt pacific",
    "America/Anchorage": "akst akdt",
    "Pacific/Honolulu": "hst",
    "Australia/Sydney": "aest aedt aestaedt aet",
    "Australia/Adelaide": "acst acdt",
    "Australia/Brisbane": "nem",
    "Australia/Perth": "awst",
    "Pacific/Auckland": "nzst nzdt nzt",
    "Asia/Tokyo": "jst",
    "Asia/Seoul": "kst",
    "Asia/Shanghai": "北京时间",
    "Asia/Hong_Kong": "hkt",
    "Asia/Singapore": "sgt",
    "Africa/Johannesburg": "sast",
    "Europe/Moscow": "msk",
}
_REGIONS = {
    name: zone for zone, names in (_EUROPEAN | _ELSEWHERE).items() for name in names.split()
}
_ALSO_WORDS = {"est", "et", "ct", "mt", "pt", "lt", "wet", "west", "nem", "z"}
"""Outside brackets these are zones only in capitals, and after another word."""
_ONLY_WITH_TIME = {"eastern", "central", "mountain", "pacific"}
_OFFSET = re.compile(r"(?:utc|gmt|z|zulu)?(?:([+-])(\d\d?):?([0-5]\d)?)?")
_SPELLED_OUT = re.compile(
    r"(?i:(?:utc|gmt) ?[+−-] ?\d\d?(?::?\d\d)?)|(?<= )[+-]\d\d:?\d\d$"
    r"|[A-Z][a-z]+(?:/[A-Z][A-Za-z_-]+)+"
)


def zone_called(name: str, station: tzinfo | None = None) -> tzinfo | None:
    """An abbreviation names its region's clock. Of regions that share one, the station's wins."""
    plain = name.lower().replace(" ", "").replace("−", "-").removesuffix("time")
    if fixed := offset_called(plain):
        return fixed
    if station and (key(name) in LOCAL or plain in _abbreviations(station)):
        return station
    return zone_named(_REGIONS.get(key(plain), name))


def fixed_reading(name: str, station: tzinfo) -> tzinfo | None:
    """The offset that a name such as EST strictly means, though people write it all year."""
    region = zone_called(name, station)
    return _abbreviations(region).get(name.lower()) if region else None


def seasonal_reading(name: str, station: tzinfo) -> tzinfo | None:
    """The station's clock, if for part of the year it has this name, as London's has GMT."""
    return station if name.lower() in _abbreviations(station) else None


def is_european(name: str) -> bool:
    return _REGIONS.get(key(name)) in _EUROPEAN


def is_zone(note: str) -> bool:
    return key(note) in LOCAL or zone_called(note) is not None


def zone_in(title: str) -> str:
    """The name of a zone, wherever it stands in a header."""
    inside, outside = brackets(title)
    if whole := next(filter(is_zone, inside), ""):
        return whole
    if spelled := next(filter(is_zone, _SPELLED_OUT.findall(title)), ""):
        return spelled
    for part in (*inside, outside):
        found = words(part)
        names = [word for n, word in enumerate(found) if _names_a_zone(found, n, part)]
        if names:
            return "/".join(names) if is_zone("/".join(names)) else names[-1]
    last = re.split(r"[\s_,]+", title)[1:][-1:]
    return next(filter(zone_named, last), "")


def _names_a_zone(found: list[str], index: int, text: str) -> bool:
    word = found[index]
    if word in _ONLY_WITH_TIME:
        return found[index + 1 : index + 2] == ["time"]
    if word in _ALSO_WORDS:
        return index > 0 and (word.upper() in text or text.endswith(f"_{word}"))
    return word in _REGIONS or word in LOCAL or word in ("utc", "gmt", "zulu")


@lru_cache(maxsize=64)
def offset_called(text: str) -> timezone | None:
    parts = _OFFSET.fullmatch(text)
    if not text or not parts or int(parts[2] or 0) > 14:
        return None
    size = timedelta(hours=int(parts[2] or 0), minutes=int(parts[3] or 0))
    return timezone(-size if parts[1] == "-" else size)


def _abbreviations(zone: tzinfo) -> dict[str, timezone]:
    seasons = [datetime(2026, month, 15, tzinfo=UTC).astimezone(zone) for month in (1, 7)]
    names = {(each.tzname() or "").lower(): each.utcoffset() or timedelta() for each in seasons}
    if isinstance(zone, ZoneInfo) and "cet" in names:
        names |= {"mez": names["cet"], "mesz": timedelta(hours=2)}
    return {name: timezone(offset) for name, offset in names.items()}
