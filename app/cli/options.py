"""The options of the commands that read tables beside their JSON."""

from typing import Annotated, Any

import typer

from app.formats.reading import DateOrder, DecimalMark, ReadOptions


def file_option(description: str, metavar: str = "FILE") -> Any:
    return typer.Option(help=description, metavar=metavar, rich_help_panel="Files")


def _settling(name: str, metavar: str | None = None) -> Any:
    description = ReadOptions.model_fields[name].description or ""
    panel = "What a file may leave open"
    plain = description.replace("[", r"\[").replace("`", "")
    return typer.Option(help=plain, metavar=metavar, rich_help_panel=panel)


CharsetOption = Annotated[str | None, _settling("charset")]
SheetOption = Annotated[str | None, _settling("sheet")]
ColumnsOption = Annotated[list[str] | None, _settling("columns", "FIELD:HEADER")]
DateOrderOption = Annotated[DateOrder | None, _settling("date_order")]
DecimalOption = Annotated[DecimalMark | None, _settling("decimal")]
TimezoneOption = Annotated[str | None, _settling("timezone")]
AreaOption = Annotated[str | None, _settling("area")]
SeriesOption = Annotated[str | None, _settling("series")]
ExchangeRateOption = Annotated[float | None, _settling("exchange_rate")]
DemandChargesOption = Annotated[bool, _settling("demand_charges")]


def read_options(context: typer.Context) -> dict[str, Any]:
    """The values of those ten."""
    given = {name: context.params[name] for name in ReadOptions.model_fields}
    return given | {"columns": [*(given["columns"] or [])]}
