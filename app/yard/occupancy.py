"""Who is on a charger. One that has no occupant is empty."""

from typing import Literal, NamedTuple

OccupantKind = Literal["called", "charging", "done", "bus", "stranger", "leaving"]
"""After `leaving` the charger is empty, and only the turnover is still to pass."""


class Occupant(NamedTuple):
    """Times are in minutes."""

    kind: OccupantKind
    charger_id: str
    booking_id: str | None
    since: float
    until: float
    """When the charger can be expected to be ready for the next car. It is after now."""
    kw: float
    length: float = 0
    """Of its charge, if its stay is drawn in scenarios."""
    at_least: float = 0
    """The minutes that its stay is known to last, by the clock and its meter."""
    is_overdue: bool = False
    """No plan gave it the time that it is taking."""
