"""`study`."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer
from rich import box
from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn
from rich.table import Column, Table

from app.cli import options as reading
from app.cli.display import plain_console
from app.cli.files import read_json
from app.cli.options import file_option, read_options
from app.domain.errors import InvalidInput
from app.domain.problem import Problem
from app.domain.study import Study, StudyProgress, StudyResult
from app.formats.exports.study import COLUMNS, heading, study_page

# What a narrow terminal has room for.
_CHIEF_COLUMNS = "Asked", "Served", "Long waits", "Margin a month", "10 to 90 %", "Buses blocked"
_WIDE = 140


def study(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="STUDY.json", show_default=False)],
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a page with charts.")
    ] = None,
    days: Annotated[int | None, typer.Option(help="Instead of the study's.")] = None,
    seed: Annotated[int | None, typer.Option(help="Instead of the study's.")] = None,
    sessions: Annotated[
        Path | None, file_option("A table of past sessions, as the demand.")
    ] = None,
    calendars: Annotated[
        list[str] | None,
        file_option("A table of bus blocks, or an iCalendar file.", "[CHARGER=]FILE"),
    ] = None,
    prices: Annotated[Path | None, file_option("A price file.")] = None,
    tariff: Annotated[Path | None, file_option("A URDB file.")] = None,
    charset: reading.CharsetOption = None,
    sheet: reading.SheetOption = None,
    columns: reading.ColumnsOption = None,
    date_order: reading.DateOrderOption = None,
    decimal: reading.DecimalOption = None,
    timezone: reading.TimezoneOption = None,
    area: reading.AreaOption = None,
    series: reading.SeriesOption = None,
    exchange_rate: reading.ExchangeRateOption = None,
    demand_charges: reading.DemandChargesOption = False,
) -> None:
    """Find what a depot would gain by opening to cars, with no server and no database."""
    given = {name: value for name, value in (("days", days), ("seed", seed)) if value is not None}
    asked = Study.parse(({"demand": {}} if sessions else {}) | read_json(file) | given)
    if html and (html.is_dir() or not html.parent.is_dir()):
        raise InvalidInput.at("--html", f"{html} must name a file in a folder that exists")
    if asked.station and (sessions or calendars or prices or tariff):
        asked = _with_files(asked, read_options(context), sessions, calendars or [], prices, tariff)
    result = _run(asked)
    if as_json:
        print(result.model_dump_json(indent=2))
    else:
        _print(result)
    if html:
        try:
            html.write_text(study_page(result), encoding="utf-8")
        except OSError as error:
            raise InvalidInput.at(str(html), f"cannot be written: {error.strerror}") from None


def _with_files(
    asked: Study,
    options: dict[str, Any],
    sessions: Path | None,
    calendars: list[str],
    prices: Path | None,
    tariff: Path | None,
) -> Study:
    from app.cli.inputs import Inputs

    parts = "station", "calendars", "prices"
    depot = {name: getattr(asked, name) for name in parts}
    inputs = Inputs(Problem(**depot, bookings=[]), options)
    for take, path in ((inputs.take_tariff, tariff), (inputs.take_prices, prices)):
        if path:
            take(path)
    inputs.take_calendars(calendars)
    if sessions:
        own = {"sessions": inputs.read_sessions(sessions), "cars_per_day": None, "record": None}
        asked = asked.replace(demand=asked.demand.replace(**own))
    problem = inputs.finished()
    return asked.replace(**{name: getattr(problem, name) for name in parts})


def _run(asked: Study) -> StudyResult:
    console = plain_console(stderr=True)
    columns = BarColumn(bar_width=30), TimeRemainingColumn(), TextColumn("{task.description}")
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("Starting", total=None)
        from app.planning.study.running import run_study

        def show(progress: StudyProgress) -> None:
            words = f"{progress.done:,} of {progress.total:,} days lived"
            bar.update(task, completed=progress.done, total=progress.total, description=words)

        return run_study(asked, on_progress=show)


def _print(result: StudyResult) -> None:
    console = plain_console()
    names = [*COLUMNS] if console.width >= _WIDE else _CHIEF_COLUMNS
    table = Table(
        "Variant", *(Column(name, justify="right") for name in names), box=box.SIMPLE_HEAD
    )
    table.pad_edge = table.show_edge = False
    table.collapse_padding = True
    for each in result.variants:
        table.add_row(each.name, *(COLUMNS[name](each) for name in names))
    console.print(heading(result), "", table, "", sep="\n")
    for sentence in (*result.summary, *(f"Warning: {each}" for each in result.warnings)):
        console.print(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", sentence))
