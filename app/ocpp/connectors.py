"""What is known of one connector of a charge point, whether or not the station lists it."""

from datetime import datetime

from pydantic import BaseModel, Field

BROKEN = frozenset({"faulted", "unavailable"})
IN_USE = frozenset({"charging", "occupied", "suspendedev", "suspendedevse", "finishing"})
_RUNNING = frozenset({"charging", "suspendedev", "suspendedevse"})
_PLUGGED_IN = IN_USE | {"preparing"}
_EMPTY = BROKEN | {"available"}
# More than a meter's own consumption adds between two readings.
_LEAST_RISE_KWH = 0.1


class Use(BaseModel):
    """The latest transaction on a connector."""

    name: str | None
    """None for one that is known only by its readings."""
    started_at: datetime
    heard_at: datetime
    kwh: float | None = None
    """The meter at `heard_at`."""
    card: str | None = Field(default=None, exclude=True)
    has_start: bool = False
    has_end: bool = False
    idle_since: datetime | None = None
    """The connector's status says that it is over, though its stop may still be on the way."""

    @property
    def is_live(self) -> bool:
        return not (self.has_end or self.idle_since)


class Connector(BaseModel):
    """An EVSE in 2.0.1. Number 0 is the whole charge point."""

    plugs: dict[int, str] = {}
    """Each one's status."""
    plug_in_use: int | None = None
    note: str | None = None
    kwh: float | None = None
    """The latest reading."""
    use: Use | None = None

    @property
    def live(self) -> Use | None:
        return self.use if self.use and self.use.is_live else None

    @property
    def is_broken(self) -> bool:
        """Beside a plug in use, one may be unavailable."""
        return bool(self.plugs) and {*self.plugs.values()} <= BROKEN

    @property
    def is_in_use(self) -> bool:
        return not IN_USE.isdisjoint(self.plugs.values())

    @property
    def has_cable(self) -> bool:
        return bool(self.live) or not _PLUGGED_IN.isdisjoint(self.plugs.values())

    @property
    def is_taken(self) -> bool:
        """A charge has begun on it."""
        has_start = self.live is not None and self.live.has_start
        return has_start or not _RUNNING.isdisjoint(self.plugs.values())

    @property
    def is_empty(self) -> bool:
        return {*self.plugs.values()} == {"available"}

    def take_plug(self, plug: int) -> None:
        self.plug_in_use = plug
        self.plugs.setdefault(plug, "occupied")

    def set_status(self, plug: int | None, status: str) -> bool:
        """With no plug, it is that of them all. True if it says that the vehicle has gone."""
        for each in [plug] if plug else [*self.plugs] or [1]:
            if plug or status in _EMPTY or self.plugs.get(each, "available") in _EMPTY:
                self.plugs[each] = status
        if plug and status in IN_USE:
            self.plug_in_use = self.plug_in_use or plug
        if status != "available":
            return False
        if self.plug_in_use:
            is_empty = plug in (None, self.plug_in_use)
        else:
            # Plugs are numbered from 1, and one that has said nothing may be in use.
            is_empty = all(self.plugs.get(n) in _EMPTY for n in {1, *self.plugs})
        if is_empty:
            self.plug_in_use = None
        return is_empty

    def is_drawing(self, kwh: float | None) -> bool:
        """By its status and this next reading."""
        if kwh is None or self.kwh is None or not self.is_in_use:
            return False
        return kwh - self.kwh > (0 if "charging" in self.plugs.values() else _LEAST_RISE_KWH)
