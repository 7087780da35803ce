"""The rows that every model over pools shares: chargers by slot and span, and power by slot."""

import numpy as np

from app.arrays import Floats, Ints
from app.solver.instance import POWER_NOISE
from app.solver.pooling.pools import Pools
from app.solver.ranges import covering, depth, spread

_MOST_SPANS = 20_000
_CHUNK = 20_000
_WATTS = 1000


class Capacity:
    """Each row limits the holds that cover a span, in one pool or on the whole site.

    Those in a pool number at most the windows that are idle throughout the span. Rows of one
    slot say that chargers are not overbooked. Longer ones forbid most hops between chargers.
    All pools lie end to end on one axis, and the site comes after them.
    """

    def __init__(self, pools: Pools) -> None:
        columns, windows, headroom = pools.columns, pools.windows, pools.instance.headroom
        self._columns = columns
        self._begin = columns.begin + columns.kind * windows.stride
        self._end = columns.end + columns.kind * windows.stride
        self._site = int(pools.of_window.max(initial=0) + 1) * windows.stride

        shift = pools.of_window * windows.stride
        opens, closes = windows.begin + shift, windows.end + shift
        # A load rises only where a hold begins, and a capacity falls only where a window ends.
        slots = np.union1d(self._begin, closes)
        begin, end = _spans(opens, closes, int((columns.end - columns.begin).max(initial=0)))
        begin, end = np.append(slots, begin), np.append(slots + 1, end)
        order = np.argsort(begin, kind="stable")
        self.begin, self.end = begin[order], end[order]
        self.limit = np.bincount(
            covering(opens, closes, self.begin, self.end)[1], minlength=len(order)
        ).astype(np.float64)
        self.charger_rows = len(order)
        if headroom is not None:
            slots = np.flatnonzero(depth(columns.begin, columns.end, len(headroom)))
            slots = np.intersect1d(
                slots, np.append(columns.begin, np.flatnonzero(np.diff(headroom) < 0) + 1)
            )
            self.begin = np.append(self.begin, slots + self._site)
            self.end = np.append(self.end, slots + self._site + 1)
            self.limit = np.append(self.limit, _reachable(headroom[slots], columns.power))

    def __len__(self) -> int:
        return len(self.limit)

    def entries(self, columns: Ints, rows: Ints | None = None) -> tuple[Ints, Ints, Floats]:
        """(position in `columns`, position in `rows`, weight). `rows` is sorted; all if absent."""
        begin, end = (self.begin, self.end) if rows is None else (self.begin[rows], self.end[rows])
        column, row = covering(self._begin[columns], self._end[columns], begin, end)
        if not len(begin) or begin[-1] < self._site:
            return column, row, np.ones(len(row))
        options = self._columns
        drawing, slot = covering(
            options.begin[columns] + self._site, options.end[columns] + self._site, begin, end
        )
        weight = np.append(np.ones(len(row)), options.power[columns][drawing])
        return np.append(column, drawing), np.append(row, slot), weight

    def sizes(self, columns: Ints, rows: Ints) -> Ints:
        """At least as many as the entries of each column, without listing them."""
        begin, options = self.begin[rows], self._columns
        ends = np.stack([self._end[columns], options.end[columns] + self._site])
        begins = np.stack([self._begin[columns], options.begin[columns] + self._site])
        sizes: Ints = (np.searchsorted(begin, ends) - np.searchsorted(begin, begins)).sum(axis=0)
        return sizes

    def load(self, columns: Ints, amount: Floats) -> Floats:
        load = np.zeros(len(self))
        for at in range(0, len(columns), _CHUNK):
            column, row, weight = self.entries(columns[at : at + _CHUNK])
            load += np.bincount(row, weight * amount[at + column], len(self))
        return load

    def charges(self, price: Floats) -> Floats:
        """What each column pays if each row has a price."""
        options = self._columns
        single = np.flatnonzero((price > 0) & (self.end - self.begin == 1))
        slots, total = self.begin[single], np.append(0, price[single].cumsum())

        def between(begin: Ints, end: Ints) -> Floats:
            paid: Floats = total[slots.searchsorted(end)] - total[slots.searchsorted(begin)]
            return paid

        charges = between(self._begin, self._end)
        if len(self) > self.charger_rows:
            charges += options.power * between(options.begin + self._site, options.end + self._site)
        spans = np.flatnonzero((price > 0) & (self.end - self.begin > 1))
        for at in range(0, len(options) if len(spans) else 0, _CHUNK):
            chunk = np.arange(at, min(at + _CHUNK, len(options)))
            column, row, _ = self.entries(chunk, spans)
            charges[chunk] += np.bincount(column, price[spans][row], len(chunk))
        return charges


def _spans(opens: Ints, closes: Ints, longest: int) -> tuple[Ints, Ints]:
    """From just before one window opens to just after one closes: no other span says more."""
    opens, closes = np.unique(opens), np.unique(closes)
    first = np.searchsorted(closes, opens)
    last = np.searchsorted(closes, opens + longest - 1)
    which, close = spread(first, np.minimum(last, first + _MOST_SPANS // max(len(opens), 1)))
    return opens[which] - 1, closes[close] + 1


def _reachable(headroom: Floats, power: Floats) -> Floats:
    """The headroom less what no sum of the cars' powers can use: 100 kW is 60 for 60 kW cars."""
    watts = np.unique(power) * _WATTS
    whole = np.rint(watts).astype(np.int64)
    exact = len(watts) and np.abs(watts - whole).max() < 1e-9 and whole.min() > 0
    if not exact:
        return headroom + POWER_NOISE
    unit = int(np.gcd.reduce(whole))
    room: Floats = np.floor((headroom + POWER_NOISE) * _WATTS / unit)
    return room * unit / _WATTS
