"""What the cars added to the demand charges, on the day on which they raised the month's peak."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np
from sqlalchemy import delete, select

from app.arrays import Floats
from app.domain.draw import QUARTER
from app.domain.station import Station
from app.domain.time import Span, day_span, instant_at, minutes, month_span, overlap, utc
from app.planning.peaks.meter import Month
from app.planning.situation import Depot
from app.services.ledger import Ledger
from app.storage.database import Transaction
from app.storage.rows.closed_days import PastTariffRow
from app.storage.tables import StationRow


class Era(NamedTuple):
    """A stretch of time in which the demand charges and the base load stayed the same."""

    span: Span
    station: Station


def note_past_tariff(ledger: Ledger, old: Station) -> None:
    """After a change of the station, so that the new demand charges do not reach back."""
    charges, new = old.tariff.demand_charges, ledger.station
    if charges != new.tariff.demand_charges or (charges and old.base_load_kw != new.base_load_kw):
        key = {"station_id": ledger.row.id, "ends_at": ledger.now}
        if ledger.db.get(PastTariffRow, key) is None:
            ledger.db.add(PastTariffRow(**key, tariff=old.tariff, base_load_kw=old.base_load_kw))


def read_eras(
    db: Transaction, row: StationRow, within: Span, repriced: Span | None = None
) -> list[Era]:
    """Those that have a demand charge. In `repriced`, the present ones are taken to have held."""
    eras = _all_eras(db, row)
    eras = _with_the_present(eras, repriced) if repriced else eras
    return [era for era in eras if era.station.tariff.demand_charges and overlap(era.span, within)]


def apply_present_charges(ledger: Ledger, span: Span) -> None:
    """From now on, the peaks of that time are priced by the station's present demand charges."""
    db, station_id = ledger.db, ledger.row.id
    *past, _ = _with_the_present(_all_eras(db, ledger.row), span)
    db.execute(delete(PastTariffRow).filter_by(station_id=station_id))
    for (_, end), station in past:
        kept = {"tariff": station.tariff, "base_load_kw": station.base_load_kw}
        db.add(PastTariffRow(station_id=station_id, ends_at=utc(end), **kept))


def _all_eras(db: Transaction, row: StationRow) -> list[Era]:
    query = select(PastTariffRow).filter_by(station_id=row.id).order_by(PastTariffRow.ends_at)
    eras, since = [], -math.inf
    for past in db.scalars(query):
        station = row.station.replace(tariff=past.tariff, base_load_kw=past.base_load_kw)
        eras.append(Era((since, minutes(past.ends_at)), station))
        since = minutes(past.ends_at)
    return [*eras, Era((since, math.inf), row.station)]


def _with_the_present(eras: Sequence[Era], span: Span) -> list[Era]:
    """The last of `eras` is the present one."""
    *past, ((since, _), present) = eras
    start, end = span[0], min(span[1], since)
    if start >= end:
        return [*eras]
    before = [Era((a, min(b, start)), station) for (a, b), station in past if a < start]
    if end == since:
        return [*before, Era((start, math.inf), present)]
    after = [Era((max(a, end), b), station) for (a, b), station in eras if b > end]
    return [*before, Era((start, end), present), *after]


def bus_kw_on(depot: Depot, day: date) -> list[float] | None:
    if not depot.station.tariff.demand_charges:
        return None
    month = Month.of(depot, day)
    first, end = (round(edge / QUARTER) - month.first for edge in day_span(day, depot.station.zone))
    return [*(month.anyway_kw[first:end] - depot.station.base_load_kw).round(6).tolist()]


def demand_costs(
    depot: Depot,
    eras: Sequence[Era],
    bus_kw: Mapping[date, list[float]],
    car_kw: Iterable[Mapping[int, float]],
    months: Iterable[date],
) -> dict[date, float]:
    """`bus_kw` is for the days whose buses are known better than by today's calendars."""
    zone, costs = depot.station.zone, defaultdict[date, float](float)
    drawn = np.array([item for each in car_kw for item in each.items()]).reshape(-1, 2)
    for first_day in months:
        for era in (each for each in eras if overlap(each.span, month_span(first_day, zone))):
            month = Month.of(replace(depot, station=era.station), first_day)
            anyway = month.anyway_kw.copy()
            for day in (day for day in bus_kw if day.replace(day=1) == first_day):
                first = round(day_span(day, zone)[0] / QUARTER) - month.first
                known = anyway[first : first + len(bus_kw[day])]
                known[:] = np.add(bus_kw[day][: len(known)], era.station.base_load_kw)
            quarters, kw = drawn[(drawn[:, 0] >= month.first) & (drawn[:, 0] < month.end)].T
            cars = np.bincount(quarters.astype(int) - month.first, kw, len(anyway))
            rises = _rises(month, anyway, anyway + cars)
            for index in np.flatnonzero(rises).tolist():
                minute = (month.first + index) * QUARTER
                if era.span[0] <= minute < era.span[1]:
                    costs[instant_at(minute, zone).date()] += rises[index]
    return costs


def _rises(month: Month, anyway: Floats, with_cars: Floats) -> Floats:
    """The cost of each quarter hour: by how much it passed all before, and the buses' own peak."""
    costs = np.zeros(len(anyway))
    for charge, hours in month.charges:
        peaks = np.append(anyway[hours].max(initial=0), with_cars[hours])
        costs[hours] += charge.price_per_kw * np.diff(np.maximum.accumulate(peaks))
    return costs
