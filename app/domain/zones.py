"""Time zones by the names that files use."""

from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

_iana_names = cache(available_timezones)


def zone_named(name: str) -> ZoneInfo | None:
    """By its IANA name or its Windows name."""
    known = WINDOWS_TO_OLSON.get(name, name)
    return ZoneInfo(known) if known in _iana_names() and known != "localtime" else None
