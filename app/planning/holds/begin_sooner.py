"""Lets a flexible hold begin sooner, where that keeps a punctual car from waiting for nothing.

The solver is offered a longer hold only if it is cheaper. Among plans of one cost an earlier start
outranks a shorter hold, so the time that nobody needed is handed out afterwards.
"""

import time
from collections.abc import Mapping, Sequence

import numpy as np

from app.domain.plan import Session
from app.planning.holds.demand import Demand
from app.planning.holds.free_time import Board
from app.planning.holds.sessions import SessionWriter
from app.planning.holds.start_rule import cost_tie
from app.planning.rounding import DECIMALS
from app.planning.situation import Occupancy

_MOST_SECONDS = 0.25


def begin_sooner(
    demands: Sequence[Demand], sessions: Mapping[int, Session], board: Board, writer: SessionWriter
) -> dict[int, Session]:
    """The sessions that gain by it. A hold that begins where it did before is left alone."""
    waiting = [index for index, session in sessions.items() if _waits(demands[index], session)]
    if not waiting:
        return {}
    free = board.without([Occupancy.of(session) for session in sessions.values()])
    grid, give_up = board.frame.grid, time.monotonic() + _MOST_SECONDS
    gained = {}
    for index in waiting:
        if time.monotonic() > give_up:
            break
        demand, session = demands[index], sessions[index]
        begin, end = (grid.floor(minute) for minute in session.hold)
        row, column = free.rows[session.charger_id], free.column(begin)
        most = begin - max(grid.floor(_soonest(demand)), board.frame.current_slot)
        extra = _free_before(free, row, column, most, session.draw_kw)
        if not extra:
            continue
        longer = writer.session(demand, session.charger_id, (begin - extra, end), None, False)
        tie = cost_tie(np.array([session.expected_cost])) + 10**-DECIMALS
        if longer.start < session.start and longer.expected_cost <= session.expected_cost + tie:
            gained[index] = longer
            free.take(row, slice(column - extra, column), session.draw_kw)
    return gained


def _waits(demand: Demand, session: Session) -> bool:
    present = demand.request.present
    if demand.arrivals is None or (present and present.hold_from == session.hold_from):
        return False
    return session.start == session.hold_from > demand.request.terms.expected_arrival


def _soonest(demand: Demand) -> float:
    """Where drivers are never as early as expected, time before the first of them helps nobody."""
    return max(demand.expected, demand.arrivals.minutes[0] if demand.arrivals else 0)


def _free_before(board: Board, row: int, column: int, most: int, peak_kw: float) -> int:
    """How many slots on end, up to `most`, the car could have before this column."""
    before = slice(column - min(max(most, 0), column), column)
    usable = board.usable(np.array([row]), before, peak_kw)[0]
    return int(np.append(usable[::-1], False).argmin())
