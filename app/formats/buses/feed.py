"""The files of a GTFS archive, row by row."""

import csv
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath
from typing import TypeVar

from app.domain.errors import Flaw
from app.formats import reading
from app.formats.reading import refuse_by_row, unreadable

T = TypeVar("T")

_TELLING = {"agency.txt", "stop_times.txt", "trips.txt"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, NotImplementedError)


def is_gtfs(data: bytes) -> bool:
    if not data.startswith(b"PK\x03\x04"):
        return False
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (*_DAMAGE, ValueError):
        return False
    return len(names) > 1 and any(PurePosixPath(name).name in _TELLING for name in names)


class Feed:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        members = self._archive.infolist()
        # No member is read past its stated size, so this bounds the work.
        if (size := sum(each.file_size for each in members)) > reading.UNPACKED_BYTES:
            most, cure = f"{reading.UNPACKED_BYTES:,}", "export only this depot's routes"
            raise unreadable(f"the feed unpacks to {size:,} bytes, and may have {most}; {cure}")
        self._members = {PurePosixPath(each.filename).name: each for each in members}
        self._flaws: list[Flaw] = []

    def has(self, name: str) -> bool:
        return name in self._members

    def rows(self, name: str, *columns: str, optional: bool = False) -> Iterator["FeedRow"]:
        """Refuses the feed at the end, if any of them had a flaw."""
        if not self.has(name):
            if optional:
                return
            raise unreadable(f"the GTFS feed has no {name}")
        try:
            with self._archive.open(self._members[name]) as member:
                yield from self._read(
                    io.TextIOWrapper(member, "utf-8-sig", "replace", ""), name, columns
                )
        except (*_DAMAGE, ValueError):
            raise unreadable(f"{name} is damaged, or has a password; zip the feed again") from None
        refuse_by_row(self._flaws)

    def _read(
        self, text: io.TextIOBase, name: str, columns: tuple[str, ...]
    ) -> Iterator["FeedRow"]:
        reader = csv.reader(text, skipinitialspace=True)
        try:
            header = {title.strip(): at for at, title in enumerate(next(reader, []))}
            if header and (missing := [each for each in columns if each not in header]):
                raise unreadable(f"{name} has no column {missing[0]}", 1)
            for cells in reader:
                if any(cells):
                    yield FeedRow(name, reader.line_num, header, cells, self._flaws)
                if len(self._flaws) > reading.FLAWS:
                    return
        except csv.Error:
            message = f"a cell of {name} is overlong, as when a quotation mark is never closed"
            raise unreadable(message, reader.line_num) from None


class FeedRow:
    def __init__(
        self, file: str, line: int, header: dict[str, int], cells: list[str], flaws: list[Flaw]
    ) -> None:
        self.file, self.line = file, line
        self._header, self._cells, self._flaws = header, cells, flaws

    def __getitem__(self, column: str) -> str:
        at = self._header.get(column, len(self._cells))
        return self._cells[at].strip() if at < len(self._cells) else ""

    def read(self, column: str, convert: Callable[[str], T], kind: str) -> T | None:
        """None for a flaw."""
        try:
            return convert(self[column])
        except (ValueError, KeyError, OSError):
            message = f"'{self[column][:40]}' in {self.file} is not {kind}"
            self._flaws.append(Flaw(message, row=self.line, column=column))
            return None
