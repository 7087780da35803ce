"""What every price format comes down to: choosing one series, and checking it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from operator import attrgetter
from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.errors import Flaw, InvalidInput
from app.domain.period import Period
from app.domain.tariff import Price
from app.domain.time import DAY, instant_at
from app.formats.reading import (
    FileReport,
    Reading,
    ReadOptions,
    listed,
    refuse_by_row,
    rows_named,
    unreadable,
)
from app.formats.tables.words import key

_LISTED_GAPS = 1_000
_YEARS = [
    datetime(year, 1, 2, tzinfo=UTC).timestamp() / 60
    for year in (limits.FIRST_YEAR, limits.LAST_YEAR)
]
_PRICE_FIELDS = set(Price.model_fields)


@dataclass(slots=True)
class Point:
    """Its times are in minutes."""

    start: float
    end: float
    price: float | None
    """None for a gap."""
    row: int
    """In JSON and XML, the entry's number."""
    area: str = ""
    series: str = ""


@dataclass
class Found:
    points: list[Point]
    report: FileReport
    flaws: list[Flaw] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)
    """The column of each field, in a table."""

    def flaw(self, point: Point, name: str, message: str) -> Flaw:
        return Flaw(message, name, point.row, self.titles.get(name, name))


def as_prices(found: Found, zone: ZoneInfo, options: ReadOptions) -> Reading[list[Price]]:
    sound = list(_sound(found))
    if not sound:
        refuse_by_row(found.flaws)
    points = _one_series(_chosen(sound, "area", options.area), options.series)
    points, widened = _without_slivers(points)
    priced, repeats = _without_repeats(found, [each for each in points if each.price is not None])
    refuse_by_row(found.flaws)
    if not 1 <= len(priced) <= limits.PRICES:
        raise unreadable(f"the file has {len(priced):,} prices; send from 1 to {limits.PRICES:,}")
    at = partial(instant_at, zone=zone)
    span = points[0].start, max(map(attrgetter("end"), points))
    starts, ends = [point.start for point in priced], [point.end for point in priced]
    edges = zip([span[0], *ends], [*starts, span[1]], strict=True)
    gaps = [(start, end) for start, end in edges if start < end]
    warnings = list(found.report.warnings)
    if repeats:
        warnings.append(f"Skipped as repeats of earlier prices: {rows_named(repeats)}.")
    if widened:
        warnings.append(
            f"Times such as 09:59:59 or 10:00:01 were rounded, so as to leave no holes: "
            f"{rows_named(widened)}."
        )
    if gaps:
        warnings.append(
            f"Gaps with no price: {len(gaps):,}, the first from {at(gaps[0][0]).isoformat()}. "
            "Prices that were sent before, or else the tariff, apply there."
        )
    report = found.report.replace(
        rows=len(priced),
        start=at(span[0]),
        end=at(span[1]),
        gaps=[Period(start=at(start), end=at(end)) for start, end in gaps[:_LISTED_GAPS]],
        area=points[0].area or None,
        series=listed(sorted({point.series for point in points})) or None,
        warnings=warnings,
    )
    instants = _instants({*starts, *ends}, zone)
    prices = [_price(instants[each.start], instants[each.end], each.price) for each in priced]
    return Reading(prices, report, [point.row for point in priced])


def _price(start: datetime, end: datetime, price: float | None) -> Price:
    """Already checked, so made as by unpickling: at half of `model_construct`'s cost."""
    made, values = Price.__new__(Price), {"start": start, "end": end, "price": price}
    made.__setstate__(
        {
            "__dict__": values,
            "__pydantic_fields_set__": _PRICE_FIELDS,
            "__pydantic_extra__": None,
            "__pydantic_private__": None,
        }
    )
    return made


def _instants(edges: set[float], zone: ZoneInfo) -> dict[float, datetime]:
    """As `instant_at` gives them, with the offset looked up once for a day that has only one."""
    days = {
        day: {instant_at(n * DAY, zone).tzinfo for n in (day, day + 1)}
        for day in {edge // DAY for edge in edges}
    }
    steady = {day: offsets.pop() for day, offsets in days.items() if len(offsets) == 1}
    return {
        edge: datetime.fromtimestamp(edge * 60, offset)
        if edge % 1 == 0 and (offset := steady.get(edge // DAY))
        else instant_at(edge, zone)
        for edge in edges
    }


def _without_slivers(points: list[Point]) -> tuple[list[Point], list[int]]:
    """A row may name its last second or minute as its end, or its first as its start."""
    points, rows = list(points), []
    for index in [n for n, each in enumerate(points) if each.start % 5 or each.end % 5]:
        point = points[index]
        start, end = point.start, point.end
        first, last = start // 5 * 5, -(-end // 5) * 5
        if end - start < 2:
            first, last = start // 1, -(-end // 1)
        if round(start - first + last - end, 6) > (1 if end - start >= 2 else 0.02):
            continue
        clear_before = index == 0 or points[index - 1].end <= first
        clear_after = index + 1 == len(points) or points[index + 1].start >= last
        if clear_before and clear_after and (first, last) != (start, end):
            points[index] = replace(point, start=first, end=last)
            rows.append(point.row)
    return points, rows


def _sound(found: Found) -> Iterator[Point]:
    for point in sorted(found.points, key=attrgetter("start")):
        if point.end <= point.start:
            found.flaws.append(found.flaw(point, "end", "must be after start"))
        elif point.start < _YEARS[0] or point.end > _YEARS[1]:
            message = f"the year must be between {limits.FIRST_YEAR} and {limits.LAST_YEAR}"
            found.flaws.append(found.flaw(point, "start", message))
        elif not abs(point.price or 0) <= limits.PRICE:
            message = f"must be a number of at most {limits.PRICE:,} per kWh"
            found.flaws.append(found.flaw(point, "price", message))
        else:
            yield point


def _chosen(points: list[Point], option: str, choice: str | None) -> list[Point]:
    """The points of one area, or of one series."""
    names = sorted(set(map(attrgetter(option), points)))
    if len(names) <= 1 and (choice is None or not any(names)):
        return points
    # One part is enough to name BZN|FI, Sequence 1 or PT15M/2.
    fitting = [name for name in names if name == choice] or [
        name
        for name in names
        if choice and key(choice) in map(key, (name, *re.split("[|/ ]", name)))
    ]
    if len(fitting) != 1:
        cause = f"has no {option} '{choice}'" if choice else f"holds more than one {option}"
        cure = f"choose one of {listed(names, 60)}, as in {option}={names[-1]}"
        raise InvalidInput.at(option, f"the file {cause}; {cure}")
    return [point for point in points if getattr(point, option) == fitting[0]]


def _one_series(points: list[Point], choice: str | None) -> list[Point]:
    """Series need no choice if they follow each other, or agree where they overlap."""
    if choice or len({point.series for point in points}) <= 1:
        return _chosen(points, "series", choice)
    kept = points[:1]
    for point in points[1:]:
        if point.start >= kept[-1].end or point.series == kept[-1].series:
            kept.append(point)
        elif point.price != kept[-1].price:
            return _chosen(points, "series", choice)
        elif point.end > kept[-1].end:
            kept.append(replace(point, start=kept[-1].end))
    return kept


def _without_repeats(found: Found, points: list[Point]) -> tuple[list[Point], list[int]]:
    kept: list[Point] = []
    repeats = []
    for point in points:
        if not kept or point.start >= kept[-1].end:
            kept.append(point)
        elif replace(point, row=kept[-1].row) == kept[-1]:
            repeats.append(point.row)
        else:
            message = f"overlaps row {kept[-1].row}; give one price for each instant"
            found.flaws.append(found.flaw(point, "start", message))
    return kept, repeats
