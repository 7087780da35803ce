"""A booking's arrival as its method sees it: two margins, and the risks of any hold."""

import math
from dataclasses import dataclass
from typing import Self

from app.domain.booking import Terms
from app.domain.station import FLEXIBLE_METHODS, Method
from app.domain.time import NOISE, minutes
from app.uncertainty.arrivals.distributions import KNOWN, Distribution, Lognormal, Normal, Recorded
from app.uncertainty.arrivals.tails import (
    CantelliTail,
    MarkovTail,
    NoTail,
    QuantileTail,
    RecordedTail,
    Tail,
    records_needed,
)
from app.uncertainty.net.gap_net import RISKS, SPREADS, NetTail, Shape
from app.uncertainty.net.net_store import NetsUnusable, trained_nets

# No hold can span such a margin. The cap keeps arithmetic finite for a vanishing risk.
_WIDEST_MARGIN = 1e7


@dataclass(frozen=True)
class Outlook:
    """Every time is in minutes from the expected arrival."""

    terms: Terms
    distribution: Distribution
    early: Tail
    late: Tail
    earliest: float = -math.inf
    latest: float = math.inf
    warning: str | None = None

    @classmethod
    def of(cls, terms: Terms, method: Method, history: Recorded) -> Self:
        distribution = distribution_of(terms, history)
        if method == "deterministic":
            return cls(terms, distribution, NoTail(), NoTail())
        early, late, warning = _tails(terms, method, distribution)
        expected = minutes(terms.expected_arrival)
        earliest, latest = terms.earliest_arrival, terms.latest_arrival
        return cls(
            terms,
            distribution,
            early,
            late,
            minutes(earliest) - expected if earliest else -math.inf,
            minutes(latest) - expected if latest else math.inf,
            warning,
        )

    @property
    def early_margin(self) -> float:
        """u: negative unless drivers are late by habit."""
        return max(-self.early.margin(self.terms.wait_risk), self.earliest, -_WIDEST_MARGIN)

    @property
    def late_margin(self) -> float:
        """v: never below 0."""
        if self.latest < math.inf:
            return self.latest
        return min(max(self.late.margin(self.terms.late_risk), 0.0), _WIDEST_MARGIN)

    def wait_risk(self, hold_from: float) -> float:
        too_early = hold_from - self.terms.max_wait_minutes
        return 0.0 if too_early <= self.earliest + NOISE else self.early.risk(-too_early)

    def late_risk(self, last_start: float) -> float:
        return 0.0 if last_start >= self.latest - NOISE else self.late.risk(last_start)


def distribution_of(terms: Terms, history: Recorded) -> Distribution:
    """Normal stands in for a history that is too short."""
    std = terms.arrival_std_minutes
    if std < NOISE:
        return KNOWN
    if terms.distribution == "lognormal" and terms.earliest_arrival:
        return Lognormal(
            std, (terms.expected_arrival - terms.earliest_arrival).total_seconds() / 60
        )
    if terms.distribution == "history" and len(history) >= _records_needed(terms):
        return history
    return Normal(std)


def _records_needed(terms: Terms) -> int:
    return records_needed(min(terms.wait_risk, terms.late_risk))


def _tails(
    terms: Terms, method: Method, distribution: Distribution
) -> tuple[Tail, Tail, str | None]:
    """The early tail, the late tail, and a warning if they are not the method's own."""
    std = terms.arrival_std_minutes
    if method == "markov":
        chance, mean = terms.early_probability, terms.early_mean_minutes
        overshoot = std / 2 if chance is None or mean is None else chance * mean
        tail = MarkovTail(overshoot) if overshoot > 0 else NoTail()
        return tail, tail, None
    if distribution is KNOWN:
        return NoTail(), NoTail(), None
    if method == "bp":
        return _net_tails(terms, distribution)
    if method not in FLEXIBLE_METHODS:
        return CantelliTail(std), CantelliTail(std), None
    if isinstance(distribution, Recorded):
        seen = distribution.deviations
        return RecordedTail(-seen[::-1]), RecordedTail(seen), None
    if terms.distribution == "history":
        warning = (
            f"the history distribution needs {_records_needed(terms)} recorded arrivals at these "
            "risks and the station has fewer, so the margins are Cantelli's"
        )
        return CantelliTail(std), CantelliTail(std), warning
    return QuantileTail(distribution, "early"), QuantileTail(distribution, "late"), None


def _net_tails(terms: Terms, distribution: Distribution) -> tuple[Tail, Tail, str | None]:
    std = terms.arrival_std_minutes

    def cantelli(why: str) -> tuple[Tail, Tail, str]:
        return CantelliTail(std), CantelliTail(std), f"{why}, so the margins are Cantelli's"

    if terms.distribution == "history":
        return cantelli("bp has no net for the history distribution")
    shape: Shape = terms.distribution
    spread = std / distribution.lead if isinstance(distribution, Lognormal) else 0.0
    if spread and not SPREADS[0] <= spread <= SPREADS[1]:
        return cantelli(
            "arrival_std_minutes is outside bp's trained range of "
            f"{SPREADS[0]} to {SPREADS[1]} times the minutes from earliest_arrival"
        )
    try:
        nets = trained_nets()
    except NetsUnusable:
        # New requests for bp are refused earlier. One already stored must not fail its station.
        return cantelli("the file of bp's nets is missing or damaged")
    used = ["wait_risk"] if terms.latest_arrival else ["wait_risk", "late_risk"]
    outside = [name for name in used if not RISKS[0] <= getattr(terms, name) <= RISKS[1]]
    warning = (
        f"bp's trained range of {RISKS[0]} to {RISKS[1]} does not cover {' or '.join(outside)}, "
        "so the margin there is Cantelli's"
    )
    early, late = nets.net(shape, "early"), nets.net(shape, "late")
    return NetTail(early, std, spread), NetTail(late, std, spread), warning if outside else None
