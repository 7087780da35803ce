"""Bytes to text: the one place that unpacks a file and settles its encoding."""

import codecs
import gzip
import io
import json
import re
import zipfile
import zlib
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from app.domain.errors import Flaw, InvalidInput
from app.formats import reading
from app.formats.reading import listed, unreadable

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    "\ufeff".encode("gb18030"): "gb18030",
}
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password; save it as XLSX or CSV",
    b"%PDF": "a PDF document; export the data as CSV or XLSX",
    b"PK\x03\x04": "a workbook or a ZIP archive, where a text file is needed",
}
_COUNTRIES = {
    "cp1250": "AL BA CZ HR HU ME PL RO RS SI SK",
    "cp1251": "BG BY KG KZ MK MN RU TJ UA",
    "cp1253": "CY GR",
    "cp1254": "AZ TR",
    "cp1255": "IL",
    "cp1256": "AE BH DZ EG IQ IR JO KW LB LY MA OM PK QA SA SY TN YE",
    "cp1257": "EE LT LV",
    "cp1258": "VN",
    "cp874": "TH",
    "cp932": "JP",
    "cp949": "KP KR",
    "cp950": "HK MO TW",
    "gb18030": "CN",
}
_OLD_ZONE_NAMES = {"PRC": "CN", "Asia/Chongqing": "CN", "Japan": "JP", "Europe/Kiev": "UA"}
_DOUBLE_BYTE = ("cp932", "cp949", "cp950", "gb18030")
_CLUTTER = re.compile(r"/$|^__MACOSX/|(^|/)(\.|Thumbs\.db$|desktop\.ini$)")
_PART_OF_A_DOCUMENT = re.compile(r"xl/workbook|\[Content_Types]\.xml$|mimetype$|Index/.*\.iwa$")
_ESCAPE = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile(r"[A-Za-z]{0,10}[^\x00-\x7f][^\s,;\"]{0,20}")


class Text(NamedTuple):
    content: str
    charset: str
    warnings: tuple[str, ...] = ()


def unpack(data: bytes) -> bytes:
    """The file without its gzip or ZIP wrapping, if it has one, and within the limits of size."""
    if len(data) > reading.FILE_BYTES:
        raise unreadable(f"the file is over {reading.FILE_BYTES:,} bytes; split it")
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(reading.FILE_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise unreadable("the gzip file is damaged or cut short; send it again") from None
    elif data.startswith(b"PK\x03\x04"):
        data = _unzipped(data)
    if len(data) > reading.FILE_BYTES:
        raise unreadable(f"the file unpacks to over {reading.FILE_BYTES:,} bytes; split it")
    if not data.strip():
        raise unreadable("the file is empty")
    return data


def _unzipped(data: bytes) -> bytes:
    """The one file in an archive. A workbook or another document is left as it is."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = [name for name in archive.namelist() if not _CLUTTER.search(name)]
        if any(map(_PART_OF_A_DOCUMENT.match, names)):
            return data
        if len(names) != 1:
            held = f"{len(names):,} files ({listed(map(ascii, names), 5)})"
            raise unreadable(f"the ZIP archive holds {held}; unzip it, and send one file at a time")
        with archive.open(names[0]) as member:
            return member.read(reading.FILE_BYTES + 1)
    except InvalidInput:
        raise
    except Exception:  # Each way of compressing has errors of its own.
        message = "the workbook or ZIP archive is damaged, or has a password; save it again"
        raise unreadable(message) from None


def decode(data: bytes, charset: str | None, zone: ZoneInfo) -> Text:
    """By the file's mark, else `charset`, else as UTF-8, else by the zone's usual code page."""
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise unreadable(f"the file is {kind}")
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if stated := marked or _unmarked_utf16(data) or charset:
        return Text(_decoded(data, stated), stated)
    try:
        return Text(data.decode(), "utf-8")
    except UnicodeDecodeError:
        return _in_usual_code_page(data, zone)


def opening(data: bytes) -> str:
    """The first characters that are ASCII and not space, in any encoding: enough to tell a kind."""
    return re.sub(rb"[^!-~]", b"", data[:400].removeprefix(b"\x84\x31\x95\x33")).decode()


def json_in(data: bytes, *, declared: bool = False, lists: bool = False) -> dict[str, Any] | None:
    """The object, if the file is JSON. One that is only `declared` so may still be another kind.

    With `lists`, a list of objects is left to a reader of files.
    """
    data = unpack(data)
    start = opening(data)
    if (lists and start.startswith("[{")) or data.startswith(b"PK\x03\x04"):
        return None
    no_file = declared and not re.search(rb"[\r\n\0]", data.strip()) and not start.startswith("<")
    if not no_file and not re.match(r'\{|\[[{\["\]\d]', start):
        return None
    document = load_json(_decoded(data, json.detect_encoding(data)))
    if not isinstance(document, dict):
        raise InvalidInput.at("body", "send a JSON object")
    return document


def load_json(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        flaw = Flaw(f"is not JSON: {error.msg}", "body", error.lineno, str(error.colno))
        raise InvalidInput(flaw) from None
    except (RecursionError, ValueError):
        raise unreadable("the JSON is nested too deeply, or holds an overlong number") from None


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:200]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return name
    return None


def _decoded(data: bytes, charset: str) -> str:
    try:
        if codecs.lookup(charset).name in ("punycode", "idna", "unicode-escape"):
            raise LookupError
        text = data.decode(charset)
        text.encode()
    except UnicodeDecodeError as error:
        row = data.count(b"\n", 0, error.start) + 1
        message = (
            f"the byte 0x{data[error.start]:02X} is not {charset}; save the file as UTF-8, "
            "or name its encoding with charset, such as charset=cp1252 or charset=gb18030"
        )
        raise InvalidInput(Flaw(message, "charset", row)) from None
    except (LookupError, ValueError):
        message = f"'{charset}' is not a known encoding; try utf-8, cp1252 or gb18030"
        raise InvalidInput.at("charset", message) from None
    return text.lstrip("\ufeff")


def _in_usual_code_page(data: bytes, zone: ZoneInfo) -> Text:
    page = _code_pages().get(zone.key, "cp1252")
    rest, strays = _ESCAPE.subn("", data.decode(errors="surrogateescape"))
    sound = len(rest) - len(rest.encode("ascii", "ignore"))
    # Double-byte text often holds some sequences that are valid UTF-8 by chance.
    if sound >= strays * (4 if page in _DOUBLE_BYTE else 1):
        page = "utf-8"
    content = _decoded(data, page)
    sample = _BEYOND_ASCII.search(content)
    warning = (
        f"The file is not UTF-8, so it was read as {page}, the code page usual in {zone.key}. "
        f"If '{sample[0] if sample else ''}' looks wrong, name the encoding with charset."
    )
    return Text(content, page, (warning,))


@cache
def _code_pages() -> dict[str, str]:
    """By zone name, for the zones whose code page is not cp1252."""
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    rows = [line.split("\t") for line in table.splitlines() if not line.startswith("#")]
    countries = {row[2]: row[0] for row in rows} | _OLD_ZONE_NAMES
    pages = {country: page for page, users in _COUNTRIES.items() for country in users.split()}
    return {name: pages[country] for name, country in countries.items() if country in pages}
