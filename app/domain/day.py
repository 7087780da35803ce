"""One local day at a station, as an operator looks at it."""

import datetime as dt

from app.domain.alerts import StationAlert
from app.domain.calendar import Block
from app.domain.model import Model
from app.domain.period import Period
from app.domain.plan import Progress
from app.domain.records import StoredBooking, StoredOutage
from app.domain.site import Cabinet, DatedLimit
from app.domain.station import Charger
from app.domain.tariff import DemandCharge, Price


class ChargerDay(Charger):
    buses: list[Block]
    """Every block that touches the day, of any kind, with what its bus draws."""
    closed: list[Period]
    """The time outside its `idle` windows."""


class SiteLoad(Period):
    bus_kw: float
    car_kw: float
    """The peak power of the cars that charge, if each comes when expected."""
    held_kw: float
    """The peak power of all holds. With `bus_kw`, this is what the site limit bounds."""


class CabinetDay(Cabinet):
    load: list[SiteLoad]
    """At its outlets. `bus_kw` with `held_kw` is what its `power_kw` bounds."""


class Totals(Model):
    """Of the bookings that are expected on the day, as in its schedule."""

    served: int
    rejected: int
    displaced: int
    energy_kwh: float
    expected_cost: float
    cost_on_arrival: float
    """If each served car started on its charger as it came, whether or not that was free."""
    saving: float
    """`cost_on_arrival` less the cost at the planned starts, both at the prices now in force."""
    demand_cost: float = 0
    """What they add to the demand charges, after the buses and the month's earlier days."""


class Peak(Model):
    """One demand charge in the day's month, with every session of that month, past or planned."""

    charge: DemandCharge
    peak_kw: float
    at: dt.datetime
    """When the first quarter hour with that mean begins."""
    cost: float


class Day(Model):
    station_id: str
    date: dt.date
    now: dt.datetime
    start: dt.datetime
    end: dt.datetime
    hours: list[dt.datetime]
    """Each full hour that the station's clock shows."""
    currency: str
    """A day from before a change of currency keeps its own, and has no `prices` or `saving`."""
    site_limit_kw: float | None
    site_limits: list[DatedLimit] = []
    """The times of this day at which the limit is lower, in order."""
    closed: list[Period] = []
    """The time outside the opening hours, or all of a closed date. Buses are not bound by it."""
    schedule_id: str | None
    """Null until the day has a booking."""
    totals: Totals
    proof: Progress | None
    """The last plan of all the station's movable holds, of any day, with its bounds. Null from
    when a booking is fitted in locally until the whole has been planned again."""
    planning: bool
    """A job or an improvement is under way or due, so the plan may be about to change."""
    last_event: int
    """All that is here is as of this event. Pass it to `GET /events` as `after`."""
    chargers: list[ChargerDay]
    cabinets: list[CabinetDay] = []
    outages: list[StoredOutage]
    alerts: list[StationAlert] = []
    """The station's own that stand now, whichever day this is."""
    prices: list[Price]
    load: list[SiteLoad]
    peaks: list[Peak] = []
    """Empty for an app."""
    bookings: list[StoredBooking]
    """Those expected on the day, and those of other days whose holds reach into it."""
