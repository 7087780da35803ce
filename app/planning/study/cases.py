"""From a study as it was asked to the cases that are lived, or to its refusal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from app.arrays import Floats
from app.domain import limits
from app.domain.doubts import calendar_doubts, price_doubts, station_doubts
from app.domain.errors import InvalidInput, field_path
from app.domain.station import Station
from app.domain.study import MOST_CARS, MOST_CARS_A_DAY, Demand, Study
from app.domain.time import Span, day_span, in_zone, instant_at, localize
from app.domain.yard.stays import PastStay, stay_doubts
from app.planning.situation import Depot
from app.planning.study.drivers import Crowd, public_demand
from app.planning.study.sites import Site
from app.planning.study.variants import DEMANDS, Step, bays_of, steps_from
from app.uncertainty.arrivals import spread
from app.uncertainty.arrivals.distributions import Normal
from app.uncertainty.net.net_store import require_method
from app.uncertainty.stays.fitting import learn
from app.uncertainty.stays.model import stay_model

_BUS_STD_MINUTES = 5


@dataclass(frozen=True)
class Case:
    """One variant, with all that it takes to live it."""

    name: str
    depot: Depot
    crowd: Crowd
    days: int
    bus_lateness: Floats
    step: Step | None = None
    """If the study chose it."""

    @property
    def span(self) -> Span:
        first, zone = self.crowd.start, self.depot.station.zone
        return day_span(first, zone)[0], day_span(first + timedelta(self.days - 1), zone)[1]


def cases_of(study: Study, site: Site, start: date) -> list[Case]:
    if (start + timedelta(study.days + 1)).year > limits.LAST_YEAR:
        raise InvalidInput.at("start", f"the study must end before {limits.LAST_YEAR} does")
    base = _taught(site.depot, study.demand)
    usual, lateness = _resolved(study.demand, site), _bus_lateness(study, base)

    def case(name: str, station: Station, demand: Demand, step: Step | None = None) -> Case:
        require_method(station.policy.method)
        calendars = {key: each for key, each in base.calendars.items() if station.charger(key)}
        depot = replace(base, station=station, calendars=calendars, made={})
        crowd = Crowd(demand, replace(base, made={}), start, study.seed)
        return Case(name, depot, crowd, study.days, lateness, step)

    cases = []
    for index, variant in enumerate(study.variants):
        own = variant.demand and _resolved(variant.demand, site, "variants", index)
        demand = _complete(usual.changed_by(own))
        cases.append(
            case(variant.name, variant.applied_to(base.station, "variants", index), demand)
        )
    for times, words in zip(DEMANDS, ("half", "", "twice"), strict=True):
        demand = usual.replace(times=times * (usual.times or 1))
        for step in () if study.variants else steps_from(base.station):
            name = step.name if step.kind == "bays" else f"Open {step.name}"
            name += f", {words} the demand" if words else ""
            cases.append(case(name, step.station, _complete(demand), step))
    _refuse_if_too_large(cases, chosen=not study.variants)
    return cases


def _resolved(demand: Demand, site: Site, *path: str | int) -> Demand:
    zone = site.depot.station.zone
    if demand.record and not site.record:
        cure = "needs a station_id" if site.record is None else "is empty for the last 90 days"
        raise InvalidInput.at(field_path(*path, "demand.record"), f"{cure}; give cars_per_day")
    sessions = site.record if demand.record else demand.sessions
    local = localize(list(sessions or ()), zone, *path, "demand", "sessions")
    sessions = [each.replace(start=in_zone(each.start, zone)) for each in local]
    return demand.replace(sessions=sessions or None, record=None)


def _complete(demand: Demand) -> Demand:
    if demand.cars_per_day is None and not demand.sessions:
        raise InvalidInput.at("demand", "give cars_per_day, sessions or record")
    return demand


def _stays_in(demand: Demand) -> list[PastStay]:
    return [each for each in demand.sessions or () if each.minutes]


def _taught(depot: Depot, demand: Demand) -> Depot:
    """It knows how long its cars stay, as it will after its first weeks.

    Its prior would not do, which is longer and wider than real stays on purpose.
    """
    if len(stays := _stays_in(demand)) >= spread.FEWEST_RECORDS:
        pairs = [(each.length(depot.station.strongest_kw), each.minutes) for each in stays]
        learnt = learn(*np.array(pairs).T)
    else:
        has_own = depot.habits.stays >= spread.FEWEST_RECORDS and depot.habits.log_ratios
        learnt = depot.habits if has_own else public_demand().stays
    own = {name: getattr(depot.habits, name) for name in ("turnover_minutes", "bus_lateness")}
    return replace(depot, habits=learnt.replace(**own))


def _bus_lateness(study: Study, depot: Depot) -> Floats:
    expected = stay_model(depot.station.policy.replace(stays="learnt"), depot.habits).bus_lateness
    if study.bus_std_minutes is None and len(expected):
        return expected
    std = _BUS_STD_MINUTES if study.bus_std_minutes is None else study.bus_std_minutes
    return std * spread.quantiles(Normal(1.0)) if std else np.empty(0)


def _refuse_if_too_large(cases: Sequence[Case], chosen: bool) -> None:
    counts = [case.crowd.count(day) for case in cases for day in range(case.days)]
    cure = ", or name the variants" if chosen else " or variants"
    if max(counts) > MOST_CARS_A_DAY:
        raise InvalidInput.at(
            "demand",
            f"a day would have {max(counts):,} cars, and may have {MOST_CARS_A_DAY:,}; "
            f"take fewer{cure * chosen}",
        )
    if sum(counts) > MOST_CARS:
        raise InvalidInput.at(
            "days",
            f"the {len(cases)} variants would have {sum(counts):,} cars together, and may have "
            f"{MOST_CARS:,}; take fewer days, cars{cure}",
        )


def doubts(study: Study, site: Site, cases: Sequence[Case]) -> Iterator[str]:
    depot, end = site.depot, cases[0].span[1]
    station, zone = depot.station, depot.station.zone
    yield from station_doubts(station)
    yield from calendar_doubts(study.calendars, zone)
    yield from price_doubts(study.prices, station.tariff.currency)
    yield from stay_doubts(_stays_in(study.demand), station.strongest_kw)
    if depot.priced_until < end:
        last = instant_at(depot.priced_until, zone).date()
        yield f"The dated prices end on {last}. After that, energy costs what the tariff says."
    dated = site.rotations.runs(weekly=False) if site.rotations else []
    if dated and (returns := max(run.returns for run in dated)) < end - 24 * 60:
        last = instant_at(returns, zone).date()
        yield f"The dated rotations end on {last}. After that their buses take no charger."
    for case in cases:
        if gone := sorted(depot.calendars.keys() - case.depot.calendars.keys()):
            yield (
                f"'{case.name}' has no charger {', '.join(gone)}, so its buses are left out. To "
                "keep the buses and close it to cars, use public_chargers."
            )
    if study.days < 14 and any(bays_of(each.depot.station) for each in cases):
        yield "With under 14 days, the month's margin and its range are rough."
