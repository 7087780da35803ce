"""The BP net: how far inside Cantelli's margin the true quantile of an arrival lies.

It sees no unit of time. Its inputs are the spread, σ/r̄ with r̄ counted from the earliest arrival,
and Cantelli's margin in deviations, |u*|/σ. Its output is the gap in deviations.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field
from scipy.optimize import brentq

from app.arrays import Floats
from app.domain.model import Model
from app.uncertainty.arrivals.distributions import Distribution, Lognormal, Normal
from app.uncertainty.arrivals.tails import CantelliTail, QuantileTail, Side

HIDDEN_NEURONS = 8
RISKS = (0.01, 0.3)
SPREADS = (0.005, 0.25)
"""The trained range. A normal arrival has one shape at any spread, and is given the spread 0."""

Shape = Literal["normal", "lognormal"]
_Layer = Annotated[tuple[float, ...], Field(min_length=HIDDEN_NEURONS, max_length=HIDDEN_NEURONS)]


def cantelli_deviations(risk: ArrayLike) -> Floats:
    return np.asarray(np.sqrt(1 / np.asarray(risk) - 1), dtype=float)


class GapNet(Model):
    """gap/σ = bias + output · tanh(hidden_bias + by_spread × σ/r̄ + by_margin × |u*|/σ)."""

    by_spread: _Layer
    by_margin: _Layer
    hidden_bias: _Layer
    output: _Layer
    bias: float

    def margin(self, spread: ArrayLike, risk: ArrayLike) -> Floats:
        """In deviations. It passes neither the mean nor Cantelli's margin."""
        cantelli = cantelli_deviations(risk)
        hidden = np.multiply.outer(spread, self.by_spread) + self.hidden_bias
        hidden = hidden + np.multiply.outer(cantelli, self.by_margin)
        gap = np.tanh(hidden) @ self.output + self.bias
        margin: Floats = np.minimum(np.maximum(cantelli - gap, 0), cantelli)
        return margin

    def excess_risk(self, side: Side, spreads: Floats, risks: Floats) -> Floats:
        """The true risk of each margin, less the risk that was asked for."""
        pairs = zip(spreads.tolist(), self.margin(spreads, risks).tolist(), strict=True)
        true: Floats = np.array([true_tail(spread, side).risk(margin) for spread, margin in pairs])
        return true - risks


def true_tail(spread: float, side: Side) -> QuantileTail:
    """What the net learns: the tail of an arrival whose deviation is 1."""
    distribution: Distribution = Lognormal(1.0, 1 / spread) if spread else Normal(1.0)
    return QuantileTail(distribution, side)


@dataclass(frozen=True)
class NetTail:
    """Cantelli's tail, tightened by a net inside the range that the net was trained on."""

    net: GapNet
    std: float
    spread: float

    def margin(self, risk: float) -> float:
        if not RISKS[0] <= risk <= RISKS[1]:
            return CantelliTail(self.std).margin(risk)
        return self.std * float(self.net.margin(self.spread, risk))

    def risk(self, margin: float) -> float:
        learnt = _least_risk(self.net, self.spread, margin / self.std)
        return min(learnt, CantelliTail(self.std).risk(margin))


@lru_cache(maxsize=4096)
def _least_risk(net: GapNet, spread: float, margin: float) -> float:
    """The least risk in the trained range that this margin is wide enough for, else 1."""

    def lacking(risk: float) -> float:
        return float(net.margin(spread, risk)) - margin - 1e-9

    if lacking(RISKS[0]) <= 0:
        return RISKS[0]
    return 1.0 if lacking(RISKS[1]) > 0 else float(brentq(lacking, *RISKS, xtol=1e-10))
