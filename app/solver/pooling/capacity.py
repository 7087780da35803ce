"""The rows that every model over pools shares: chargers by slot and span, and power by slot."""

import numpy as np

from app.arrays import Floats, Ints
from app.solver.instance import NONE, POWER_NOISE, Options
from app.solver.pooling.cabinet_rows import CabinetRows, Rows
from app.solver.pooling.pools import Pools
from app.solver.ranges import covering, depth, spread

_MOST_SPANS = 20_000
_CHUNK = 20_000
_WATTS = 1000


class Capacity:
    """Each row limits the holds that cover a span: in a pool, a family, or on the whole site.

    Those in a pool number at most the windows that are idle throughout the span. Rows of one
    slot say that chargers are not overbooked. Longer ones forbid most hops between chargers.
    All rows lie end to end on one axis, in layers: first those that count holds, then power.
    """

    def __init__(self, pools: Pools) -> None:
        columns, instance = pools.columns, pools.instance
        self._size, longest = len(columns), int((columns.end - columns.begin).max(initial=0))
        counts, powers = [_pool_rows(pools, longest)], list[Rows]()
        if instance.cabinets and (pools.family[columns.kind] != NONE).any():
            cabinets = CabinetRows(pools, instance.cabinets)
            counts += cabinets.counts(_spans(cabinets.opens, cabinets.closes, longest))
            powers += cabinets.power()
        if instance.headroom is not None:
            powers.append(_site_rows(columns, instance.headroom))

        self._layers: list[tuple[Ints, Ints, Floats]] = []
        """Each column's stretch of the axis, and its weight there."""
        begins, ends, shift, stride = [], [], 0, pools.windows.stride
        weights = [np.ones(len(columns))] * len(counts) + [columns.power] * len(powers)
        for rows, weight in zip([*counts, *powers], weights, strict=True):
            begins.append(rows.begin + shift)
            ends.append(rows.end + shift)
            self._layers.append((rows.column_begin + shift, rows.column_end + shift, weight))
            last = max(rows.end.max(initial=0), rows.column_end.max(initial=0))
            shift += (int(last) // stride + 2) * stride
        self.begin, self.end = np.concatenate(begins), np.concatenate(ends)
        self.limit = np.concatenate([rows.limit for rows in (*counts, *powers)], dtype=np.float64)
        self.pool_rows = len(counts[0].limit) if len(counts) > 1 else 0
        """The first rows, of which the cabinets' rows leave few to bind."""
        self.charger_rows = sum(len(rows.limit) for rows in counts)

    def __len__(self) -> int:
        return len(self.limit)

    def entries(self, columns: Ints, rows: Ints | None = None) -> tuple[Ints, Ints, Floats]:
        """(position in `columns`, position in `rows`, weight). `rows` is sorted; all if absent."""
        begin, end = (self.begin, self.end) if rows is None else (self.begin[rows], self.end[rows])
        found = []
        for first, last, weight in self._layers:
            column, row = covering(first[columns], last[columns], begin, end)
            found.append((column, row, weight[columns[column]]))
        column, row, weight = map(np.concatenate, zip(*found, strict=True))
        return column, row, weight

    def sizes(self, columns: Ints, rows: Ints) -> Ints:
        """At least as many as the entries of each column, without listing them."""
        begin, sizes = self.begin[rows], np.zeros(len(columns), dtype=np.int64)
        for first, last, _ in self._layers:
            sizes += begin.searchsorted(last[columns]) - begin.searchsorted(first[columns])
        return sizes

    def load(self, columns: Ints, amount: Floats) -> Floats:
        load = np.zeros(len(self))
        for at in range(0, len(columns), _CHUNK):
            column, row, weight = self.entries(columns[at : at + _CHUNK])
            load += np.bincount(row, weight * amount[at + column], len(self))
        return load

    def charges(self, price: Floats) -> Floats:
        """What each column pays if each row has a price."""
        single = np.flatnonzero((price > 0) & (self.end - self.begin == 1))
        slots, total = self.begin[single], np.append(0, price[single].cumsum())
        charges = np.zeros(self._size)
        for first, last, weight in self._layers:
            charges += weight * (total[slots.searchsorted(last)] - total[slots.searchsorted(first)])
        spans = np.flatnonzero((price > 0) & (self.end - self.begin > 1))
        for at in range(0, self._size if len(spans) else 0, _CHUNK):
            chunk = np.arange(at, min(at + _CHUNK, self._size))
            column, row, _ = self.entries(chunk, spans)
            charges[chunk] += np.bincount(column, price[spans][row], len(chunk))
        return charges


def _pool_rows(pools: Pools, longest: int) -> Rows:
    columns, windows = pools.columns, pools.windows
    # A pool that is a whole family has tighter rows as that.
    size = np.bincount(pools.family[np.unique(pools.of_window)] + 1, minlength=1)
    needed = ~np.isin(pools.family, np.flatnonzero(size[1:] == 1))
    shift, window_shift = columns.kind * windows.stride, pools.of_window * windows.stride
    own = needed[pools.of_window]
    opens, closes = (windows.begin + window_shift)[own], (windows.end + window_shift)[own]
    # A load rises only where a hold begins, and a capacity falls only where a window ends.
    slots = np.union1d((columns.begin + shift)[needed[columns.kind]], closes)
    begin, end = _spans(opens, closes, longest)
    begin, end = np.append(slots, begin), np.append(slots + 1, end)
    order = np.argsort(begin, kind="stable")
    begin, end = begin[order], end[order]
    limit = np.bincount(covering(opens, closes, begin, end)[1], minlength=len(order))
    return Rows(begin, end, limit.astype(np.float64), columns.begin + shift, columns.end + shift)


def _site_rows(columns: Options, headroom: Floats) -> Rows:
    slots = np.flatnonzero(depth(columns.begin, columns.end, len(headroom)))
    falls = np.flatnonzero(np.diff(headroom) < 0) + 1
    slots = np.intersect1d(slots, np.append(columns.begin, falls))
    limit = _reachable(headroom[slots], columns.power)
    return Rows(slots, slots + 1, limit, columns.begin, columns.end)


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
