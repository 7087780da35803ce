"""The report: a station's days, and their totals."""

from collections.abc import Sequence
from datetime import date, timedelta

from app.domain.errors import InvalidInput
from app.domain.report import DayFigures, Report, ReportFigures, Sums, added
from app.domain.time import Span, in_zone, month_span
from app.planning.situation import Depot
from app.services.context import Caller, Service
from app.services.earnings.buses import blocked_buses, vehicle_sums
from app.services.earnings.closing import StationDay, days_from, keep, read_days
from app.services.earnings.demand import Era, demand_costs, read_eras
from app.services.earnings.idle_time import read_whole_depot
from app.services.ledger import find_station

MOST_DAYS = 731

_MONEY = ("energy_cost", "demand_cost", "revenue", "fees")


def get_report(
    service: Service,
    caller: Caller,
    station_id: str,
    start: date | None,
    end: date | None,
    repriced: Span | None = None,
) -> Report:
    """`repriced` shows it as it would be, if the present demand charges had held in that time."""
    now = service.clock()
    with service.database.read() as db:
        row = find_station(db, caller, station_id)
        zone = row.station.zone
        start, end = period_of(start, end, in_zone(now, zone).date())
        eras = read_eras(db, row, (month_span(start, zone)[0], month_span(end, zone)[1]), repriced)
        # A peak is judged beside its whole month, into which the evening before may reach.
        wanted = (start.replace(day=1) - timedelta(1), _month_end(end)) if eras else (start, end)
        depot = read_whole_depot(db, row)
        days = read_days(db, row, depot, days_from(*wanted), now, with_loads=bool(eras))
        blocked = blocked_buses(db, row, start, end, now)
        vehicles = vehicle_sums(db, row, start, end, blocked)
    keep(service, station_id, days)
    sums = _sums(depot, eras, days)
    sums |= {day: (added([sums[day][0], more]), sums[day][1]) for day, more in vehicles.items()}
    shown = [each for each in days if start <= each.day <= end]
    booked_in = [each.currency for each in shown if each.currency]
    currency = booked_in[-1] if booked_in else depot.station.tariff.currency
    if others := sorted({*booked_in} - {currency}):
        caller.warn(f"The totals are in {currency}, and leave out the sums in {', '.join(others)}.")
    counted = [
        sums[each.day] if each.currency in (None, currency) else [*map(_no_money, sums[each.day])]
        for each in shown
    ]
    return Report(
        station_id=station_id,
        start=start,
        end=end,
        currency=currency,
        blocked_buses=blocked,
        days=[
            DayFigures.beside(*sums[each.day], date=each.day, currency=each.currency or currency)
            for each in shown
        ],
        totals=ReportFigures.beside(
            added(each[0] for each in counted), added(each[1] for each in counted)
        ),
    )


def period_of(start: date | None, end: date | None, today: date) -> tuple[date, date]:
    start = start or (end or today).replace(day=1)
    end = end or _month_end(start)
    if end < start:
        raise InvalidInput.at("end", f"must not be before start, {start}")
    if (end - start).days >= MOST_DAYS:
        raise InvalidInput.at("end", f"a report has at most {MOST_DAYS} days; ask for it in parts")
    return start, end


def _month_end(day: date) -> date:
    return (day.replace(day=1) + timedelta(31)).replace(day=1) - timedelta(1)


def _sums(
    depot: Depot, eras: Sequence[Era], days: Sequence[StationDay]
) -> dict[date, tuple[Sums, Sums]]:
    """What has happened on each day, and what is still to come."""
    buses = {each.day: each.room.bus_kw for each in days if each.room.bus_kw}
    months = {each.day.replace(day=1) for each in days[1:]}
    drawn = [each.sums.drawn_kw or {} for each in days]
    planned = [each.sums.planned_kw for each in days if each.sums.planned_kw]
    so_far = demand_costs(depot, eras, buses, drawn, months)
    in_the_end = demand_costs(depot, eras, buses, drawn + planned, months) if planned else so_far
    return {
        each.day: (
            each.sums.happened
            | {"idle_hours": each.room.idle_hours, "demand_cost": so_far[each.day]},
            each.sums.forecast
            | {"idle_hours": each.room.idle_hours_ahead}
            | {"demand_cost": in_the_end[each.day] - so_far[each.day]},
        )
        for each in days
    }


def _no_money(sums: Sums) -> Sums:
    return {name: amount for name, amount in sums.items() if name not in _MONEY}
