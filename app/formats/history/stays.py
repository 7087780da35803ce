"""A table of past charging sessions, as a back office exports them."""

from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.yard.stays import PastStay
from app.formats.reading import Reading, ReadOptions, rows_named, unreadable
from app.formats.tables.layout import Field, Layout
from app.formats.tables.number_columns import numbers
from app.formats.tables.numbers import ENERGY, MINUTES, POWER
from app.formats.tables.table import GAP, Table
from app.formats.times.columns import TimeColumns

LAYOUT = Layout(
    "past stays",
    [
        Field(
            "start",
            "start time, started, plugged in, plug in time, connection time, "
            "session start, arrival",
            is_time=True,
            guesses="begin, from, connected, beginn, début",
        ),
        Field(
            "end",
            "end time, ended, stop, stop time, unplugged, plug out time, disconnect time, "
            "session end, departure",
            is_time=True,
            guesses="until, to, disconnected, ende, fin",
        ),
        Field("minutes", "stay, duration", MINUTES, guesses="dauer, durée"),
        Field(
            "energy_kwh",
            "energy, kwh, kwh delivered, energy delivered, delivered energy, total kwh",
            ENERGY,
            guesses="consumption, volume, energie, énergie",
        ),
        Field("power_kw", "power, charger power", POWER),
    ],
    needs=[("energy_kwh",), ("start", "minutes"), ("end", "minutes")],
)


def read_stays(data: bytes, zone: ZoneInfo, options: ReadOptions) -> Reading[list[PastStay]]:
    """Oldest first, if they are dated. A failed or unfinished session is skipped with a warning."""
    table = Table.open(data, LAYOUT, options, zone)
    times = TimeColumns(table, zone)
    written = times.readings("start")
    starts = times.instants("start", written)
    columns = zip(
        starts,
        times.instants("end", times.readings("end", written)),
        *(numbers(table, name, GAP) for name in ("minutes", "energy_kwh", "power_kw")),
        strict=True,
    )
    found, skipped = [], []
    for index, (start, end, stated, energy, power) in enumerate(columns):
        minutes = (end - start).total_seconds() / 60 if start and end else stated
        if not (minutes and energy and 0 < minutes <= limits.CHARGE_MINUTES and energy > 0):
            skipped.append(table.rows[index])
        elif energy > limits.ENERGY_KWH or not 0.001 <= (power or 1) <= limits.POWER_KW:
            name = "energy_kwh" if energy > limits.ENERGY_KWH else "power_kw"
            table.flaw(index, name, "is out of range; say the unit in the column's name")
        else:
            found.append(
                (start, PastStay(energy_kwh=energy, minutes=minutes, power_kw=power or None))
            )
    table.refuse_flaws()
    if not found:
        raise unreadable("no row has an energy above 0, with a start and a later end or a duration")
    if len(found) > limits.ARRIVALS:
        raise unreadable(f"the table has over {limits.ARRIVALS:,} sessions; send the latest")
    if skipped:
        table.warn(f"Skipped for lack of an energy or a length of stay: {rows_named(skipped)}.")
    dated = [start for start, _ in found if start]
    if len(dated) == len(found):
        found.sort(key=lambda each: each[0] or dated[0])
    report = table.report(
        rows=len(found), start=min(dated, default=None), end=max(dated, default=None)
    )
    return Reading([stay for _, stay in found], report)
