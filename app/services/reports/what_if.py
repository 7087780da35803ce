"""What check-in would do with a stored day. Nothing is stored."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np
from sqlalchemy import select

from app.arrays import Floats
from app.domain import limits
from app.domain.charging import Charge
from app.domain.draw import Draw
from app.domain.errors import InvalidInput, field_path
from app.domain.station import Station
from app.domain.time import DAY, day_span, instant_at, localize, minutes
from app.domain.what_if import WhatIf, WhatIfReply, WouldCharge, WouldHappen
from app.planning.meter import Meter
from app.planning.rounding import rounded
from app.planning.situation import Request
from app.planning.what_if import Placed
from app.services.context import Caller, Service
from app.services.ledger import find_station
from app.services.plans.draws import earlier_draws
from app.services.plans.snapshot import snapshot
from app.services.reports.schedules import find_schedule
from app.storage.tables import BookingRow

_Scenario = dict[str, datetime | None]


def what_if(service: Service, caller: Caller, schedule_id: str, asked: WhatIf) -> WhatIfReply:
    """A car that has come or begun stays as it is. Other days' cars are punctual."""
    now = service.clock()
    with service.database.read() as db:
        schedule = find_schedule(db, caller, schedule_id)
        row = find_station(db, caller, schedule.station_id)
        zone, query = row.station.zone, select(BookingRow).order_by(BookingRow.serial)
        rows = db.scalars(query.filter_by(station_id=row.id, day=schedule.day)).all()
        scenarios = _by_id(localize(asked.scenarios, zone, "scenarios"), rows)
        times = [*day_span(schedule.day, zone)]
        times += [minutes(each.busy_until) for each in rows if each.busy_until]
        times += [minutes(each) for day in scenarios for each in day.values() if each]
        seen = snapshot(db, row, [], now, (min(times) - DAY / 2, max(times) + DAY))
        earlier = Meter(seen.situation.depot, earlier_draws(db, row, schedule.day))
    requests = [*(read() for read in seen.movable.values()), *seen.situation.sharing]
    fixed = [each for each in seen.situation.occupied if each.booking_id not in seen.movable]
    situation = replace(seen.situation, requests=requests, occupied=fixed, sharing=())
    days = seen.planner.check_ins(situation, _arrivals(scenarios, requests, minutes(now)))

    references, awaited = (
        {each.id: each.reference for each in rows},
        {r.booking_id for r in requests},
    )
    settled = [
        WouldCharge(**each.session.model_dump(include=set(WouldCharge.model_fields)))
        for each in rows
        if each.session and each.id not in awaited
    ]
    station, happened = situation.depot.station, []
    begun = [
        Draw.of(each.terms, each.session, station)
        for each in rows
        if each.session and each.id not in awaited and station.tariff.demand_charges
    ]
    for day in days:
        charges = [
            WouldCharge(
                booking_id=key,
                reference=references[key],
                charger_id=each.charger_id,
                start=instant_at(each.start, zone),
                end=instant_at(each.end, zone),
                cost=rounded(each.cost),
            )
            for each in day
            if (key := requests[each.request].booking_id) and key in references
        ]
        own = [each for each in day if requests[each.request].booking_id in references]
        rise = earlier.rise(begun + _draws(own, requests, station))
        charges = sorted(settled + charges, key=lambda each: each.start)
        happened.append(WouldHappen(charges=charges, demand_cost=rounded(rise)))
    return WhatIfReply(scenarios=happened)


def _draws(day: Sequence[Placed], requests: Sequence[Request], station: Station) -> list[Draw]:
    return [
        Draw(start, Charge.on(requests[j].terms, charger, station.policy, station.grid(start)).draw)
        for j, charger_id, start, _, _ in (day if station.tariff.demand_charges else ())
        if (charger := station.charger(charger_id))
    ]


def _by_id(scenarios: list[_Scenario], rows: Sequence[BookingRow]) -> list[_Scenario]:
    uses = Counter(each.reference for each in rows)
    known = {each.reference: each for each in rows if uses[each.reference] == 1}
    known |= {each.id: each for each in rows}
    for index, scenario in enumerate(scenarios):
        for key, arrival in scenario.items():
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


def _arrivals(scenarios: list[_Scenario], requests: Sequence[Request], now: float) -> Floats:
    """A car that has not come yet comes now at the earliest."""
    column = {each.booking_id: index for index, each in enumerate(requests)}
    punctual = [minutes(each.terms.expected_arrival) for each in requests]
    table = np.tile(np.array(punctual, dtype=float), (len(scenarios), 1))
    for day, scenario in zip(table, scenarios, strict=True):
        for key in scenario.keys() & column.keys():
            day[column[key]] = minutes(came) if (came := scenario[key or ""]) else math.inf
    table[table < now] = now
    return table
