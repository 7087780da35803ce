"""A dated stretch of time."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.errors import Flaw, InvalidInput, field_path
from app.domain.model import Instant, Model
from app.domain.time import DAY, Span, localize, minutes


class Period(Model):
    """Half-open: it includes its start and not its end."""

    start: Instant
    end: Instant

    @property
    def span(self) -> Span:
        return minutes(self.start), minutes(self.end)


def backward_periods(periods: Sequence[Period], *path: str | int) -> Iterator[Flaw]:
    """Not a validator, because a time without an offset has no order until it is localized."""
    for index, period in enumerate(periods):
        if period.end <= period.start:
            yield Flaw("must be after start", field_path(*path, index, "end"))


def span_asked_for(start: datetime | None, end: datetime | None, zone: ZoneInfo) -> Span:
    """From the `start` and `end` of a query."""
    if start is None or end is None:
        raise InvalidInput.at("end" if start else "start", "give start and end together")
    span = minutes(localize(start, zone, "start")), minutes(localize(end, zone, "end"))
    if not 0 < span[1] - span[0] <= limits.QUERY_DAYS * DAY:
        raise InvalidInput.at("end", f"must be after start, by {limits.QUERY_DAYS} days at most")
    return span
