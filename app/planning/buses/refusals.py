"""Names each bus that cannot be served, with the numbers."""

from collections.abc import Sequence

from app.domain.buses.clock import WEEK, in_words
from app.domain.buses.parking import Stay
from app.domain.buses.rotations import Run
from app.domain.errors import Flaw, field_path
from app.planning.buses.frame import Frame
from app.solver.buses.chains import Fleet
from app.solver.buses.yard import SITE, Board

_MOST_NAMED = 50


def of_chains(frame: Frame, fleet: Fleet, runs: list[Run]) -> list[Flaw]:
    """What would fail even if each bus had the fastest charger to itself."""
    flaws = []
    for own in (*fleet.named, *([n] for n, run in enumerate(runs) if not run.bus)):
        if failure := fleet.first_failure(own):
            before, run, kwh = runs[failure[0]], runs[failure[1]], max(failure[2], 0)
            who = f"bus {run.bus}" if run.bus else "a bus"
            leaves = f"{who} leaves on rotation {run.id} at {_at(frame, run.leaves)}"
            back = f"from rotation {before.id} at {_at(frame, before.returns)}"
            next_week = WEEK * (failure[1] <= failure[0])
            if before.returns > run.leaves + next_week:
                message = f"{leaves}, but only returns {back}"
            else:
                message = (
                    f"{leaves} with {kwh:,.1f} kWh at most, and needs {run.kwh:,.1f}: it returns "
                    f"{back}, and gains no more than {fleet.kwh_a_minute * 60:,.4g} kWh an hour"
                )
            flaws.append(Flaw(message, field_path("rotations", run.place)))
    return list(dict.fromkeys(flaws))[:_MOST_NAMED]


def of_parking(
    frame: Frame,
    board: Board,
    stays: Sequence[Stay],
    places: Sequence[int],
    battery_kwh: float,
    hurried: bool,
) -> list[Flaw]:
    """`places` has the rotation that follows each stay."""
    failed = sorted(filter(board.missing, range(len(stays))), key=lambda n: stays[n].arrives)
    flaws = [
        Flaw(_why(frame, board, n, stays[n], battery_kwh), field_path("rotations", places[n]))
        for n in failed[:_MOST_NAMED]
    ]
    if flaws and hurried:
        flaws.append(
            Flaw("the search ran out of time; a longer one may serve them", "time_limit_seconds")
        )
    return flaws


def _why(frame: Frame, board: Board, number: int, stay: Stay, battery_kwh: float) -> str:
    yard, need, spot = board.yard, board.needs[number], board.spots[number]
    who = stay.bus if stay.bus.lower().startswith("bus") else f"bus {stay.bus}"
    until = f" until {_at(frame, stay.leaves)}" if stay.before else ""
    here = f"{who} is at the depot from {_at(frame, stay.arrives)}{until}"
    minutes = yard.minutes(need.arrives, need.leaves)
    if spot.charger is None and not yard.shunting:
        present = sum(
            (need.arrives - each.arrives) % yard.length < each.leaves - each.arrives
            for each in board.needs
            if each.holds or each is need
        )
        usable = int(yard.free[:, minutes].all(axis=1).sum())
        return (
            f"{here}, and no charger is free for all that time: {present} buses are there when it "
            f"comes, for {usable} chargers that no other block takes. Add chargers, or set shunting"
        )
    has = battery_kwh - board.wanted(number) + spot.kwh
    if stay.before:
        lack = f"would leave on rotation {stay.before} with {max(has, 0):,.1f} kWh"
        lack += f", where it needs {battery_kwh - need.most_short:,.1f}"
        if has >= battery_kwh - need.most_short:
            lack = "would leave with less energy each week"
    else:
        lack = f"would get only {spot.kwh:,.1f} of the {spot.wanted_kwh:,.1f} kWh that fill it"
    return f"{here}, and {lack}: {_bottleneck(frame, board, number)}"


def _bottleneck(frame: Frame, board: Board, number: int) -> str:
    yard, need, spot = board.yard, board.needs[number], board.spots[number]
    minutes = yard.minutes(need.arrives, need.leaves)
    if need.leaves == need.arrives:
        return "it has no time to charge"
    if not board.spare[SITE, minutes].all():
        kw = yard.spare[SITE, minutes].mean() / 1_000
        return f"the site limit leaves these buses {kw:,.0f} kW on average in that time"
    if spot.charger is None or spot.start > need.arrives:
        return "the chargers, or their cabinets' power, are taken by other buses"
    station = frame.depot.station
    charger = station.chargers[spot.charger]
    for cabinet in station.cabinets:
        if charger.id in cabinet.chargers and spot.watts.min() < yard.watts[spot.charger]:
            return f"cabinet {cabinet.id} has {cabinet.power_kw:g} kW for all its buses"
    return f"it charges at {yard.watts[spot.charger] / 1_000:g} kW on charger {charger.id}"


def _at(frame: Frame, minute: int) -> str:
    return in_words(minute, frame.depot.station.zone, frame.weekly)
