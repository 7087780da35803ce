"""Lists that are read a page at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import BaseModel
from sqlalchemy import Select
from sqlalchemy.orm import InstrumentedAttribute

from app.domain.errors import InvalidInput
from app.storage.database import Transaction

R = TypeVar("R")
T = TypeVar("T")


class Page(BaseModel, Generic[T]):
    items: list[T]
    next_cursor: str | None
    """Pass it as `cursor` for the next page. Null on the last one."""


@dataclass(frozen=True)
class PageRequest:
    cursor: str | None = None
    limit: int = 100


def read_page(
    db: Transaction,
    query: Select[R],
    key: InstrumentedAttribute[Any],
    request: PageRequest,
    view: Callable[[R], T],
    backwards: bool = False,
) -> Page[T]:
    """In the order of `key`, which is unique."""
    if request.cursor:
        position = position_of(request.cursor, key)
        query = query.where(key < position if backwards else key > position)
    query = query.order_by(key.desc() if backwards else key)
    rows = db.scalars(query.limit(request.limit + 1)).all()
    shown = rows[: request.limit]
    cursor = _cursor(getattr(shown[-1], key.key)) if len(rows) > len(shown) else None
    return Page(items=[view(row) for row in shown], next_cursor=cursor)


def _cursor(position: int | str) -> str:
    # In hexadecimal, a name needs no escaping in a URL.
    return str(position) if isinstance(position, int) else position.encode().hex()


def position_of(cursor: str, key: InstrumentedAttribute[Any]) -> int | str:
    try:
        if key.type.python_type is int:
            return max(0, min(int(cursor), 2**62))
        return bytes.fromhex(cursor).decode().replace("\0", "")
    except ValueError:
        raise InvalidInput.at("cursor", "pass the next_cursor of the last page") from None
