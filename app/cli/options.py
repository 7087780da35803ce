"""The options of the commands that read tables beside their JSON."""

from typing import Any

import typer

from app.formats.reading import ReadOptions


def file_option(description: str, metavar: str = "FILE") -> Any:
    return typer.Option(help=description, metavar=metavar, rich_help_panel="Files")


def settling(name: str, metavar: str | None = None) -> Any:
    description = ReadOptions.model_fields[name].description or ""
    panel = "What a file may leave open"
    plain = description.replace("[", r"\[").replace("`", "")
    return typer.Option(help=plain, metavar=metavar, rich_help_panel=panel)
