"""A table of bookings."""

import re
from collections.abc import Sequence
from typing import Any

from app.domain import limits
from app.domain.booking import NEEDS, Booking
from app.domain.doubts import batch_doubts
from app.domain.errors import InvalidInput
from app.domain.station import Station
from app.formats.reading import Reading, ReadOptions, rows_named, unreadable
from app.formats.tables.layout import Field, Layout
from app.formats.tables.number_columns import numbers
from app.formats.tables.numbers import CHANCE, ENERGY, MINUTES, PERCENT, POWER
from app.formats.tables.sheet import as_text
from app.formats.tables.table import NO_VALUE, Table
from app.formats.tables.text import load_json
from app.formats.tables.words import key
from app.formats.times.columns import TimeColumns

_CONTACT = {"contact_email": "email", "contact_phone": "phone"}


def _whole_money(unit: str) -> float:
    if not re.fullmatch("[A-Z]{3}|[€$£]|", unit):
        raise ValueError(f"'{unit}' is not understood; give the price in the station's currency")
    return 1


LAYOUT = Layout(
    "bookings",
    [
        Field("reference", "ref, id, booking, booking id, booking reference", guesses="referenz"),
        Field(
            "expected_arrival",
            "arrival, expected, eta, time",
            is_time=True,
            guesses="arrives, arrive, ankunft, ankomst, aankomst, arrivée, llegada, 到达",
        ),
        Field("initial_soc", "start soc, soc start, arrival soc, soc arrival", PERCENT),
        Field("target_soc", "end soc, soc end, soc target, soc departure", PERCENT),
        Field("battery_kwh", "battery, battery capacity, battery size", ENERGY),
        Field(
            "energy_kwh",
            "energy, requested energy",
            ENERGY,
            guesses="energie, energi, énergie, energía, lademenge",
        ),
        Field(
            "duration_minutes",
            "duration",
            MINUTES,
            guesses="charge time, charging time, charge duration, charging duration, "
            "dauer, ladedauer, durée, duur, duración",
        ),
        Field("arrival_std_minutes", "arrival std", MINUTES),
        Field("max_wait_minutes", "max wait", MINUTES),
        Field("depart_by", "deadline, leave by", is_time=True),
        Field("connector", "plug"),
        Field("needs", "features"),
        Field("min_power_kw", "min power", POWER),
        Field("max_power_kw", "max power", POWER),
        Field("wait_risk", units=CHANCE),
        Field("late_risk", units=CHANCE),
        Field("distribution"),
        Field("earliest_arrival", "earliest", is_time=True),
        Field("latest_arrival", "latest", is_time=True),
        Field("early_probability", units=CHANCE),
        Field("early_mean_minutes", "early mean", MINUTES),
        Field("curve"),
        Field("id_tag"),
        Field("contact_email"),
        Field("contact_phone"),
        Field("max_price", units=_whole_money),
        Field("customer"),
        Field(
            "vehicle", "plate, number plate, licence plate, license plate", guesses="kennzeichen"
        ),
    ],
    needs=[("expected_arrival", "date"), ("energy_kwh", "target_soc", "duration_minutes")],
)


def read_bookings(
    data: bytes, station: Station, options: ReadOptions, has_customers: bool = False
) -> Reading[list[Booking]]:
    """Bookings that `resolve` accepts at this station, with their times localized."""
    if not has_customers:  # Another system's export often has such a column, with a person's name.
        options = options.replace(columns=["customer:", *options.columns])
    table = Table.open(data, LAYOUT, _without_other_needs(options), station.zone)
    if not 1 <= len(table.rows) <= limits.BOOKINGS:
        count = f"{len(table.rows):,} rows below its header"
        raise unreadable(f"the table has {count}; send from 1 to {limits.BOOKINGS:,} bookings")
    columns = _columns(table, station)
    bookings = []
    for index in range(len(table.rows)):
        values = {name: each[index] for name, each in columns.items() if each[index] is not None}
        try:
            bookings.append(Booking.parse(_with_contact(values)))
            bookings[-1].resolve(station)
        except InvalidInput as error:
            # A cell that could not be read is missing here, which is no second flaw.
            incomplete = index in table.failed
            for flaw in error.flaws:
                name = (flaw.field or "").partition("[")[0].replace(".", "_")
                if name in values or not incomplete:
                    table.flaw(index, name, flaw.message)
    table.refuse_flaws()
    for doubt in batch_doubts(bookings, table.rows):
        table.warn(doubt)
    arrivals = [booking.expected_arrival for booking in bookings]
    report = table.report(start=min(arrivals, default=None), end=max(arrivals, default=None))
    return Reading(bookings, report, table.rows)


def _with_contact(values: dict[str, Any]) -> dict[str, Any]:
    contact = {_CONTACT[name]: value for name, value in values.items() if name in _CONTACT}
    rest = {name: value for name, value in values.items() if name not in _CONTACT}
    return rest | {"contact": contact or None}


def _without_other_needs(options: ReadOptions) -> ReadOptions:
    """A map that names one way to state the need sets aside the columns of the other ways."""
    mapped = {name for name, title in LAYOUT.column_map(options.columns).items() if title}
    others = [need for need in NEEDS if mapped.isdisjoint(set(need) - {"battery_kwh", "curve"})]
    if len(others) == len(NEEDS):
        return options
    aside = [f"{name}:" for need in others for name in need]
    return options.replace(columns=[*aside, *options.columns])


def _columns(table: Table, station: Station) -> dict[str, Sequence[Any]]:
    times = TimeColumns(table, station.zone)
    expected = times.readings("expected_arrival")
    readings = {
        "expected_arrival": expected,
        "earliest_arrival": times.readings("earliest_arrival", expected),
        "latest_arrival": times.readings("latest_arrival", expected),
        "depart_by": times.readings("depart_by", expected, "after"),
    }
    columns: dict[str, Sequence[Any]] = {
        **{name: times.instants(name, values) for name, values in readings.items()},
        **{each.name: numbers(table, each.name) for each in LAYOUT.own_fields if each.units},
        "reference": _references(table),
        "vehicle": table.texts("vehicle", NO_VALUE),
        "id_tag": table.texts("id_tag", NO_VALUE),
        "customer": table.texts("customer", NO_VALUE),
        **{name: table.texts(name, NO_VALUE) for name in _CONTACT},
        "connector": _connectors(table, station),
        "needs": _needs(table, station),
        "distribution": [text and text.lower() for text in table.texts("distribution", NO_VALUE)],
        "curve": table.convert("curve", table.cells("curve"), _curve, NO_VALUE),
    }
    table.require("expected_arrival", expected)
    for name in [name for name in table.columns if name != "reference"]:
        cells = zip(table.rows, map(as_text, table.cells(name)), strict=True)
        if rows := [row for row, cell in cells if cell and cell.lower() in NO_VALUE | {"nan"}]:
            table.warn(f"'{table.title(name)}' was taken as empty in {rows_named(rows)}.")
    return columns


def _references(table: Table) -> list[str | None]:
    references = table.texts("reference")
    first: dict[str, int] = {}
    for index, reference in enumerate(references):
        if reference and first.setdefault(reference, index) != index:
            row = table.rows[first[reference]]
            table.flaw(index, "reference", f"row {row} has this reference; give each its own")
    return references


def _connectors(table: Table, station: Station) -> list[str | None]:
    """In the station's own spelling, since "ccs" would fit no charger that offers "CCS"."""
    offered = {name for charger in station.chargers for name in charger.connectors or []}
    spellings = {key(name): name for name in sorted(offered)}
    connectors = [
        text if text is None or text in offered else spellings.get(key(text), text)
        for text in table.texts("connector", NO_VALUE)
    ]
    if offered and (unknown := set(filter(None, connectors)) - offered):
        table.warn(f"No charger lists the connector '{min(unknown)}'.")
    return connectors


def _needs(table: Table, station: Station) -> list[list[str] | None]:
    """Several in a cell are parted by commas, semicolons or bars. In the station's spelling."""
    offered = {name for charger in station.chargers for name in charger.features}
    spellings = {key(name): name for name in sorted(offered)} | {name: name for name in offered}

    def listed(text: str) -> list[str] | None:
        words = filter(None, (word.strip(" \t[]\"'") for word in re.split("[,;|]", text)))
        return [spellings.get(word) or spellings.get(key(word), word) for word in words] or None

    needs = [listed(text or "") for text in table.texts("needs", NO_VALUE)]
    if unknown := {word for words in needs for word in words or []} - offered:
        table.warn(f"No charger lists the feature '{min(unknown)}'.")
    return needs


def _curve(_: int, cell: str | float) -> object:
    try:
        return load_json(as_text(cell))
    except InvalidInput:
        raise ValueError("write the points like [[0, 150], [80, 60], [100, 10]]") from None
