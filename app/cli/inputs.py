"""The files that `solve` and `study` take beside their JSON. Each may also be our own JSON."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from app.domain.calendar import Calendar
from app.domain.doubts import batch_doubts, calendar_doubts, price_doubts, tariff_doubts
from app.domain.errors import Flaw, InvalidInput, refuse
from app.domain.problem import Problem
from app.domain.study import PastSession
from app.domain.tariff import Tariff
from app.formats import bookings
from app.formats.buses import calendars
from app.formats.history import sessions
from app.formats.prices import tables
from app.formats.prices.bands import read_prices_or_bands
from app.formats.prices.market_json import is_market_json
from app.formats.prices.urdb import is_urdb, read_urdb
from app.formats.reading import Reading, ReadOptions
from app.formats.tables.text import json_in

T = TypeVar("T")

_LAYOUTS = {"bookings": bookings.LAYOUT, "calendars": calendars.LAYOUT, "prices": tables.LAYOUT}
_LAYOUTS["sessions"] = sessions.LAYOUT
_OPTION = re.compile(
    rf"\b({'|'.join(ReadOptions.model_fields)})(?==)|\b(date_order|exchange_rate)\b"
)
_MAPPED_FIELD = re.compile(r"\s*(?:(bookings|calendars|prices|sessions)\.)?((\w*).*)", re.DOTALL)


class Inputs:
    """A problem, as each file replaces a part of it. `finished` gives the flaws of all at once."""

    def __init__(self, problem: Problem, options: dict[str, Any]) -> None:
        self._problem = problem
        self._flaws: list[Flaw] = []
        with self._naming(None):
            self._options = ReadOptions.parse(options)
        refuse(self._flaws)

    def finished(self) -> Problem:
        refuse(self._flaws)
        return self._problem

    def take_tariff(self, path: Path) -> None:
        with self._naming(path):
            station, document = self._problem.station, json_in(path.read_bytes(), declared=True)
            if is_urdb(document):
                tariff = _told(path, read_urdb(document, station.tariff.currency, self._options))
            else:
                tariff = Tariff.parse(document)
            _warn(path, tariff_doubts(tariff))
            self._replace(station=station.replace(tariff=tariff))

    def take_bookings(self, path: Path) -> None:
        with self._naming(path):
            data = path.read_bytes()
            if (document := json_in(data)) is not None:
                self._replace(bookings=self._part("bookings", document.get("bookings")))
                _warn(path, batch_doubts(self._problem.bookings))
                return
            table = bookings.read_bookings(data, self._problem.station, self._for("bookings"))
            self._replace(bookings=_told(path, table))

    def take_prices(self, path: Path) -> None:
        with self._naming(path):
            data = path.read_bytes()
            if (document := json_in(data, lists=True)) is not None and not is_market_json(document):
                self._replace(prices=self._part("prices", document.get("prices")))
                _warn(
                    path, price_doubts(self._problem.prices, self._problem.station.tariff.currency)
                )
                return
            station = self._problem.station
            file, bands = read_prices_or_bands(data, station, self._for("prices"))
            prices = _told(path, file)
            if bands:
                self._replace(station=station.replace(tariff=station.tariff.replace(bands=bands)))
            else:
                self._replace(prices=prices)

    def take_calendars(self, arguments: Sequence[str]) -> None:
        """Each is FILE, or CHARGER=FILE. A file named after a charger is that charger's."""
        given: set[tuple[str, str]] = set()
        for argument in arguments:
            charger_id, path = self._charger_and_file(argument)
            with self._naming(path):
                data, present = path.read_bytes(), self._problem.calendars
                if (document := json_in(data)) is not None:
                    whole = {charger_id: document} if charger_id else document
                    self._take_calendars(path, self._part("calendars", whole))
                    continue
                station, options = self._problem.station, self._for("calendars")
                changes = _told(path, calendars.read_calendars(data, station, options, charger_id))
                parts = {(key, name) for key, fields in changes.items() for name in fields}
                for key, name in sorted(parts & given):
                    message = f"would replace the '{name}' that an earlier file gave charger {key}"
                    raise InvalidInput(Flaw(f"{message}; join the two files"))
                given |= parts
                self._take_calendars(path, calendars.changed(present, changes))

    def read_sessions(self, path: Path) -> list[PastSession]:
        with self._naming(path):
            zone, options = self._problem.station.zone, self._for("sessions")
            return _told(path, sessions.read_sessions(path.read_bytes(), zone, options))
        return []

    def _take_calendars(self, path: Path, taken: dict[str, Calendar]) -> None:
        _warn(path, calendar_doubts(taken, self._problem.station.zone))
        self._replace(calendars=self._problem.calendars | taken)

    def _charger_and_file(self, argument: str) -> tuple[str | None, Path]:
        charger_id, named, rest = argument.partition("=")
        path = Path(argument)
        if named and not path.exists():
            return charger_id, Path(rest)
        return path.stem if self._problem.station.charger(path.stem) else None, path

    def _replace(self, **parts: object) -> None:
        self._problem = self._problem.replace(**parts)

    def _part(self, name: str, value: object) -> Any:
        return getattr(
            Problem.parse({"station": self._problem.station, "bookings": [], name: value}), name
        )

    def _for(self, table: str) -> ReadOptions:
        """A mapped column goes to the table that its prefix names, or those that have its field."""
        columns = []
        for parts in filter(None, map(_MAPPED_FIELD.fullmatch, self._options.columns)):
            having = [name for name, layout in _LAYOUTS.items() if parts[3] in layout.fields]
            if table in ([parts[1]] if parts[1] else having or _LAYOUTS):
                columns.append(parts[2])
        return self._options.replace(columns=columns)

    @contextmanager
    def _naming(self, path: Path | None) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._flaws.append(Flaw(f"cannot be read: {error.strerror}", str(path)))
        except InvalidInput as error:
            self._flaws += [Flaw(_with_flags(str(flaw)), str(path or "")) for flaw in error.flaws]


def _told(path: Path, reading: Reading[T]) -> T:
    report = reading.report
    span = (
        f", {report.start.isoformat()} to {report.end.isoformat()}"
        if report.start and report.end
        else ""
    )
    print(f"{path}: read {report.rows:,} from {report.format}{span}", file=sys.stderr)
    _warn(path, report.warnings)
    return reading.value


def _warn(path: Path, warnings: Sequence[str]) -> None:
    for warning in warnings:
        print(f"warning: {path}: {_with_flags(warning)}", file=sys.stderr)


def _with_flags(message: str) -> str:
    """With the readers' parameters as options, and nothing from a file that a terminal obeys."""
    message = message.replace("which charger it is for", "which, as --calendars CHARGER=FILE")
    flagged = _OPTION.sub(lambda name: "--" + name[0].replace("_", "-"), message)
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", flagged)
