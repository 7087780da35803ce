"""Gives room by standing: one search for each group, each keeping whom the last one served."""

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.planning.holds.free_time import Board
from app.planning.holds.options import Offer
from app.planning.situation import Request
from app.solver.instance import NONE, Control, Placement, Score, Solution
from app.solver.peaks.shave import solve_with_peaks
from app.solver.solve import solve


def share_of(control: Control, share: float) -> Control:
    """For a step that may use a share of the time left, and whose progress means nothing."""
    now = time.monotonic()
    deadline = now + share * (control.deadline - now)
    return replace(control, deadline=deadline, on_progress=lambda _: None)


def place(
    requests: Sequence[Request], priority: Ints, offer: Offer, board: Board, control: Control
) -> Solution:
    """The solution's bounds hold among the plans that respect this order of standing."""
    options = offer.options
    standing = np.array([request.standing for request in requests], dtype=str)
    placed = _by_priority(standing == "confirmed", priority, offer, board, control)
    tiers = [(standing == "displaced") & (priority == each) for each in np.unique(priority)[::-1]]
    waiting = [
        group
        for members in (standing == "confirmed", *tiers, standing == "new")
        if (group := members & ~placed.served).any()
    ]

    def search(allowed: Bools, cost: Floats, control: Control) -> Solution:
        return _solve_among(allowed, cost, placed, offer, board, control)

    for group in waiting[:-1]:
        allowed = (placed.served | group)[options.booking]
        placed = search(allowed, np.zeros(len(options)), share_of(control, 0.3)).placement
    allowed = placed.served[options.booking]

    changed = np.array([request.method_changed for request in requests], dtype=bool)
    outdated = offer.extra & changed[options.booking]
    if outdated.any():
        placed = search(allowed, outdated.astype(float), share_of(control, 0.4)).placement
        outdated[placed.option[placed.served]] = False
    if waiting:
        allowed |= waiting[-1][options.booking]

    def widened(score: Score) -> Score:
        forgone = np.sort(offer.forgone)[::-1][: score.served].sum()
        return replace(score, cost_bound=min(score.cost_bound, score.cost) - float(forgone))

    reporting = replace(control, on_progress=lambda score: control.on_progress(widened(score)))
    allowed &= ~outdated
    solution = _solve_among(allowed, options.cost, placed, offer, board, reporting, metered=True)
    return Solution(solution.placement, widened(solution.score))


def _by_priority(
    confirmed: Bools, priority: Ints, offer: Offer, board: Board, control: Control
) -> Placement:
    """The present holds, and room for those who have lost theirs, if need be a lower priority's."""
    options, placed = offer.options, offer.present

    def with_(group: Bools, placed: Placement) -> Placement:
        allowed, free = (placed.served | group)[options.booking], np.zeros(len(options))
        return _solve_among(allowed, free, placed, offer, board, share_of(control, 0.2)).placement

    for rank in np.unique(priority[confirmed])[:0:-1]:
        if not (lost := confirmed & (priority == rank) & ~placed.served).any():
            continue
        placed = with_(lost, placed)
        wanted, slots = (lost & ~placed.served)[options.booking], np.zeros(len(board.slots) + 1)
        np.add.at(slots, options.begin[wanted], 1)
        np.add.at(slots, options.end[wanted], -1)
        wanted_before = np.append(0, np.cumsum(np.cumsum(slots) > 0))
        in_the_way = wanted_before[options.end] > wanted_before[options.begin]
        yields = placed.served & (priority < rank)
        yields[yields] = in_the_way[placed.option[yields]]
        if yields.any():
            tried = with_(lost, placed.only(~yields))
            placed = tried if tried.served[lost].sum() > placed.served[lost].sum() else placed
    return placed


def _solve_among(
    allowed: Bools,
    cost: Floats,
    placed: Placement,
    offer: Offer,
    board: Board,
    control: Control,
    metered: bool = False,
) -> Solution:
    # The entry at the end maps NONE, which is -1, to itself.
    original = np.append(np.flatnonzero(allowed), NONE)
    renumbered = np.append(np.where(allowed, np.cumsum(allowed) - 1, NONE), NONE)

    def among(placement: Placement) -> Placement:
        option = renumbered[placement.option]
        return Placement(option, np.where(option == NONE, NONE, placement.charger))

    options = replace(offer.options, cost=cost)
    options = options if allowed.all() else options.take(allowed)
    instance = board.instance(options, among(placed), among(offer.present))
    if metered and offer.peaks:
        peaks = offer.peaks.take(np.flatnonzero(allowed))
        solution = solve_with_peaks(instance, peaks, offer.every_start, control)
    else:
        solution = solve(instance, control)
    placement = Placement(original[solution.placement.option], solution.placement.charger)
    return Solution(placement, solution.score)
