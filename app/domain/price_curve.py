"""The price in force at every instant, in a form that prices many charges at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self
from zoneinfo import ZoneInfo

import numpy as np

from app.arrays import Floats
from app.domain.charging import Profile
from app.domain.tariff import Price, Tariff
from app.domain.time import Span, merge_spans


@dataclass(frozen=True)
class PriceCurve:
    """`prices[i]` holds from `edges[i]` to `edges[i + 1]`."""

    edges: Floats
    prices: Floats
    integral: Floats
    """The cost of drawing 1 kW from the first edge until each edge."""

    @classmethod
    def of(
        cls, tariff: Tariff, dated: Sequence[Price], zone: ZoneInfo, spans: Sequence[Span]
    ) -> Self:
        """A curve that is right inside the given spans, with the surcharges and the tax."""
        # From the weakest claim to the strongest, since each is painted over the last.
        layers = [
            (*piece, band.price)
            for band in reversed(tariff.bands)
            for span in spans
            for piece in band.spans(zone, span)
        ]
        layers += [(*row.span, row.price) for row in dated]
        table = np.array(layers, dtype=float).reshape(-1, 3)
        added = [
            (piece, each.price)
            for each in tariff.surcharges
            for span in merge_spans(spans)
            for piece in each.spans(zone, span)
        ]
        ends = table[:, :2].ravel(), np.ravel(spans), [edge for at, _ in added for edge in at]
        edges = np.unique(np.concatenate(ends))
        prices = np.full(len(edges) - 1, float(tariff.default_price))
        bounds = np.searchsorted(edges, table[:, :2]).tolist()
        for (first, last), price in zip(bounds, table[:, 2].tolist(), strict=True):
            prices[first:last] = price
        for piece, price in added:
            prices[slice(*edges.searchsorted(piece))] += price
        if tariff.surcharges or tariff.tax_percent:
            # Rounded, so that a price is shown as 0.476 and not as 0.47599999999999998.
            prices = (prices * (1 + tariff.tax_percent / 100)).round(12)
        return cls(edges, prices, np.append(0.0, np.cumsum(prices * np.diff(edges) / 60)))

    def cut_to(self, span: Span) -> Self:
        """For a span that it was made for, whose ends are therefore edges."""
        first, last = self.edges.searchsorted(span).tolist()
        edges = slice(first, last + 1)
        return type(self)(self.edges[edges], self.prices[first:last], self.integral[edges])

    def cost(self, draw: Profile, starts: Floats) -> Floats:
        """The integral of power times price, for each start."""
        reached = np.interp(starts[:, None] + draw.minutes, self.edges, self.integral)
        return (reached[:, 1:] - reached[:, :-1]) @ draw.power_kw

    def rows(self, within: Span) -> list[tuple[Span, float]]:
        """Each stretch of one price."""
        edges = np.clip(self.edges, *within).tolist()
        rows: list[tuple[Span, float]] = []
        for start, end, price in zip(edges[:-1], edges[1:], self.prices.tolist(), strict=True):
            if start == end:
                continue
            if rows and rows[-1][1] == price:
                start = rows.pop()[0][0]
            rows.append(((start, end), price))
        return rows
