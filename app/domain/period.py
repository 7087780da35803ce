"""A dated stretch of time."""

from collections.abc import Iterator, Sequence

from app.domain.errors import Flaw, field_path
from app.domain.model import Instant, Model
from app.domain.time import Span, minutes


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
