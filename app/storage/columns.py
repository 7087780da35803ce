"""Column types that mean the same on SQLite and PostgreSQL."""

from datetime import UTC, datetime
from functools import lru_cache
from typing import Generic, TypeVar, cast

from pydantic import BaseModel
from sqlalchemy import BigInteger, DateTime, Dialect, Integer, Text, TypeDecorator

M = TypeVar("M", bound=BaseModel)

_LONGEST_SHARED = 10_000

# SQLite numbers rows by itself only in a column of exactly this type.
Serial = BigInteger().with_variant(Integer, "sqlite")


class UtcTime(TypeDecorator[datetime]):
    """An instant, stored as UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Document(TypeDecorator[M], Generic[M]):
    """A domain object, stored as its JSON."""

    impl = Text
    cache_ok = True

    def __init__(self, model: type[M]) -> None:
        super().__init__()
        self.model = model

    def process_bind_param(self, value: M | None, dialect: Dialect) -> str | None:
        return None if value is None else value.model_dump_json()

    def process_result_value(self, value: str | None, dialect: Dialect) -> M | None:
        return None if value is None else self.model.model_validate_json(value)

    def compare_values(self, x: M | None, y: M | None) -> bool:
        # Equal instants with other offsets compare equal, and must still be written.
        return x is y


class SharedDocument(Document[M]):
    """One that is read far more often than it changes. Models are frozen, so readers share it."""

    cache_ok = True

    def process_result_value(self, value: str | None, dialect: Dialect) -> M | None:
        if value is None or len(value) > _LONGEST_SHARED:
            return super().process_result_value(value, dialect)
        return cast(M, _parsed(self.model, value))


@lru_cache(maxsize=2_000)
def _parsed(model: type[BaseModel], text: str) -> BaseModel:
    return model.model_validate_json(text)
