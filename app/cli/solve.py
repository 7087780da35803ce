"""`solve`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.display import print_plan, search_progress
from app.cli.files import read_json, warn_of_doubts
from app.domain.problem import Problem
from app.domain.station import Method
from app.formats.reading import DateOrder, DecimalMark, ReadOptions


def _file(description: str, metavar: str = "FILE") -> Any:
    return typer.Option(help=description, metavar=metavar, rich_help_panel="Files")


def _settling(name: str, metavar: str | None = None) -> Any:
    description = ReadOptions.model_fields[name].description or ""
    panel = "What a file may leave open"
    plain = description.replace("[", r"\[").replace("`", "")
    return typer.Option(help=plain, metavar=metavar, rich_help_panel=panel)


def solve(
    context: typer.Context,
    problem: Annotated[Path, typer.Argument(metavar="PROBLEM.json", show_default=False)],
    method: Annotated[Method | None, typer.Option(help="Instead of the problem's.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the plan as JSON.")] = False,
    bookings: Annotated[Path | None, _file("A table, instead of the problem's bookings.")] = None,
    calendars: Annotated[
        list[str] | None,
        _file("A table of bus blocks, or an iCalendar file. May be repeated.", "[CHARGER=]FILE"),
    ] = None,
    prices: Annotated[Path | None, _file("A price file, instead of the problem's prices.")] = None,
    tariff: Annotated[Path | None, _file("A URDB file, instead of the station's tariff.")] = None,
    charset: Annotated[str | None, _settling("charset")] = None,
    sheet: Annotated[str | None, _settling("sheet")] = None,
    columns: Annotated[list[str] | None, _settling("columns", "FIELD:HEADER")] = None,
    date_order: Annotated[DateOrder | None, _settling("date_order")] = None,
    decimal: Annotated[DecimalMark | None, _settling("decimal")] = None,
    timezone: Annotated[str | None, _settling("timezone")] = None,
    area: Annotated[str | None, _settling("area")] = None,
    series: Annotated[str | None, _settling("series")] = None,
    exchange_rate: Annotated[float | None, _settling("exchange_rate")] = None,
    demand_charges: Annotated[bool, _settling("demand_charges")] = False,
) -> None:
    """Plan a problem from a file, with no server and no database."""
    from app.planning.standalone import solve_problem

    parsed = Problem.parse(read_json(problem) | ({"bookings": []} if bookings else {}))
    warn_of_doubts(parsed)
    if bookings or calendars or prices or tariff:
        from app.cli.inputs import Inputs

        options = {name: context.params[name] for name in ReadOptions.model_fields}
        inputs = Inputs(parsed, options | {"columns": columns or []})
        for take, path in (
            (inputs.take_tariff, tariff),
            (inputs.take_bookings, bookings),
            (inputs.take_prices, prices),
        ):
            if path:
                take(path)
        inputs.take_calendars(calendars or [])
        parsed = inputs.finished()
    parsed = parsed.replace(method=method or parsed.method)
    with search_progress(parsed.time_limit_seconds) as (should_stop, on_progress):
        plan = solve_problem(parsed, should_stop, on_progress)
    if as_json:
        print(plan.model_dump_json(indent=2))
    else:
        print_plan(plan)
