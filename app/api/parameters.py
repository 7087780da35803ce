"""Query parameters that a route does not know: refused if ignoring one could do harm."""

import difflib
import re
from collections import Counter
from collections.abc import Callable
from typing import Any, get_origin

from fastapi import Request
from fastapi.dependencies.utils import get_flat_params
from fastapi.params import Cookie, Header, Path
from fastapi.routing import APIRoute

from app.domain.errors import Flaw, refuse

_DRY_RUN = ("dryrun", "dry", "preview", "simulate", "validateonly", "noop", "whatif", "pretend")
_NO = ("false", "0", "no", "off")
_MOST_NAMED = 20

_by_endpoint: dict[Callable[..., Any], dict[str, bool]] = {}


async def check_parameters(request: Request) -> None:
    """A dependency of every route."""
    if not request.scope["query_string"]:
        return
    route, given = request.scope["route"], request.query_params
    known, warn = _known(route), request.state.warnings.append
    deletes = request.method == "DELETE" or route.path.endswith("/erase")
    flaws = []
    for name in [name for name in given if name not in known][:_MOST_NAMED]:
        shown, nearest = ascii(name)[1:-1][:80], _nearest(name, list(known))
        hint = f"the nearest known name is '{nearest}'" if nearest else "this route takes none"
        if nearest and _is_near(name, nearest):
            flaws.append(Flaw(f"unknown parameter; {hint}", shown))
        elif any(_is_near(name, each) for each in _DRY_RUN) and given[name].lower() not in _NO:
            cure = "write dry_run" if "dry_run" in known else f"there is no dry run here; {hint}"
            flaws.append(Flaw(f"unknown parameter, so nothing was done; {cure}", shown))
        elif deletes:
            flaws.append(Flaw(f"unknown parameter, so nothing was deleted; {hint}", shown))
        else:
            warn(f"The parameter '{shown}' is unknown, and was ignored; {hint}.")
    refuse(flaws)
    for name, count in Counter(name for name, _ in set(given.multi_items())).items():
        if count > 1 and known.get(name) is False:
            warn(f"The parameter '{name}' was given {count} values, and only the last was used.")


def _known(route: APIRoute) -> dict[str, bool]:
    """Each of its query parameters, and whether that may be repeated."""
    if route.endpoint not in _by_endpoint:
        _by_endpoint[route.endpoint] = {
            each.alias: get_origin(each.field_info.annotation) is list
            for each in get_flat_params(route.dependant)
            # The fields of a model of parameters are not marked as being of the query.
            if not isinstance(each.field_info, Path | Header | Cookie)
        }
    return _by_endpoint[route.endpoint]


def _nearest(name: str, known: list[str]) -> str | None:
    return max(known, key=lambda each: (_is_near(name, each), _likeness(name, each)), default=None)


def _is_near(name: str, known: str) -> bool:
    """In another case or style, or a slip of the fingers away."""
    one, other = _letters(name), _letters(known)
    one_wrong = len(one) == len(other) > 3 and sum(map(str.__ne__, one, other)) == 1
    return one_wrong or sorted(one) == sorted(other) or _likeness(name, known) >= 0.8


def _likeness(name: str, known: str) -> float:
    return difflib.SequenceMatcher(None, _letters(name), _letters(known)).ratio()


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:80].lower())
