"""What the queue would do with a stored day. Nothing is stored."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np
from sqlalchemy import select

from app.arrays import Floats
from app.domain import limits
from app.domain.charging import Charge
from app.domain.draw import Draw
from app.domain.errors import InvalidInput, field_path
from app.domain.station import Station
from app.domain.time import DAY, day_span, instant_at, localize, minutes
from app.domain.what_if import WhatIf, WouldCharge, WouldCome, WouldHappen
from app.planning.peaks.meter import Meter
from app.planning.rounding import rounded
from app.planning.situation import Occupancy, Request
from app.services.context import Caller, Service
from app.services.ledger import find_station
from app.services.plans.draws import earlier_draws
from app.services.plans.snapshot import has_begun, snapshot
from app.services.views.schedules import find_schedule
from app.storage.tables import BookingRow

if TYPE_CHECKING:
    from app.planning.simulation.what_if import Placed

_Scenario = dict[str, WouldCome | None]


def what_if(
    service: Service,
    caller: Caller,
    schedule_id: str,
    asked: WhatIf,
    checkpoint: Callable[[], None],
) -> Iterator[WouldHappen]:
    """A car that has its charger stays as it is. Other days' cars are punctual.

    `checkpoint` is called often, and may raise.
    """
    from app.planning.simulation.what_if import days_with  # It loads the compiler.

    now = service.clock()
    with service.database.read() as db:
        schedule = find_schedule(db, caller, schedule_id)
        row = find_station(db, caller, schedule.station_id)
        zone, query = row.station.zone, select(BookingRow).order_by(BookingRow.serial)
        rows = db.scalars(query.filter_by(station_id=row.id, day=schedule.day)).all()
        scenarios = _by_id(localize(asked.scenarios, zone, "scenarios"), rows)
        times = [*day_span(schedule.day, zone)]
        times += [minutes(each.busy_until) for each in rows if each.busy_until]
        times += [minutes(e.arrival) for day in scenarios for e in day.values() if e and e.arrival]
        seen = snapshot(db, row, [], now, (min(times) - DAY / 2, max(times) + DAY))
        earlier = Meter(seen.situation.depot, earlier_draws(db, row, schedule.day))
    situation, station = seen.for_the_queue(), seen.situation.depot.station
    begun_holds = [
        r
        for r in situation.requests
        if r.present and has_begun("confirmed", r.present.hold[0], station, minutes(now))
    ]
    begun_ids = {each.booking_id for each in begun_holds}
    requests = [
        *(each for each in situation.requests if each.booking_id not in begun_ids),
        *situation.sharing,
    ]
    fixed = [
        *situation.occupied,
        *(Occupancy.of(each.present) for each in begun_holds if each.present),
    ]
    situation = replace(situation, requests=requests, occupied=fixed, sharing=())
    tables, peaks = _tables(scenarios, requests, minutes(now)), bool(station.tariff.demand_charges)
    days = days_with(situation, *tables, mind_peaks=peaks, checkpoint=checkpoint)
    references = {each.id: each.reference for each in rows}
    awaited = {
        each.booking_id: each for each in (*requests, *(w.request for w in situation.waiting))
    }
    settled = [
        WouldCharge(**each.session.model_dump(include=set(WouldCharge.model_fields)))
        for each in rows
        if each.session and each.id not in awaited
    ]
    begun = [
        Draw.of(each.terms, each.session, station)
        for each in rows
        if each.session and each.id not in awaited and station.tariff.demand_charges
    ]
    for day in days:
        checkpoint()
        charges = [
            WouldCharge(
                booking_id=key,
                reference=references[key],
                charger_id=each.charger_id,
                start=instant_at(each.start, zone),
                end=instant_at(each.end, zone),
                cost=rounded(each.cost),
                cut_short=each.cut_short,
            )
            for each in day
            if (key := each.booking_id) and key in references
        ]
        own = [each for each in day if each.booking_id in references]
        rise = earlier.rise(begun + _draws(own, awaited, station))
        charges = sorted(settled + charges, key=lambda each: each.start)
        yield WouldHappen(charges=charges, demand_cost=rounded(rise))


def _draws(
    day: Sequence["Placed"], requests: Mapping[str | None, Request], station: Station
) -> list[Draw]:
    return [
        Draw(
            start, Charge.on(requests[key].terms, charger, station.policy, station.grid(start)).draw
        )
        for key, charger_id, start, *_ in (day if station.tariff.demand_charges else ())
        if (charger := station.charger(charger_id))
    ]


def _by_id(
    given: list[dict[str, datetime | WouldCome | None]], rows: Sequence[BookingRow]
) -> list[_Scenario]:
    scenarios = [
        {key: WouldCome(arrival=v) if isinstance(v, datetime) else v for key, v in each.items()}
        for each in given
    ]
    uses = Counter(each.reference for each in rows)
    known = {each.reference: each for each in rows if uses[each.reference] == 1}
    known |= {each.id: each for each in rows}
    for index, scenario in enumerate(scenarios):
        for key, comes in scenario.items():
            arrival = comes and comes.arrival
            if key not in known:
                flaw = (
                    "several bookings have this reference; use an id"
                    if uses[key]
                    else ("no booking of this day has this id or reference")
                )
            elif (
                arrival
                and abs(minutes(arrival) - minutes(known[key].terms.expected_arrival))
                > limits.WAIT_MINUTES
            ):
                flaw = "must be within 7 days of the booking's expected_arrival"
            else:
                continue
            raise InvalidInput.at(field_path("scenarios", index, key), flaw)
    return [{known[key].id: arrival for key, arrival in each.items()} for each in scenarios]


def _tables(
    scenarios: list[_Scenario], requests: Sequence[Request], now: float
) -> tuple[Floats, Floats]:
    """The arrivals and the stays. A car that has not come yet comes now at the earliest."""
    column = {each.booking_id: index for index, each in enumerate(requests)}
    punctual = [minutes(each.terms.expected_arrival) for each in requests]
    arrivals = np.tile(np.array(punctual, dtype=float), (len(scenarios), 1))
    stays = np.full(arrivals.shape, np.nan)
    for day, scenario in enumerate(scenarios):
        for key, comes in scenario.items():
            if key in column and comes is None:
                arrivals[day, column[key]] = math.inf
            elif key in column and comes:
                stays[day, column[key]] = comes.stay_minutes or np.nan
                arrivals[day, column[key]] = (
                    minutes(comes.arrival) if comes.arrival else punctual[column[key]]
                )
    return arrivals.clip(now), stays
