"""A planning problem that stands alone, with no stored station behind it."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field

from app.domain import limits
from app.domain.booking import Booking
from app.domain.calendar import Calendar, resolve_calendars
from app.domain.errors import Flaw, field_path, refuse
from app.domain.model import Identifier, Instant, Model, Name, Seed, TimeLimit, Whole
from app.domain.past_arrival import PastArrival, resolve_arrivals
from app.domain.station import Method, Station
from app.domain.tariff import Price, resolve_prices
from app.domain.time import localize
from app.domain.yard.stays import PastStay

_Count = Annotated[Whole, Field(ge=1, le=limits.SCENARIOS)]
Scenarios = Annotated[list[dict[Name, Instant]], Field(min_length=1, max_length=limits.SCENARIOS)]


class Sampling(Model):
    """Where `saa` and `ksaa` get their scenarios."""

    seed: Seed = 0
    scenario_count: _Count = 100
    cluster_count: _Count | None = None
    """A fifth of the scenarios if absent."""
    cluster_weights: Literal["size", "equal"] = "size"
    scenarios: Scenarios | None = None
    """The caller's own: for each scenario, the arrival of each booking by its reference."""

    @property
    def count(self) -> int:
        return len(self.scenarios) if self.scenarios else self.scenario_count

    @property
    def centres(self) -> int:
        return self.cluster_count or max(1, self.count // 5)


class Problem(Sampling):
    station: Station
    calendars: dict[Identifier, Calendar] = {}
    prices: list[Price] = Field(default=[], max_length=limits.PRICES)
    bookings: list[Booking] = Field(max_length=limits.BOOKINGS)
    past_arrivals: list[PastArrival] = Field(default=[], max_length=limits.ARRIVALS)
    """Oldest first. What the `history` distribution learns from."""
    past_stays: list[PastStay] = Field(default=[], max_length=limits.ARRIVALS)
    """Oldest first. What a policy whose `stays` is `learnt` goes by, beside the prior."""
    method: Method | None = None
    """The station's if absent."""
    time_limit_seconds: TimeLimit = 10

    def resolve(self) -> Self:
        """Localized and checked, all but its bookings: see `resolve_bookings`."""
        refuse([*self._repeated_references(), *self._scenario_flaws()])
        return self.replace(
            calendars=resolve_calendars(self.calendars, self.station, "calendars"),
            prices=resolve_prices(self.prices, self.station.zone),
            past_arrivals=resolve_arrivals(self.past_arrivals, self.station.zone, "past_arrivals"),
            scenarios=localize(self.scenarios, self.station.zone, "scenarios"),
        )

    def _repeated_references(self) -> Iterator[Flaw]:
        first: dict[str, int] = {}
        for index, booking in enumerate(self.bookings):
            if booking.reference and first.setdefault(booking.reference, index) != index:
                yield Flaw(
                    f"bookings[{first[booking.reference]}] has this reference; give each its own",
                    field_path("bookings", index, "reference"),
                )

    def _scenario_flaws(self) -> Iterator[Flaw]:
        if self.centres > self.count:
            yield Flaw(f"must not exceed the {self.count} scenarios", "cluster_count")
        references = {booking.reference for booking in self.bookings}
        for index, scenario in enumerate(self.scenarios or []):
            path = field_path("scenarios", index)
            if None in references:
                yield Flaw("scenarios name bookings by reference, so give each booking one", path)
            elif unknown := scenario.keys() - references:
                yield Flaw(f"no booking has the reference '{min(unknown)}'", path)
            elif missing := references - scenario.keys():
                yield Flaw(f"give an arrival for '{min(map(str, missing))}' too", path)
