"""One line for each thing that happens, with the id of its request or job."""

import json
import logging
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

from app.settings import Settings

_ids: ContextVar[Mapping[str, str]] = ContextVar("ids")
# Keys are never logged on purpose, but a client may put one in a path.
_KEY = re.compile(r"(cs_[0-9a-f]{12})_[0-9a-f]{48}")
# Also a link that is cut short or mistyped, since the rest of it could be guessed.
_DRIVER_LINK = re.compile(r"drv_\w+", re.IGNORECASE)


@contextmanager
def tagged(**ids: str) -> Iterator[None]:
    """Adds the ids to every line that is logged inside the block."""
    token = _ids.set({**_ids.get({}), **ids})
    try:
        yield
    finally:
        _ids.reset(token)


def fields(**values: object) -> dict[str, object]:
    """For a logger's `extra`."""
    return {"fields": {name: value for name, value in values.items() if value is not None}}


def start_logging(settings: Settings) -> None:
    handler = logging.StreamHandler()
    as_text = settings.log_format == "text" if settings.log_format else sys.stderr.isatty()
    handler.setFormatter(_Lines(as_text))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in ("app", "uvicorn"):
        logging.getLogger(name).setLevel(settings.log_level.upper())
    # With no handler of its own, DBOS would install one and keep its lines from ours.
    logging.getLogger("dbos").addHandler(logging.NullHandler())


class _Lines(logging.Formatter):
    def __init__(self, as_text: bool) -> None:
        super().__init__()
        self._as_text = as_text

    def format(self, record: logging.LogRecord) -> str:
        at, level = datetime.fromtimestamp(record.created, UTC), record.levelname.lower()
        details = {**getattr(record, "fields", {}), **_ids.get({})}
        trace = self.formatException(record.exc_info) if record.exc_info else None
        if self._as_text:
            pairs = "".join(f" {name}={json.dumps(value)}" for name, value in details.items())
            line = f"{at.astimezone():%H:%M:%S} {level:7} {record.getMessage()}{pairs}"
            line += f"\n{trace}" if trace else ""
        else:
            head = {"time": at.isoformat(timespec="milliseconds"), "level": level}
            head |= {"logger": record.name, "message": record.getMessage()}
            line = json.dumps(head | details | ({"exception": trace} if trace else {}))
        return _DRIVER_LINK.sub("drv_...", _KEY.sub(r"\1_...", line))
