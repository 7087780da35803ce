"""The report and the statement as files."""

from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from operator import itemgetter
from typing import IO
from zoneinfo import ZoneInfo

from pydantic_core import to_json

from app.domain.customers.statement import Amounts, Statement, StatementItem
from app.domain.report import Report, ReportFigures
from app.formats.exports.tables import TableFormat, plain_table, write_table

_YARD: tuple[str, ...] = ("cut_short", "unsettled", "buses", "buses_blocked", "bus_minutes_lost")
_YARD += ("strangers", "stranger_kwh", "bus_kwh", "fees")
"""These come last, so that a sheet which counts the columns still finds the others."""
_Items = Iterable[Mapping[str, object]]


def report_table(report: Report, kind: TableFormat) -> bytes:
    """A row for each day, and then the totals."""
    records = [_record(str(each.date), each.currency, each) for each in report.days]
    records.append(_record("total", report.currency, report.totals))
    return plain_table([[*records[0]], *([*each.values()] for each in records)], "report", kind)


def statement_table(file: IO[bytes], items: _Items, zone: ZoneInfo, kind: TableFormat) -> None:
    """With no row of totals, so that a column can be summed or imported as it is."""
    names = sorted(StatementItem.model_fields, key=lambda name: name in Amounts.model_fields)
    write_table(file, chain([names], map(itemgetter(*names), items)), "statement", kind, zone)


def statement_json(file: IO[bytes], items: _Items, rest: Callable[[], Statement]) -> None:
    """Item by item, so that a year of them is never in memory. `rest` is asked after the last."""
    file.write(b'{"items":[')
    for index, item in enumerate(items):
        file.write(b"," * bool(index) + to_json(item))
    file.write(b"]," + rest().model_dump_json(exclude={"items"})[1:].encode())
    file.seek(0)


def _record(day: str, currency: str, figures: ReportFigures) -> dict[str, object]:
    flat = {
        name: getattr(figures, name) for name in ReportFigures.model_fields if name not in _YARD
    }
    by_reason, by_hour = flat.pop("refused_by_reason"), flat.pop("refused_by_hour")
    forecast = vars(flat.pop("forecast"))
    return {
        "date": day,
        "currency": currency,
        **flat,
        **{f"refused_{reason}": count for reason, count in by_reason.items()},
        **{f"forecast_{name}": amount for name, amount in forecast.items()},
        **{f"refused_at_{hour:02}": count for hour, count in enumerate(by_hour)},
        **{name: getattr(figures, name) for name in _YARD},
    }
