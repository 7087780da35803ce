"""Which confirmed bookings can still have the hold that they have."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.domain.time import NOISE, minutes
from app.planning.holds.demand import Demand
from app.planning.holds.free_time import Board
from app.planning.situation import Situation
from app.solver.instance import NONE, POWER_NOISE, Control, Options, Placement
from app.solver.solve import solve


class KeptHold(NamedTuple):
    """A present hold whose time is still idle. It takes the slots [begin, end)."""

    row: int
    kind: int
    begin: int
    end: int
    peak_kw: float
    frozen: bool
    """It begins so soon that it keeps its charger and its beginning."""


def kept_holds(
    situation: Situation, demands: Sequence[Demand], board: Board, control: Control
) -> dict[int, KeptHold]:
    """By the booking's index. Together they fit the board."""
    holds = {
        index: hold
        for index, demand in enumerate(demands)
        if (hold := _still_idle(situation, demand, board))
    }
    return holds if _powered(holds, board) else _most_that_have_power(holds, board, control)


def _still_idle(situation: Situation, demand: Demand, board: Board) -> KeptHold | None:
    present, frame = demand.request.present, board.frame
    if present is None or frame.kind_of.get(present.charger_id) not in demand.charges:
        return None
    kind, row = frame.kind_of[present.charger_id], board.rows[present.charger_id]
    profile, (hold_from, hold_until) = demand.charges[kind].draw, present.hold
    last_start = minutes(present.last_start)
    slowed = profile.duration > minutes(present.end) - minutes(present.start) + 1e-3
    must_leave = demand.request.terms.depart_by
    finish_by = min(hold_until, minutes(must_leave)) if must_leave else hold_until
    if slowed and last_start + profile.duration > finish_by + NOISE:
        return None
    begin, end = frame.grid.floor(hold_from), frame.grid.ceil(hold_until)
    if not board.idle[row, board.column(begin) : board.column(end)].all():
        return None
    freeze = situation.depot.station.policy.freeze_minutes
    frozen = situation.now is not None and hold_from <= situation.now + freeze
    return KeptHold(row, kind, begin, end, profile.peak_kw, frozen)


def _powered(holds: dict[int, KeptHold], board: Board) -> bool:
    if not len(board.headroom):
        return True
    load = np.zeros(board.headroom.shape)
    for hold in holds.values():
        columns = slice(board.column(hold.begin), board.column(hold.end))
        load[board.members[:, hold.row], columns] += hold.peak_kw
    return bool((load <= np.maximum(board.headroom, 0) + POWER_NOISE).all())


def _most_that_have_power(
    holds: dict[int, KeptHold], board: Board, control: Control
) -> dict[int, KeptHold]:
    """The largest set of the holds that stays within the limits, frozen ones first on a tie."""
    row, kind, begin, end, peak_kw, frozen = map(np.array, zip(*holds.values(), strict=True))
    options = Options(
        booking=np.arange(len(holds)),
        kind=kind,
        charger=row,
        begin=board.slots.searchsorted(begin),
        end=board.slots.searchsorted(end),
        power=peak_kw.astype(float),
        cost=-frozen.astype(float),
    )
    nobody = Placement.empty(len(holds))
    chosen = solve(board.instance(options, nobody, nobody), control).placement.option
    return {index: holds[index] for index, kept in zip(holds, chosen, strict=True) if kept != NONE}
