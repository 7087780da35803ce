"""Steers a database that has no statistics to the right index."""

from typing import TypeVar

from sqlalchemy import ColumnElement, SQLColumnExpression, func

T = TypeVar("T")


def unindexed(column: SQLColumnExpression[T]) -> ColumnElement[T]:
    """The same value, as an expression that no index serves."""
    return func.coalesce(column, column)
