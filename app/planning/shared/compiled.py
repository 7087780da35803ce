"""Numba, for the loops that run for every car of every scenario."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """On first use, and kept on disk. It runs beside other threads."""
    try:
        return cast(F, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:
        # No folder can be written to, so each process compiles for itself.
        return cast(F, numba.njit(nogil=True)(function))


def inner(function: F) -> F:
    """Part of a compiled function of the same file. It makes no array, and so is spared the
    counting of references, which would take most of the time.
    """
    options: dict[str, Any] = {"_nrt": False, "forceinline": True}
    return cast(F, numba.njit(**options)(function))
