"""Numba, for the loops that run for every car of every scenario."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from app.arrays import Records

A = TypeVar("A", bound=Records)
F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F, signature: str | None = None) -> F:
    """On first use, and kept on disk. It runs beside other threads."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, numba.njit(signature, cache=True, **options)(function))
    except RuntimeError:
        # No folder can be written to, so each process compiles for itself.
        return cast(F, numba.njit(signature, **options)(function))


def inner(function: F) -> F:
    """Part of a compiled function of the same file, since the cache notices changes to no other."""
    return cast(F, register_jitable(forceinline=True, error_model="numpy")(function))  # type: ignore


def _as_it_is(pointer: Any) -> Any:
    return pointer


_address = compiled(_as_it_is, "voidptr(voidptr)")


@inner
def borrowed(array: A) -> A:
    """The same memory with no count of references, which would take most of the time.

    The array must be contiguous, and kept alive by the caller in Python.
    """
    return numba.carray(_address(array.ctypes), array.shape, array.dtype)  # type: ignore
