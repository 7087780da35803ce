"""From when to when each row of a price table holds."""

from collections import Counter
from datetime import datetime, timedelta, tzinfo

from app.domain.time import Span
from app.formats.prices.clock import INSTANT, WallClock, implied_ends
from app.formats.prices.markets import Market
from app.formats.reading import rows_named
from app.formats.tables.table import Table
from app.formats.times.columns import TimeColumns, Times
from app.formats.times.spellings import pinned
from app.formats.times.zones import is_european

_Stamps = dict[int, datetime]
"""By the index of their row."""


class RowSpans:
    """A table may give starts, ends or both."""

    def __init__(
        self, table: Table, times: TimeColumns, prices: list[float | None], market: Market
    ) -> None:
        self._table, self._prices, self._market = table, prices, market
        only_ends = times.has("end") and not times.has("start") and times.has_only_dates("date")
        self._field = "end" if only_ends else "start"
        self._stamps = times.readings(self._field)
        table.require(self._field, self._stamps)
        self._clock = self._end_clock = WallClock(_zone(table, times, self._field, self._stamps))
        self._ends: Times | None = None
        if times.has("end") and not only_ends:
            self._ends = times.readings("end", self._stamps, "after")
            self._end_clock = WallClock(_zone(table, times, "end", self._ends))
            table.require("end", self._ends)

    def of(self, indices: list[int]) -> dict[int, Span]:
        """For the rows of one series, without those that have a flaw."""
        stamps = {index: stamp for index in indices if (stamp := self._stamps[index])}
        if not stamps:
            return {}
        if self._field == "end":
            return self._by_ends(stamps)
        starts = self._minutes(stamps)
        if self._ends is None:
            ends = self._implied(starts, "end")
            return {index: (starts[index], ends[index]) for index in ends}
        spans = {
            index: (start, self._end_clock.end_of(stamps[index], start, end))
            for index, start in starts.items()
            if (end := self._ends[index])
        }
        spans.update(self._mended(spans, stamps))
        return spans

    def _mended(self, spans: dict[int, Span], stamps: _Stamps) -> dict[int, Span]:
        """Some exports miswrite the end of the last row before the clocks change."""
        near = self._clock.changes_near
        wrong = [n for n, (start, end) in spans.items() if not end - start > 0 and near(stamps[n])]
        if not wrong:
            return {}
        try:
            ends = implied_ends([start for start, _ in spans.values()])
        except ValueError:
            return {}
        rows = rows_named([self._table.rows[index] for index in wrong])
        self._table.warn(
            f"The end is not after the start in {rows}, where the clocks change. "
            "That price was taken to last as long as its neighbours."
        )
        return {index: (spans[index][0], ends[spans[index][0]]) for index in wrong}

    def _by_ends(self, stamps: _Stamps) -> dict[int, Span]:
        """An end at a change of the clocks may be written on the old clock or on the new."""
        before = {index: stamp - INSTANT for index, stamp in stamps.items()}
        uses = Counter(before.values())
        pairs = [(self._clock.readings(stamp), count) for stamp, count in uses.items()]
        on_the_old = all(
            first < second or (first == second and n == 1) for (first, second), n in pairs
        )
        shift = INSTANT / timedelta(minutes=1) if on_the_old else 0
        found = self._minutes(before if on_the_old else stamps)
        ends = {index: round((minute + shift) * 60, 3) / 60 for index, minute in found.items()}
        starts = self._implied({index: -end for index, end in ends.items()}, "start")
        return {index: (-starts[index], ends[index]) for index in starts}

    def _minutes(self, stamps: _Stamps) -> dict[int, float]:
        """Of two rows with one reading, the earlier has summer time."""
        table = self._table
        minute = self._clock.minute
        found = {index: each for index, stamp in stamps.items() if (each := minute(stamp))}
        unclear = sorted(stamps.keys() - found.keys())
        if self._clock.readings(stamps[min(stamps)]) > self._clock.readings(stamps[max(stamps)]):
            unclear.reverse()
        uses = Counter(stamps[index] for index in unclear)
        seen, single = set(), []
        for index in unclear:
            first, second = self._clock.readings(stamp := stamps[index])
            if first > second and self._prices[index] is None:
                continue
            if first > second or (uses[stamp] == 1 and not self._market.repeats_an_hour):
                try:
                    pinned(stamp, self._clock.zone)
                except ValueError as error:
                    table.flaw(index, self._field, str(error))
                continue
            found[index] = second if stamp in seen else first
            seen.add(stamp)
            single += [table.rows[index]] * (uses[stamp] == 1)
        if single:
            table.warn(
                f"The hour that the clocks repeat is given once, in {rows_named(single)}. "
                "It was taken as the first of the two, and the second is a gap."
            )
        return found

    def _implied(self, starts: dict[int, float], lacking: str) -> dict[int, float]:
        if (length := self._market.minutes) or not starts:
            return {index: start + (length or 0) for index, start in starts.items()}
        try:
            ends = implied_ends(list(starts.values()), lacking)
        except ValueError as error:
            if not self._table.failed:
                self._table.flaw(min(starts), self._field, str(error))
            return {}
        self._table.warn(
            f"The table gives no {lacking}s, "
            "so each price lasts for the usual step between its rows."
        )
        return {index: ends[start] for index, start in starts.items()}


def _zone(table: Table, times: TimeColumns, name: str, stamps: Times) -> tzinfo:
    """Europe's markets write CET for the clock with summer time. Others mean EST to the letter."""
    likely, other, column, borrowed = times.zone(name)
    if not (other and column) or (is_european(column.note) and not borrowed):
        return likely
    naive = (stamp for stamp in stamps if stamp and not stamp.tzinfo)
    if all(likely.utcoffset(stamp) == other.utcoffset(stamp) for stamp in naive):
        return likely
    literal = borrowed or likely.utcoffset(None) is not None
    table.warn(
        f"'{table.title(name)}' was read at the offset that '{column.title}' names. "
        "If it is on another clock, such as one with summer time, name that with timezone."
    )
    return likely if literal else other
