"""The site's own limits: who shares power with whom, how much there is, and when it is open."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo

from app.domain import limits
from app.domain.errors import InvalidInput, field_error
from app.domain.model import Identifier, Kilowatts, Model, Number
from app.domain.period import Period
from app.domain.time import Span, day_span, gaps_between, localize, merge_spans, utc
from app.domain.weekly import WeeklyRule

SITE = "the site"
SiteKilowatts = Annotated[Number, Field(ge=0, le=limits.POWER_KW * limits.CHARGERS)]

_DATE = re.compile(r"\d{4}-\d\d-\d\d")


class Cabinet(Model):
    """Outlets that share power."""

    id: Identifier
    power_kw: Kilowatts
    """The most that its outlets give together."""
    chargers: list[Identifier] = Field(min_length=1, max_length=limits.CHARGERS)


class OpeningHours(WeeklyRule):
    """A time in which the gates are open to cars."""


class WeeklyLimit(WeeklyRule):
    """A lower limit on the site's power, at the same hours each week."""

    limit_kw: SiteKilowatts


class DatedLimit(Period):
    """A lower limit on the site's power, once."""

    limit_kw: SiteKilowatts

    def spans(self, zone: ZoneInfo, within: Span) -> Iterator[Span]:
        start, end = max(self.span[0], within[0]), min(self.span[1], within[1])
        if start < end:
            yield start, end


def _weekly_or_dated(value: object) -> object:
    # Left to the union, one mistake would be reported against both kinds.
    if isinstance(value, WeeklyLimit | DatedLimit):
        return value
    if not isinstance(value, dict):
        raise ValueError("give an object with start, end and limit_kw")
    start = value.get("start")
    if not (isinstance(start, date) or _DATE.match(str(start))):
        return WeeklyLimit.model_validate(value)
    if value.get("days") is not None:
        raise ValueError("give days with times of day, such as 16:00, or dates without days")
    return DatedLimit.model_validate({k: v for k, v in value.items() if k != "days"})


def _in_local_time(limit: WeeklyLimit | DatedLimit, info: ValidationInfo) -> object:
    """By the time zone of the station that is being read, unless that was refused."""
    if isinstance(limit, WeeklyLimit) or not (zone := (info.data or {}).get("timezone")):
        return limit
    try:
        limit = localize(limit, ZoneInfo(zone))
    except InvalidInput as error:
        raise field_error(error.flaws[0].field or "", error.flaws[0].message) from None
    if limit.end <= limit.start:
        raise field_error("end", "must be after start")
    return limit


def _written_as_a_date(value: object) -> object:
    # Pydantic alone would read a number as a Unix time.
    if isinstance(value, date) or (isinstance(value, str) and _DATE.fullmatch(value)):
        return value
    raise ValueError("write a date, such as 2027-12-24")


def _in_known_years(day: date) -> date:
    if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
        raise ValueError(f"the year must be from {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    return day


SiteLimit = Annotated[
    WeeklyLimit | DatedLimit, BeforeValidator(_weekly_or_dated), AfterValidator(_in_local_time)
]
ClosedDate = Annotated[date, BeforeValidator(_written_as_a_date), AfterValidator(_in_known_years)]


@dataclass(frozen=True)
class PowerGroup:
    """Chargers with a limit on what they take together: the site, or a cabinet."""

    name: str
    """For sentences: "cabinet K1", or "the site"."""
    charger_ids: tuple[str, ...]
    usual_kw: float
    """Infinite for a site that is limited only at times."""
    lower: Sequence[SiteLimit] = ()
    efficiency: float = 1
    """The share of a car's draw from the grid that counts. A cabinet is rated at its outlets."""

    def limit(
        self, zone: ZoneInfo, within: Span
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """(times, kW): the limit from each time until the next. The first time is -inf.

        Right inside `within`. Where several limits apply, the lowest does.
        """
        cuts = [(span, each.limit_kw) for each in self.lower for span in each.spans(zone, within)]
        times = np.unique([-math.inf, *(edge for span, _ in cuts for edge in span)])
        kw = np.full(len(times), self.usual_kw, dtype=float)
        for span, limit_kw in cuts:
            during = slice(*times.searchsorted(span))
            kw[during] = np.minimum(kw[during], limit_kw)
        return times, kw


def outside_hours(hours: Sequence[OpeningHours], zone: ZoneInfo, within: Span) -> list[Span]:
    """With no hours, the gates are always open."""
    if not hours:
        return []
    return gaps_between((span for each in hours for span in each.spans(zone, within)), within)


def on_dates(dates: Sequence[date], zone: ZoneInfo, within: Span) -> list[Span]:
    """The parts of `within` that lie in these local days."""
    if not dates:
        return []
    first, last = (utc(minute).astimezone(zone).date() for minute in within)
    days = (day_span(day, zone) for day in dates if first <= day <= last)
    return merge_spans((max(start, within[0]), min(end, within[1])) for start, end in days)
