"""Who may use which route. Whatever is not listed here is refused."""

import re

from app.domain.access import Role

_PUBLIC = re.compile(
    r"""(GET|HEAD)\ /(|book|health|ready|docs|openapi\.json|favicon\.ico|static/.*)
      | (GET|HEAD|POST)\ /(book|my)/.*""",
    re.VERBOSE,
)

_ALLOWED: dict[Role, re.Pattern[str]] = {
    "operator": re.compile(r".*", re.DOTALL),
    "viewer": re.compile(r"(GET|HEAD) .*", re.DOTALL),
    "app": re.compile(
        r"""(GET|HEAD)\ /(me|events|stations(/[^/]+)?|templates/[^/]+)/?
          | (GET|HEAD)\ /stations/[^/]+/(statement|customers(/[^/]+)?)/?
          | POST\ /quotes(/times)?/?
          | \w+\ /webhooks(/[^/]+(/retry|/rotate)?)?/?
          | \w+\ /(bookings|jobs)(/[^/]+)?/?
          | (GET|HEAD)\ /bookings/[^/]+/charge/?
          | POST\ /bookings/[^/]+/(events|erase|charge/(start|stop))/?""",
        re.VERBOSE,
    ),
    "attendant": re.compile(
        r"""(GET|HEAD)\ /(me|events(/all)?|stations(/[^/]+)?|jobs/[^/]+|templates/[^/]+)/?
          | (GET|HEAD)\ /stations/[^/]+/(days/[^/]+|(calendars|customers)(/[^/]+)?)/?
          | (GET|HEAD)\ /stations/[^/]+/(yard|chargers|alerts|affected|parking|messages)/?
          | POST\ /(quotes(/times)?|stations/[^/]+/reports)/?
          | \w+\ /stations/[^/]+/outages(/[^/]+(/end)?)?/?
          | \w+\ /bookings(/[^/]+(/events(/[^/]+)?|/move|/charge(/start|/stop)?)?)?/?""",
        re.VERBOSE,
    ),
    "charger": re.compile(r"POST /stations/[^/]+/reports/?"),
}


def is_public(method: str, path: str) -> bool:
    return _PUBLIC.fullmatch(f"{method} {path}") is not None


def allows(role: Role, method: str, path: str) -> bool:
    return _ALLOWED[role].fullmatch(f"{method} {path}") is not None


def roles_for(method: str, path: str) -> list[Role]:
    return [role for role in _ALLOWED if allows(role, method, path)]
