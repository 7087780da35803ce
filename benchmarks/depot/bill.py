"""python -m benchmarks.depot.bill DATA: a month's whole bill on SCE's TOU-8-D tariff."""

import argparse
import json
import math
import random
import time
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from statistics import fmean, pstdev

import numpy as np

from app.domain.booking import Booking
from app.domain.calendar import Calendar
from app.domain.draw import Draw
from app.domain.past_arrival import HISTORY_RECORDS
from app.domain.station import Station
from app.domain.time import DAY, minutes, month_span
from app.formats.prices.urdb import read_urdb
from app.formats.reading import ReadOptions
from app.planning.obstacles.power import bus_load
from app.planning.peaks.meter import month_peaks
from app.planning.situation import Depot
from app.planning.standalone import load_method
from app.planning.study.living import Driver, book, live
from app.uncertainty.arrivals.distributions import Recorded
from benchmarks.depot import inputs
from benchmarks.depot.lateness import lateness
from benchmarks.depot.yardsticks import Car, Visit, first_come
from benchmarks.tables import print_table


def replay(depot: Depot, days: list[list[Car]]) -> list[Visit]:
    drivers = [
        Driver(Booking.parse(car.booking).resolve(depot.station), minutes(car.arrives), math.nan)
        for cars in days
        for car in cars
    ]
    booked = book(depot, drivers, month_span(inputs.FIRST_DAY, depot.station.zone)[0] - DAY)
    return [
        Visit(each.start - drivers[number].arrives, each.energy_kwh, each.cost, each.draw)
        for number, each in live(depot, drivers, booked, np.empty(0)).items()
    ]


def bill(depot: Depot, draws: list[Draw]) -> tuple[float, list[float], float]:
    """The energy of the buses and the cars, each peak in kW, and the demand charges."""
    span = month_span(inputs.FIRST_DAY, depot.station.zone)
    prices = depot.price_curve([(span[0] - DAY, span[1] + DAY)])
    times, kw = bus_load(depot, [span])
    energy = kw[1:-1] @ np.diff(np.interp(times[1:], prices.edges, prices.integral))
    energy += sum(prices.cost(each.profile, np.array([each.start]))[0] for each in draws)
    peaks = month_peaks(depot, draws, inputs.FIRST_DAY)
    return energy, [each.kw for each in peaks], sum(each.cost for each in peaks)


def row(depot: Depot, visits: list[Visit]) -> list[str]:
    draws = [each.draw for each in visits]
    (energy, peaks, demand), anyway = bill(depot, draws), bill(depot, [])
    added, kwh = energy + demand - anyway[0] - anyway[2], sum(v.energy_kwh for v in visits)
    return [
        str(len(visits)),
        f"{fmean(each.wait for each in visits):.1f}" if visits else "",
        ", ".join(f"{each:.0f}" for each in peaks),
        *(f"{each:,.0f}" for each in (energy, demand, energy + demand)),
        f"{added / kwh:.3f}" if visits else "",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description="A month's bill, with and without planning for it."
    )
    parser.add_argument("data", type=Path, help="the folder of the public data")
    parser.add_argument("--methods", nargs="+", default=["shared"])
    parser.add_argument("--cars", type=int, default=inputs.CARS_A_DAY, help="a day")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    file = json.loads((options.data / "tariffs" / "urdb_SCE_TOU-8-D.json").read_text())
    whole = read_urdb(file, "USD", ReadOptions(demand_charges=True)).value
    late, draw = lateness("buses", options.data, options.seed), random.Random(options.seed)
    policy = {"no_show_minutes": 60, "arrival_std_minutes": pstdev(late.record)}
    policy["distribution"] = "history"
    station = Station.parse(inputs.STATION | {"tariff": whole, "policy": policy})
    blocks = {key: Calendar.parse(value) for key, value in inputs.CALENDARS.items()}
    depot = Depot(station, blocks, history=Recorded.of(late.record[-HISTORY_RECORDS:], 0))

    def car(booking: dict) -> Car:
        expected = datetime.fromisoformat(booking["expected_arrival"]).replace(tzinfo=station.zone)
        return Car(booking, expected + timedelta(minutes=late.draw(draw)))

    booked = inputs.read_bookings(options.data, inputs.FIRST_DAY, 30, options.seed, options.cars)
    days = [[*map(car, day)] for day in booked]
    unplanned = first_come([each for day in days for each in day], [])
    rows = [["the buses alone", *row(depot, []), ""]]
    rows.append(["first come, first served", *row(depot, unplanned), ""])
    aims = {"energy prices alone": whole.replace(demand_charges=[]), "the whole bill": whole}
    for method in options.methods:
        load_method(method)
        for aim, tariff in aims.items():
            began = time.process_time()
            own = station.replace(tariff=tariff, policy=station.policy.replace(method=method))
            known = replace(depot, station=own, made={})
            figures = row(depot, replay(known, days))
            rows.append([f"{method}, on {aim}", *figures, f"{time.process_time() - began:.0f}"])
    money = ["energy, USD", "demand, USD", "bill, USD", "USD added a car kWh"]
    print_table(["", "served", "mean wait", "peaks, kW", *money, "CPU, s"], rows)


if __name__ == "__main__":
    main()
