"""First every bus gets its energy. Then the public chargers are left free in the opening hours."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from app.solver.buses.intervals import Intervals
from app.solver.buses.pooled import choose_public
from app.solver.buses.yard import Board, Need, Spot, Yard
from app.solver.instance import Control

_SIZES = (4, 12), (6, 24), (10, 40)
"""The chargers and stays of one model."""
_MODEL_SECONDS = 0.3
_PATIENCE = 6
"""Models in a row that may gain nothing, and one more for each stay that could gain."""


class Parked(NamedTuple):
    board: Board
    least_cost: int
    """No parking of these stays costs fewer public minutes."""


def park(yard: Yard, needs: Sequence[Need], control: Control, repair: Control) -> Parked:
    """The search gives up when `repair` is over, unless every bus is served by then."""
    public, bound = choose_public(Board(yard, needs), control.within(control.seconds_left / 4))
    starts = _first_parkings(yard, needs, public)
    began, best = control.seconds_left, next(starts)
    one_pass = began - control.seconds_left
    while best.score().missing and not repair.over and (other := next(starts, None)):
        best = min(best, other, key=Board.score)
    first = list(best.spots), best.score()
    # The last step takes about as long as the first did.
    if _improve(best, bound, control.within(control.seconds_left - one_pass), repair):
        best.begin_sooner(range(len(needs)))
        if first[1] < best.score():
            best.restore(first[0])
    return Parked(best, bound)


def _first_parkings(yard: Yard, needs: Sequence[Need], public: dict[int, bool]) -> Iterator[Board]:
    """Greedy ones: by arrival or by leaving, and content with less than full or not."""
    arrives, leaves = _from_the_emptiest_minute(yard, needs)
    strict = [need._replace(easy_short=0) for need in needs]
    for terms, kinds in (needs, public), (strict, {}):
        board = Board(yard, terms)
        for stay in np.lexsort((leaves, arrives)).tolist():
            board.place(stay, public=kinds.get(stay))
        yield _settled(board)
        urgent = Board(yard, terms)
        for stay in np.lexsort((arrives, leaves)).tolist():
            urgent.place(stay, None if yard.shunting else board.spots[stay].charger)
        yield _settled(urgent)


def _settled(board: Board) -> Board:
    """A bus's first stay was placed before its last, and may lack more than was thought."""
    before = list(board.spots)
    board.follow(range(len(before)))
    if any(was is not now for was, now in zip(before, board.spots, strict=True)):
        board.begin_sooner(range(len(before)))
    return board


def _from_the_emptiest_minute(yard: Yard, needs: Sequence[Need]) -> tuple[list[int], list[int]]:
    """Where the circle is cut, the fewest stays have to be fitted in at both ends."""
    present = np.zeros(yard.length, np.int64)
    for need in needs:
        present[yard.minutes(need.arrives, need.leaves)] += 1
    arrives, leaves = np.array([need[:2] for need in needs]).T
    shift = (leaves - 1 - present.argmin()) % yard.length - leaves
    return (arrives + shift).tolist(), (leaves + shift).tolist()


def _improve(board: Board, bound: int, control: Control, repair: Control) -> bool:
    """Whether anything changed."""
    draw, score, fruitless, changed = random.Random(control.seed), board.score(), 0, False
    stays = range(len(board.needs))
    while not (repair if score.missing else control).over and (score.missing or score.cost > bound):
        failing = _failing(board) if score.missing else set()
        targets = sorted(failing) or [stay for stay in stays if board.spots[stay].cost]
        if fruitless >= _PATIENCE + len(targets):
            break
        before = list(board.spots)
        chargers, near = _around(board, draw.choice(targets), draw)
        _park_anew(board, chargers, near, failing, control.within(_MODEL_SECONDS))
        new = board.score()
        fruitless = 0 if new[:-1] < score[:-1] else fruitless + 1
        if new <= score:
            score, changed = new, True
        else:
            board.restore(before)
        if len(near) == len(stays) and len(chargers) == len(board.free) and fruitless:
            break
    return changed


def _failing(board: Board) -> set[int]:
    """The stays that are not served, and the earlier ones that left those buses short."""
    found: set[int] = set()
    for first in filter(board.missing, range(len(board.needs))):
        stay: int | None = first
        while stay is not None and stay not in found and (stay == first or board.spots[stay].short):
            found.add(stay)
            stay = board.needs[stay].previous
    return found


def _around(board: Board, target: int, draw: random.Random) -> tuple[list[int], list[int]]:
    """Its cabinet and some other chargers, and their stays that are nearest to it in time."""
    yard, own = board.yard, board.spots[target].charger
    most_chargers, most_stays = draw.choice(_SIZES)
    if len(board.needs) <= _SIZES[-1][1]:
        most_chargers, most_stays = _SIZES[-1]
    luck = {row: draw.random() for row in sorted(set(yard.cabinet.tolist()))}
    chargers = sorted(
        range(len(yard.watts)),
        key=lambda each: (
            each != own,
            luck[yard.cabinet[each]] + draw.random() / 10 + yard.public[each] / 4,
        ),
    )[:most_chargers]

    def distance(stay: int) -> tuple[bool, int]:
        ahead = sum(board.needs[stay][:2]) // 2 - sum(board.needs[target][:2]) // 2
        return stay != target, min(ahead % yard.length, -ahead % yard.length)

    theirs = [
        stay
        for stay, spot in enumerate(board.spots)
        if spot.charger in chargers or (spot.charger is None and spot.wanted_kwh) or stay == target
    ]
    return chargers, sorted(theirs, key=distance)[:most_stays]


def _park_anew(
    board: Board, chargers: list[int], stays: list[int], failing: set[int], control: Control
) -> None:
    before, needs = list(board.spots), board.needs
    allowed = {
        stay: 0 if stay in failing else max(before[stay].short, needs[stay].easy_short)
        for stay in stays
        if needs[stay].leaves > needs[stay].arrives
    }
    for stay in allowed:
        board.lift(stay)
    spots = Intervals(board, chargers, allowed).solve(before, control)
    if spots is None:
        return board.restore(before)
    for stay in allowed:
        board.put(stay, spots.get(stay, Spot(before[stay].wanted_kwh)))
    return board.begin_sooner(allowed)
