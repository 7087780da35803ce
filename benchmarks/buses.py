"""Public hours that the buses' parking leaves, beside first-fit: python -m benchmarks.buses

The depots are made up. Each has 100 outlets on 50 cabinets of 150 kW, open from 09:30 to 16:30 on
weekdays, and a lower limit from 16:00 to 19:00. Six buses in ten come back between the peaks.
It takes three minutes, nearly all for first-fit, which tries the chargers one by one.
"""

import random
import time
from datetime import UTC, datetime

import numpy as np

from app.domain.buses.clock import reading
from app.domain.buses.rotations import Rotations
from app.domain.station import Station
from app.domain.time import minutes
from app.planning.buses.planner import fleet_of, frame_for, needs_of, plan_parking
from app.planning.situation import Depot
from app.solver.buses.yard import Board
from app.solver.instance import Control
from benchmarks.tables import print_table

SECONDS = 8.5
"""Of the 10 that a request may take, the service gives these to the search."""
NOW = minutes(datetime(2027, 1, 11, tzinfo=UTC))
WORKDAYS = ["mon", "tue", "wed", "thu", "fri"]
# Buses that the timetable is drawn for, public bays, and whether buses are shunted.
CASES = [(200, 20, True), (200, 70, True), (200, 96, True), (100, 70, False)]


def station_of(public, draw):
    bays = {2 * cabinet + n for cabinet in draw.sample(range(50), public // 2) for n in (0, 1)}
    return Station.parse(
        {
            "timezone": "Europe/Berlin",
            "site_limit_kw": 7_000,
            "site_limits": [{"start": "16:00", "end": "19:00", "limit_kw": 2_500}],
            "opening_hours": [{"days": WORKDAYS, "start": "09:30", "end": "16:30"}],
            "chargers": [{"id": f"C{n}", "power_kw": 150, "public": n in bays} for n in range(100)],
            "cabinets": [
                {"id": f"K{n}", "power_kw": 150, "chargers": [f"C{2 * n}", f"C{2 * n + 1}"]}
                for n in range(50)
            ],
            "tariff": {"currency": "EUR", "default_price": 0.25},
        }
    )


def rotations_of(buses, shunting, draw):
    """No rotation names its bus."""
    rotations = []

    def add(days, leaves, returns):
        start, end = (round(draw.uniform(*hours) * 60) for hours in (leaves, returns))
        km = round((end - start) / 60 * draw.uniform(14, 19))
        times = {"leaves": reading(start), "returns": reading(end), "days": days}
        rotations.append({"id": f"R{len(rotations)}", "km": km, **times})

    for bus in range(buses):
        if bus % 10 < 6:
            add(WORKDAYS, (5, 7), (8.5, 11))
            add(WORKDAYS, (13, 15.5), (18, 22))
        else:
            add(WORKDAYS, (4.5, 7), (18, 21))
        if bus % 2:
            add(["sat", "sun"] if bus % 4 == 1 else ["sat"], (6, 9), (17, 22))
    fleet = {"kwh_per_km": 1.2, "battery_kwh": 400, "shunting": shunting}
    return Rotations.parse({"rotations": rotations, **fleet})


def first_fit(depot, rotations, parking, private_first):
    """The same buses, each in turn on the first charger in the list where it begins soonest.

    Returns the public hours, and how many stays that fails to serve.
    """
    frame, runs = frame_for(depot, rotations, True, NOW), rotations.runs(True)
    yard = frame.yard(rotations)
    place = {(run.id, run.returns % yard.length): n for n, run in enumerate(runs)}
    chains = {}
    for stay in parking.stays:
        chains.setdefault(stay.bus, []).append(place[stay.after, stay.arrives])
    fleet = fleet_of(runs, rotations, yard, True)
    needs = needs_of(frame, fleet, [sorted(each) for each in chains.values()], yard.shunting)
    board = Board(yard, needs)
    order = np.argsort(yard.public & private_first, kind="stable").tolist()
    # From Monday's morning peak, when the depot is emptiest.
    for stay in sorted(range(len(needs)), key=lambda n: (needs[n].arrives - 480) % yard.length):
        arrives, tried = needs[stay].arrives, []
        for charger in sorted(order, key=lambda each: not board.free[each, arrives]):
            board.place(stay, charger)
            if (spot := board.spots[stay]).charger is not None:
                tried.append(spot)
                if spot.start == arrives and spot.short < 1e-3:
                    break
        if tried:
            board.put(stay, min(tried, key=lambda spot: (round(spot.short, 3), spot.start)))
    board.follow(range(len(needs)))
    idle = (yard.free[yard.public] & yard.open).sum()
    return (idle - board.score().cost) / 60, sum(map(bool, map(board.missing, range(len(needs)))))


def main():
    rows = []
    for buses, public, shunting in CASES:
        draw = random.Random(0)
        depot, rotations = Depot(station_of(public, draw)), rotations_of(buses, shunting, draw)
        began = time.monotonic()
        parking = plan_parking(depot, rotations, NOW, Control(began + SECONDS))
        seconds = time.monotonic() - began
        hours, most = parking.public_hours, parking.most_public_hours
        row = [len({stay.bus for stay in parking.stays}), len(parking.stays), public]
        row += ["yes" if shunting else "no", f"{seconds:.1f}", f"{hours:,.0f}"]
        row += [f"{100 * (most - hours) / most:.1f} %"]
        for private_first in False, True:
            theirs, failed = first_fit(depot, rotations, parking, private_first)
            row += [f"{hours - theirs:+,.0f}" + (f" ({failed} stays unserved)" if failed else "")]
        rows.append(row)
    gained = ["over first-fit", "over first-fit, private first"]
    print_table(["buses", "stays", "public", "shunting", "s", "public hours", "gap", *gained], rows)


if __name__ == "__main__":
    main()
