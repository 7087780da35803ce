"""Lives one case, and adds up what came of it."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from statistics import fmean

import numpy as np

from app.arrays import Floats
from app.domain.draw import QUARTER, Draw
from app.domain.study import MONTH_DAYS, MonthlyMargin, VariantResult
from app.domain.time import DAY, day_span, minutes
from app.planning.peaks.meter import Meter, Month
from app.planning.situation import Depot
from app.planning.study.bookings import Bookings
from app.planning.study.cases import Case
from app.planning.study.living import Driver, live

# Everyone books before the first day, and so long before it that nobody is too late to.
_AHEAD = DAY
_MONTHS_DRAWN = 2_000
# A second, as in the station's report.
_GRACE_MINUTES = 1 / 60


def live_case(case: Case, day_done: Callable[[], None]) -> VariantResult:
    (first, last), station = case.span, case.depot.station
    depot = replace(case.depot, curve=case.depot.price_curve([(first - 2 * DAY, last + 4 * DAY)]))
    bookings, drivers, day_of = Bookings(depot, first - _AHEAD), list[Driver](), list[int]()
    for day in range(case.days):
        for driver in case.crowd.drivers(day, station):
            bookings.ask(len(drivers), driver.terms)
            drivers.append(driver)
            day_of.append(day)
        day_done()
    booked = bookings.confirmed
    charges = live(depot, drivers, booked, case.bus_lateness)

    revenues, costs = np.zeros((2, case.days))
    for number, charge in charges.items():
        rate = bookings.rates[number]
        revenues[day_of[number]] += rate.price(charge.energy_kwh) if rate else 0
        costs[day_of[number]] += charge.cost
    peaks = _peak_costs(depot, [each.draw for each in charges.values()], case)
    revenue, energy_cost = round(revenues.sum(), 2), round(costs.sum(), 2)
    demand_cost = round(sum(float(each.max(axis=0).sum()) for each in peaks), 2)

    waits = {number: each.start - drivers[number].arrives for number, each in charges.items()}
    long_waits = sum(
        waits.get(number, math.inf) > request.terms.max_wait_minutes + _GRACE_MINUTES
        for number, request in booked.items()
        if request.present and drivers[number].arrives <= minutes(request.present.last_start)
    )
    away = Counter(d.terms.expected_arrival.hour for n, d in enumerate(drivers) if n not in booked)
    before, after = (s.model_dump(mode="json") for s in (case.crowd.depot.station, station))
    return VariantResult(
        name=case.name,
        changes={
            key: after.get(key) for key in before | after if before.get(key) != after.get(key)
        },
        cars_per_day=round(len(drivers) / case.days, 1),
        asked=len(drivers),
        booked=len(booked),
        served=len(charges),
        turned_away=away.total(),
        turned_away_by_hour=[away[hour] for hour in range(24)],
        mean_wait_minutes=round(fmean(waits.values()), 2) if waits else 0,
        long_waits=long_waits,
        energy_kwh=round(sum(each.energy_kwh for each in charges.values()), 2),
        revenue=revenue,
        energy_cost=energy_cost,
        demand_cost=demand_cost,
        cost=round(energy_cost + demand_cost, 2),
        margin=round(revenue - energy_cost - demand_cost, 2),
        monthly_margin=monthly_margin(revenues - costs, peaks, case.crowd.seed),
        buses_blocked=sum(each.cut_short for each in charges.values()),
        bus_minutes_lost=round(sum(each.in_the_way for each in charges.values()), 1),
    )


def _peak_costs(depot: Depot, draws: Sequence[Draw], case: Case) -> list[Floats]:
    """For each calendar month, by day and demand charge: what that day's peak alone would add."""
    meter, months = Meter(depot, draws), dict[date, list[list[float]]]()
    for day in (case.crowd.start + timedelta(each) for each in range(case.days)):
        row = []
        if depot.station.tariff.demand_charges:
            month = Month.of(depot, day)
            edges = (
                round(edge / QUARTER) - month.first for edge in day_span(day, depot.station.zone)
            )
            today = slice(*edges)
            for charge, hours in month.charges:
                anyway = month.anyway_kw[hours].max(initial=0)
                peak = meter.load(month)[today][hours[today]].max(initial=anyway)
                row.append(charge.price_per_kw * (peak - anyway))
        months.setdefault(day.replace(day=1), []).append(row)
    return [np.array(rows) for rows in months.values()]


def monthly_margin(daily: Floats, peaks: Sequence[Floats], seed: int) -> MonthlyMargin:
    """Months are drawn from the days that were lived. `daily` is before demand charges."""
    dice, days = np.random.default_rng(seed), len(daily)
    mean, months, demand, first = float(daily.mean()) * MONTH_DAYS, [], 0.0, 0
    for table in peaks:
        own, share = daily[first : first + len(table)], len(table) / days
        picks = dice.integers(len(own), size=(math.ceil(_MONTHS_DRAWN * share), MONTH_DAYS))
        # The mean of a few days is in doubt too, which widens the range.
        luck = (own[picks].sum(axis=1) - mean) * math.sqrt(1 + MONTH_DAYS / days)
        months.append(mean + luck - table[picks].max(axis=1).sum(axis=1))
        demand, first = demand + share * float(table.max(axis=0).sum()), first + len(table)
    low, high = np.quantile(np.concatenate(months), [0.1, 0.9]).tolist()
    expected = mean - demand
    low, high = min(low, expected), max(high, expected)
    return MonthlyMargin(low=round(low, 2), expected=round(expected, 2), high=round(high, 2))
