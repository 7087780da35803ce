"""A table of past charging sessions, with when each car came, as the demand of a study."""

from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.study import PastSession
from app.formats.history import stays
from app.formats.reading import Reading, ReadOptions, rows_named, unreadable
from app.formats.tables.layout import Layout
from app.formats.tables.number_columns import numbers
from app.formats.tables.table import GAP, Table
from app.formats.times.columns import TimeColumns

LAYOUT = Layout("past sessions", [*stays.LAYOUT.fields.values()], [("energy_kwh",), ("start",)])


def read_sessions(data: bytes, zone: ZoneInfo, options: ReadOptions) -> Reading[list[PastSession]]:
    """A stay that is missing or impossible is left to be drawn."""
    table = Table.open(data, LAYOUT, options, zone)
    times = TimeColumns(table, zone)
    written = times.readings("start")
    columns = zip(
        times.instants("start", written),
        times.instants("end", times.readings("end", written)),
        *(numbers(table, name, GAP) for name in ("minutes", "energy_kwh", "power_kw")),
        strict=True,
    )
    found, skipped = [], []
    for index, (start, end, stated, energy, power) in enumerate(columns):
        minutes = (end - start).total_seconds() / 60 if start and end else stated
        minutes = minutes if minutes and 0 < minutes <= limits.CHARGE_MINUTES else None
        if not (start and energy and energy > 0):
            skipped.append(table.rows[index])
        elif energy > limits.ENERGY_KWH or not 0.001 <= (power or 1) <= limits.POWER_KW:
            name = "energy_kwh" if energy > limits.ENERGY_KWH else "power_kw"
            table.flaw(index, name, "is out of range; say the unit in the column's name")
        else:
            own = {"energy_kwh": energy, "minutes": minutes, "power_kw": power or None}
            found.append(PastSession.parse(own | {"start": start}))
    table.refuse_flaws()
    if not found:
        raise unreadable("no row has a start and an energy above 0")
    if len(found) > limits.ARRIVALS:
        raise unreadable(f"the table has over {limits.ARRIVALS:,} sessions; send the latest")
    if skipped:
        table.warn(f"Skipped for lack of a start or an energy: {rows_named(skipped)}.")
    found.sort(key=lambda each: each.start)
    return Reading(found, table.report(rows=len(found), start=found[0].start, end=found[-1].start))
