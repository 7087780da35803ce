"""Numbers that are valid but can hardly be meant. Each doubt is a sentence for a warning."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from zoneinfo import ZoneInfo

import numpy as np

from app.arrays import Floats
from app.domain.booking import Booking, BookingChange
from app.domain.calendar import Calendar
from app.domain.currencies import UNITS_PER_EURO
from app.domain.driver_price import DriverPrice
from app.domain.errors import InvalidInput
from app.domain.icalendar import read_icalendar
from app.domain.problem import Problem
from app.domain.station import Station
from app.domain.tariff import Band, Price, Tariff
from app.domain.time import DAY

# In euros per kWh.
_TOO_CHEAP = 0.002
_DEAR = 2
_DEAR_VISIT = 30
_BEYOND_DAY_AHEAD_CAPS = 5
_BEYOND_ANY_SPIKE = 15

_MOST_KW = 4_000
"""Above the largest megawatt charger."""
_MOST_KWH = 1_500
_LISTED = 10

_USUAL: Mapping[str, tuple[float, str, float, str]] = {
    "battery_kwh": (1, "MWh", _MOST_KWH, "Wh"),
    "energy_kwh": (0.5, "MWh", _MOST_KWH, "Wh"),
    "duration_minutes": (3, "hours", 24 * 60, "seconds"),
    "max_wait_minutes": (1, "hours", 24 * 60, "seconds"),
    "arrival_std_minutes": (0.5, "hours", 4 * 60, "seconds"),
    "max_power_kw": (1, "MW", _MOST_KW, "W"),
    "min_power_kw": (1, "MW", _MOST_KW, "W"),
    "power_kw": (1, "MW", _MOST_KW, "W"),
    "load_kw": (0, "MW", _MOST_KW, "W"),
}
"""By field: the least, the unit that a lower value suggests, the most, and that of a higher."""


def cannot_be_per_kwh(prices: Iterable[float], currency: str) -> bool:
    sizes = _in_euros(prices, currency)
    return bool(np.count_nonzero(sizes > _BEYOND_DAY_AHEAD_CAPS) >= max(len(sizes) / 4, 1))


def amount_doubts(prices: Sequence[float], currency: str) -> list[str]:
    """About prices per kWh. A currency that ISO 4217 does not list cannot be judged."""
    if not len(sizes := _in_euros(prices, currency)):
        return []
    highest = f"{max(prices, key=abs):g} {currency} per kWh"
    if sizes[len(sizes) // 2] > _DEAR or sizes[-1] > _BEYOND_ANY_SPIKE:
        return [
            f"Prices reach {highest}, far above what electricity costs. "
            "Divide a price per MWh by 1,000, and one in cents by 100."
        ]
    if sizes[-1] < _TOO_CHEAP:
        return [f"Prices reach only {highest}, far below what electricity costs. Check the unit."]
    return []


def price_doubts(prices: Sequence[Price], currency: str) -> list[str]:
    doubts = amount_doubts([each.price for each in prices], currency)
    for one, following in pairwise(prices):
        comparable = (one.end.tzinfo is None) == (following.start.tzinfo is None)
        if comparable and 0 < (following.start - one.end).total_seconds() <= 60:
            hole = f"No price covers the moment from {one.end.isoformat()} to the next one's start."
            return [*doubts, f"{hole} A price excludes its end, so end it where the next begins."]
    return doubts


def tariff_doubts(tariff: Tariff) -> list[str]:
    """Each price stands alone, since one band in cents is as likely as all."""
    prices = [tariff.default_price, *(band.price for band in (*tariff.bands, *tariff.surcharges))]
    doubts = amount_doubts([max(prices, key=abs)], tariff.currency)
    if 0 < tariff.tax_percent < 1:
        doubts.append(_not_a_fraction("tax_percent", tariff.tax_percent))
    return doubts + _first(_hidden_bands(tariff.bands))


def _hidden_bands(bands: Sequence[Band]) -> Iterator[str]:
    """The first band that matches applies, so earlier ones may leave a band no time at all."""
    taken = np.zeros((12, 7 * DAY), dtype=bool)
    for number, band in enumerate(bands, 1):
        own = np.zeros_like(taken)
        months = [month - 1 for month in band.months or range(1, 13)]
        for start, end in band.replace(months=None).spans(ZoneInfo("UTC"), (0, 7 * DAY)):
            own[months, int(start) : int(end)] = True
        if not (own & ~taken).any():
            yield (
                f"Band {number}, {band.start} to {band.end}, never applies, since earlier bands "
                "cover all of its hours. Put it before them."
            )
        taken |= own


def driver_price_doubts(price: DriverPrice | None, currency: str) -> Iterator[str]:
    for amount, most, unit in (
        (price and price.per_kwh, _DEAR, "kWh"),
        (price and price.per_session, _DEAR_VISIT, "visit"),
    ):
        if amount and (_in_euros([amount], currency) > most).any():
            yield (
                f"Drivers would pay {amount:g} {currency} per {unit}, which is very much. "
                f"If that is in cents, write {amount / 100:g}."
            )


def booking_doubts(booking: Booking | BookingChange) -> list[str]:
    doubts = list(_unusual(vars(booking)))
    initial, target = booking.initial_soc, booking.target_soc
    if target is not None and target <= 1:
        doubts.append(_not_a_fraction("target_soc", target))
    elif initial is not None and 0 < initial < 1:
        doubts.append(_not_a_fraction("initial_soc", initial))
    if booking.energy_kwh and booking.battery_kwh and booking.energy_kwh > booking.battery_kwh:
        doubts.append(f"energy_kwh is {booking.energy_kwh:g}, more than battery_kwh holds.")
    if curve := booking.curve:
        if len(curve) > 1 and curve[-1][0] <= 1:
            doubts.append(_not_a_fraction("The curve's last state of charge", curve[-1][0]))
        if not 1 < (peak := max(power for _, power in curve)) <= _MOST_KW:
            doubts.append(f"The curve peaks at {peak:g} kW. Check that it is in kW.")
    return doubts


def batch_doubts(bookings: Sequence[Booking], rows: Sequence[int] = ()) -> list[str]:
    """Each booking is named by its row in a file, or else by its place in `bookings`."""
    return _first(
        f"Row {rows[index]}: {doubt}" if rows else f"bookings[{index}]: {doubt}"
        for index, booking in enumerate(bookings)
        for doubt in booking_doubts(booking)
    )


def station_doubts(station: Station) -> list[str]:
    doubts = tariff_doubts(station.tariff) + _first(
        f"Charger {charger.id}: {doubt}"
        for charger in station.chargers
        for doubt in _unusual(vars(charger))
    )
    doubts += [f"policy.{doubt}" for doubt in _unusual(vars(station.policy))]
    if 0 < station.policy.taper_soc <= 1:
        doubts.append(_not_a_fraction("policy.taper_soc", station.policy.taper_soc))
    limit, powers = station.site_limit_kw, [charger.power_kw for charger in station.chargers]
    if limit and not min(powers) / 20 <= limit <= max(sum(powers) * 100, 20_000):
        doubts.append(
            f"site_limit_kw is {limit:g}, and the chargers give {sum(powers):g} kW in all. "
            "Check that it is in kW."
        )
    doubts += driver_price_doubts(station.driver_price, station.tariff.currency)
    return [*doubts, *_first(_site_doubts(station))]


def _site_doubts(station: Station) -> Iterator[str]:
    usual, chargers = station.site_limit_kw, {each.id: each for each in station.chargers}
    for each in station.site_limits:
        if usual is not None and each.limit_kw > usual:
            yield (
                f"A limit of {each.limit_kw:g} kW changes nothing, since site_limit_kw is "
                f"{usual:g} and the lowest limit holds."
            )
    for cabinet in station.cabinets:
        yield from (f"Cabinet {cabinet.id}: {doubt}" for doubt in _unusual(vars(cabinet)))
        outlets = [chargers[each] for each in cabinet.chargers if chargers[each].public]
        if strong := next((each for each in outlets if each.power_kw > cabinet.power_kw), None):
            yield (
                f"Cabinet {cabinet.id} gives {cabinet.power_kw:g} kW, and its charger {strong.id} "
                f"{strong.power_kw:g}. No car is slowed, so only those that draw at most "
                f"{cabinet.power_kw:g} kW can use it. Give the charger that power."
            )
        if outlets and len({chargers[each].efficiency for each in cabinet.chargers}) > 1:
            yield (
                f"The chargers of cabinet {cabinet.id} differ in efficiency, so a car on a less "
                "efficient one counts for more than it takes. Give them one efficiency."
            )
    if not any(each.public for each in station.chargers):
        yield "No charger is public, so no car can be booked."


def calendar_doubts(calendars: Mapping[str, Calendar], zone: ZoneInfo) -> list[str]:
    return _first(
        f"Charger {charger_id}: {doubt}"
        for charger_id, calendar in calendars.items()
        for doubt in (*_unusual({"load_kw": _highest_load(calendar)}), *_events(calendar, zone))
    )


def problem_doubts(problem: Problem) -> list[str]:
    return [
        *station_doubts(problem.station),
        *price_doubts(problem.prices, problem.station.tariff.currency),
        *calendar_doubts(problem.calendars, problem.station.zone),
        *batch_doubts(problem.bookings),
    ]


def _events(calendar: Calendar, zone: ZoneInfo) -> Iterator[str]:
    # A text that cannot be read is refused by `resolve`, which can name its field.
    with suppress(InvalidInput):
        yield from read_icalendar(calendar.icalendar, zone).doubts() if calendar.icalendar else ()


def _highest_load(calendar: Calendar) -> float:
    loads = [each.load_kw for each in calendar.busy]
    loads += [each.load_kw for each in calendar.weekly_busy]
    return max(filter(None, loads), default=0)


def _in_euros(prices: Iterable[float], currency: str) -> Floats:
    """The sizes of those that are not zero, in order."""
    units = UNITS_PER_EURO.get(currency)
    sizes = np.abs(np.fromiter(prices if units else (), float)) / (units or 1)
    return np.sort(sizes[sizes > 0])


def _unusual(values: Mapping[str, float | None]) -> Iterator[str]:
    for name, (least, larger_unit, most, smaller_unit) in _USUAL.items():
        if (value := values.get(name)) and not least <= value <= most:
            size, unit = ("little", larger_unit) if value < least else ("much", smaller_unit)
            yield f"{name} is {value:g}, which is very {size}. If that is in {unit}, convert it."


def _not_a_fraction(name: str, value: float) -> str:
    return f"{name} is {value:g} %. If {value * 100:g} % was meant, write {value * 100:g}."


def _first(doubts: Iterator[str]) -> list[str]:
    listed, more = list(islice(doubts, _LISTED)), sum(1 for _ in doubts)
    return [*listed, f"{more:,} more numbers are as doubtful."] if more else listed
