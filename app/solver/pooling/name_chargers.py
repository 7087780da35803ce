"""Naming a charger for each hold of a pool, without changing any hold's time.

Each window is a path from its begin to its end, along holds and idle slots. A pool has only so
many of each: when no hold and no idle slot is used too often, every hold is on some path. The
windows negotiate as wires do on a chip (PathFinder): what is overused grows dearer, and its
users look for another way. A window takes no hold that its cabinet cannot feed.
"""

import random
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, cast

import numpy as np

from app.arrays import Ints
from app.solver.cabinets import Cabinets
from app.solver.instance import NONE, POWER_NOISE, Control, Placement
from app.solver.pooling.pools import Pools
from app.solver.ranges import depth

_HISTORY = 0.3
"""What an arc's price rises by each time that it is found overused."""
_CROWDING = 1.0
"""The price of overusing an arc."""
_HOME = 0.3
"""The discount on a hold for the charger that it is on now."""


def route(
    pools: Pools, counts: Ints, home: Placement, control: Control, rng: random.Random, patience: int
) -> tuple[Placement, Ints]:
    """The placement, in which some holds may be left out, and the windows that were in the way."""
    instance = pools.instance
    options = instance.options
    option, pool = pools.holds(counts)
    booking = options.booking[option]
    wish = np.where(home.option[booking] == option, home.charger[booking], NONE)
    placement = Placement.empty(instance.bookings)
    troubled = []
    pool_count = len(pools.family)
    together = np.where(pools.family == NONE, np.arange(pool_count), pool_count + pools.family)
    for number in np.unique(together[pool]).tolist():
        own = together[pool] == number
        windows = np.flatnonzero(together[pools.of_window] == number)
        network = _Network(pools, windows, option[own], pool[own], wish[own])
        network.negotiate(control, rng, patience)
        charger = network.chargers()
        placed = booking[own][charger != NONE]
        placement.option[placed] = option[own][charger != NONE]
        placement.charger[placed] = charger[charger != NONE]
        if (charger == NONE).any():
            troubled += windows[network.troubled()].tolist()
    return placement, np.array(troubled, dtype=np.int64)


_Hold = tuple[int, int, int]
"""Its first node, its last node and its arc."""


class _Arc(NamedTuple):
    """Holds that are alike."""

    tail: int
    head: int
    pin: int
    pool: int
    power: float
    """0 on no cabinet, where it makes no difference."""


class _Cabinets:
    """The power that a network's cabinets have left, from each node to the next."""

    def __init__(self, pools: Pools, windows: Ints, nodes: Ints, arcs: dict[int, _Arc]) -> None:
        cabinets = cast(Cabinets, pools.instance.cabinets)
        cabinet = cabinets.of_charger[pools.windows.charger[windows]]
        rooms = {
            each: np.minimum.reduceat(cabinets.headroom[each, : nodes[-1]], nodes[:-1]).tolist()
            for each in set(cabinet.tolist())
        }
        self._room: list[list[float]] = [rooms[each] for each in cabinet.tolist()]
        self._pool: list[int] = pools.of_window[windows].tolist()
        self._arcs = arcs
        single = cabinets.one_at_a_time(pools.instance.power_range[0])
        single = single[pools.windows.charger[windows]]
        begin, end = pools.windows.begin[windows], pools.windows.end[windows]
        self.rivals: list[list[int]] = [
            np.flatnonzero((cabinet == cabinet[n]) & (begin < end[n]) & (end > begin[n])).tolist()
            if single[n]
            else [n]
            for n in range(len(windows))
        ]
        """By window: itself, and those that overlap it if its cabinet feeds one car at a time."""

    def feeds(self, window: int, arc: int) -> bool:
        tail, head, _, pool, power = self._arcs[arc]
        room = self._room[window]
        return pool == self._pool[window] and min(room[tail:head]) + POWER_NOISE >= power

    def left(self, window: int, node: int) -> float:
        return self._room[window][node]

    def draw(self, window: int, path: list[int], times: int) -> None:
        room = self._room[window]
        for tail, head, _, _, power in filter(None, map(self._arcs.get, path)):
            room[tail:head] = [left - times * power for left in room[tail:head]]


class _Network:
    """Nodes are the instants at which something begins or ends. Arc i is idle from node i."""

    def __init__(self, pools: Pools, windows: Ints, option: Ints, pool: Ints, wish: Ints) -> None:
        holds = pools.instance.options.take(option)
        ends = (pools.windows.begin[windows], pools.windows.end[windows], holds.begin, holds.end)
        nodes = np.unique(np.concatenate(ends))
        opens, closes, begin, end = (np.searchsorted(nodes, times) for times in ends)
        self._charger: list[int] = pools.windows.charger[windows].tolist()
        self._opens: list[int] = opens.tolist()
        self._closes: list[int] = closes.tolist()
        self._wish: list[int] = wish.tolist()

        self._holds: defaultdict[int, list[int]] = defaultdict(list)
        self._arc_of: list[int] = []
        arcs: dict[_Arc, int] = {}
        shares = pools.family[pool[0]] != NONE
        traits = begin, end, holds.charger, pool, holds.power * shares
        for hold, key in enumerate(map(_Arc, *(each.tolist() for each in traits))):
            self._arc_of.append(arcs.setdefault(key, len(nodes) + len(arcs)))
            self._holds[self._arc_of[-1]].append(hold)
        self._span = {arc: key for key, arc in arcs.items()}
        self._into: list[list[tuple[int, int, int]]] = [[] for _ in nodes]
        for key, arc in arcs.items():
            self._into[key.head].append((arc, key.tail, key.pin))
        self._cabinets = _Cabinets(pools, windows, nodes, self._span) if shares else None
        idle = depth(opens, closes, len(nodes)) - depth(begin, end, len(nodes))
        self._spare: list[int] = [*map(int, np.maximum(idle, 0)), *map(len, self._holds.values())]
        self._history = [0.0] * len(self._spare)
        self._blame = [0] * len(windows)
        self._wished: defaultdict[int, set[int]] = defaultdict(set)
        for arc, charger in zip(self._arc_of, self._wish, strict=True):
            self._wished[charger].add(arc)
        self._paths = self._first_paths()
        for path in self._paths:
            self._use(path, 1)

    def negotiate(self, control: Control, rng: random.Random, patience: int) -> None:
        """Keep the paths that leave out the fewest holds."""
        spare, order = self._spare, list(range(len(self._paths)))
        best, fewest, stale = list(self._paths), self._left_out(), 0
        while fewest and stale < patience and not control.over:
            overused = {arc for arc, left in enumerate(spare) if left < 0}
            self._adjust_prices(overused)
            rng.shuffle(order)
            for window in order:
                if any(spare[arc] < 0 for arc in overused.intersection(self._paths[window])):
                    if control.over:
                        break
                    self._blame[window] += 1
                    self._reroute(window, rng)
            stale += 1
            if (left_out := self._left_out()) < fewest:
                best, fewest, stale = list(self._paths), left_out, 0
        self._paths = best

    def _reroute(self, window: int, rng: random.Random) -> None:
        cabinets = self._cabinets
        windows = cabinets.rivals[window] if cabinets else [window]
        for each in windows:
            self._use(self._paths[each], -1)
            if cabinets:
                cabinets.draw(each, self._paths[each], -1)
        holds = self._cheapest_holds(windows, rng)
        for each in windows:
            self._paths[each] = self._path(each, holds[each])
            self._use(self._paths[each], 1)
            if cabinets:
                cabinets.draw(each, self._paths[each], 1)

    def _takes(self, window: int, arc: int) -> bool:
        """Whether the window's cabinet can feed the hold, which it then does."""
        if self._cabinets and (fed := self._cabinets.feeds(window, arc)):
            self._cabinets.draw(window, [arc], 1)
        return not self._cabinets or fed

    def _adjust_prices(self, overused: set[int]) -> None:
        for arc in overused:
            self._history[arc] += _HISTORY
        for arc in self._holds:
            if self._spare[arc] > 0:
                self._history[arc] -= _HISTORY

    def chargers(self) -> Ints:
        """For each hold. Holds with the same span are alike, so each keeps its own if it can."""
        users: defaultdict[int, list[int]] = defaultdict(list)
        for charger, path in zip(self._charger, self._paths, strict=True):
            for arc in path:
                users[arc].append(charger)
        found = [NONE] * len(self._wish)
        for hold, (arc, wish) in enumerate(zip(self._arc_of, self._wish, strict=True)):
            if wish in users[arc]:
                users[arc].remove(wish)
                found[hold] = wish
        for hold, arc in enumerate(self._arc_of):
            if found[hold] == NONE and users[arc]:
                found[hold] = users[arc].pop(0)
        return np.array(found, dtype=np.int64)

    def troubled(self) -> Ints:
        blame = np.array(self._blame)
        return np.flatnonzero(blame >= blame.max() * 0.7)

    def _wishes(self) -> tuple[list[list[tuple[int, int, int]]], list[tuple[int, int, int]]]:
        """For each window the holds that want it and fit, and then all that are left."""
        taken: list[list[tuple[int, int, int]]] = [[] for _ in self._charger]
        windows_of: defaultdict[int, list[int]] = defaultdict(list)
        for window, charger in enumerate(self._charger):
            windows_of[charger].append(window)
        waiting = []
        for arc, wish in zip(self._arc_of, self._wish, strict=True):
            begin, end, pin, *_ = self._span[arc]
            for window in windows_of[wish if pin == NONE else pin]:
                if (
                    self._opens[window] <= begin
                    and end <= self._closes[window]
                    and all(end <= other or until <= begin for other, until, _ in taken[window])
                    and self._takes(window, arc)
                ):
                    taken[window].append((begin, end, arc))
                    break
            else:
                if pin == NONE:
                    waiting.append((begin, -end, arc))
        return taken, waiting

    def _first_paths(self) -> list[list[int]]:
        """Wishes first, then from left to right, each hold into the gap that ends soonest."""
        taken, waiting = self._wishes()
        gaps: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for window, holds in enumerate(taken):
            at = self._opens[window]
            for begin, end, _ in [*sorted(holds), (self._closes[window], 0, 0)]:
                gaps[at].append((begin, window))
                at = end
        free: list[tuple[int, int]] = []
        node = 0
        for begin, negative_end, arc in sorted(waiting):
            if node <= begin:
                free = sorted(free + [gap for at in range(node, begin + 1) for gap in gaps[at]])
                free, node = free[bisect_left(free, (begin + 1, 0)) :], begin + 1
            fits: Iterable[int] = range(bisect_left(free, (-negative_end, 0)), len(free))
            if cabinets := self._cabinets:
                # The fullest cabinet first, which leaves whole ones for large cars.
                left = [cabinets.left(window, begin) for _, window in free]
                fits = sorted((n for n in fits if left[n] > POWER_NOISE), key=left.__getitem__)
            for fit in fits:
                if self._takes(window := free[fit][1], arc):
                    gaps[-negative_end].append(free.pop(fit))
                    taken[window].append((begin, -negative_end, arc))
                    break
        return [self._path(window, sorted(holds)) for window, holds in enumerate(taken)]

    def _path(self, window: int, holds: list[_Hold]) -> list[int]:
        path, at = [], self._opens[window]
        for begin, end, arc in holds:
            path += [*range(at, begin), arc]
            at = end
        return [*path, *range(at, self._closes[window])]

    def _cheapest_holds(self, windows: list[int], rng: random.Random) -> dict[int, list[_Hold]]:
        """For each of these windows, which between them take one hold at a time."""
        spare, history, noise = self._spare, self._history, rng.random
        first, last = min(self._opens[w] for w in windows), max(self._closes[w] for w in windows)
        lanes = [
            (w, self._opens[w], self._closes[w], (NONE, charger), self._wished[charger])
            for w, charger in ((w, self._charger[w]) for w in windows)
        ]
        feeds = self._cabinets and self._cabinets.feeds
        price, via = [0.0], [(NONE, NONE, NONE)]
        for node in range(first + 1, last + 1):
            arc = node - 1
            least = (
                price[-1] + history[arc] + (_CROWDING * (1 - spare[arc]) if spare[arc] < 1 else 0)
            )
            step = arc, arc, NONE
            for window, opens, closes, allowed, wished in lanes:
                for arc, tail, pin in self._into[node] if node <= closes else ():
                    if tail >= opens and pin in allowed:
                        total = price[tail - first] + history[arc] + 0.05 * noise()
                        total += _CROWDING * (1 - spare[arc]) if spare[arc] < 1 else 0
                        total -= _HOME if arc in wished else 0
                        if total < least and (not feeds or feeds(window, arc)):
                            least, step = total, (arc, tail, window)
            price.append(least)
            via.append(step)
        holds: dict[int, list[_Hold]] = {window: [] for window in (NONE, *windows)}
        while last > first:
            arc, tail, window = via[last - first]
            holds[window].insert(0, (tail, last, arc))
            last = tail
        return holds

    def _use(self, path: list[int], times: int) -> None:
        for arc in path:
            self._spare[arc] -= times

    def _left_out(self) -> int:
        return sum(max(self._spare[arc], 0) for arc in self._holds)
