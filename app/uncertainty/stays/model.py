"""How long a car keeps its charger, and how early a bus may want it, as a station expects."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from app.arrays import Floats
from app.domain.station import Policy
from app.domain.yard.stays import Habits
from app.uncertainty.arrivals import spread
from app.uncertainty.arrivals.distributions import Normal, Recorded
from app.uncertainty.stays.fitting import LOG_LENGTHS, MEDIAN, SHARES, prior

_EVEN_SHARES = np.linspace(0, 1, 1025)
_LOG_STEP = float(LOG_LENGTHS[1])
_NO_TABLE, _ON_TIME = np.empty((0, 0)), np.empty(0)
# Before one bus, several cars may be called in turn, and each might be the one that stays.
_OF_THE_BUS_RISK = 0.75
# A car that is overdue is taken to stay as long again, within these bounds.
_OVERDUE_MINUTES = 5, 15


@dataclass(frozen=True, eq=False)
class StayModel:
    """Times are in minutes. A length is that of a charge at full power."""

    log_ratios: Floats | None
    """None where stays are exact."""
    bus_lateness: Floats
    """Evenly spaced quantiles. Empty where buses keep their times."""
    bus_risk: float
    turnover: float

    @property
    def is_exact(self) -> bool:
        return self.log_ratios is None

    @property
    def is_sure(self) -> bool:
        """Cars and buses alike keep their times."""
        return self.is_exact and not len(self.bus_lateness)

    def overrun_risk(self, wait_risk: float) -> float:
        """The part of a hold's wait risk that is set aside for the car ahead outstaying its own."""
        return 0.0 if self.is_exact else min(_OF_THE_BUS_RISK * self.bus_risk, wait_risk / 2)

    @cached_property
    def stretches(self) -> Floats:
        """Evenly spaced quantiles of a stay over its median, in the rows that `row` counts."""
        if self.log_ratios is None:
            return _NO_TABLE
        table = self.log_ratios - self.log_ratios[:, [MEDIAN]]
        return np.exp([np.interp(_EVEN_SHARES, SHARES, each) for each in table])

    def row(self, length: float) -> float:
        return min(max(_log(length) / _LOG_STEP, 0), len(LOG_LENGTHS) - 1)

    def quantiles(self, length: float, shares: Floats) -> Floats:
        if self.log_ratios is None:
            return np.full(len(shares), length)
        stays: Floats = length * np.exp(np.interp(shares, SHARES, self._log_ratios_at(length)))
        return stays

    def median(self, length: float) -> float:
        if self.log_ratios is None:
            return length
        return length * math.exp(_between(self._medians, self.row(length)))

    def usual(self, length: float) -> float:
        """What a forecast allows: the median, and at least the charge."""
        return max(self.median(length), length)

    def safe(self, length: float) -> float:
        """The room that a car needs before a bus is due, with the turnover."""
        if self.log_ratios is None:
            return length + self.turnover + self.bus_lead
        ratio = _between(self._safe_log_ratios, self.row(length))
        return max(length * math.exp(ratio), self.usual(length)) + self.turnover

    @cached_property
    def bus_lead(self) -> float:
        """A bus is earlier than this with a chance of `bus_risk`."""
        if not len(self.bus_lateness):
            return 0.0
        return max(-float(np.quantile(self.bus_lateness, self.bus_risk)), 0.0)

    def past(self, length: float, minutes: float) -> float:
        """The share of such stays that are over within so many minutes."""
        if self.log_ratios is None or minutes <= 0:
            return 0.0
        ratio = _log(minutes) - _log(length)
        return float(np.interp(ratio, self._log_ratios_at(length), SHARES, left=0))

    def expected(self, length: float, so_far: float, at_least: float = 0) -> float:
        """The whole stay of a car that is still there, and whose meter says `at_least`."""
        stay = at_least = max(at_least, so_far)
        if not self.is_exact:
            [stay] = self.quantiles(length, np.array([(1 + self.past(length, at_least)) / 2]))
        stay = max(float(stay), length, at_least)
        if stay > so_far:
            return stay
        return so_far + min(max(so_far - length, _OVERDUE_MINUTES[0]), _OVERDUE_MINUTES[1])

    def _log_ratios_at(self, length: float) -> Floats:
        assert self.log_ratios is not None
        place = self.row(length)
        row = min(int(place), len(LOG_LENGTHS) - 2)
        low, high = self.log_ratios[row : row + 2]
        ratios: Floats = low + (place - row) * (high - low)
        return ratios

    @cached_property
    def _medians(self) -> list[float]:
        assert self.log_ratios is not None
        return [float(each) for each in self.log_ratios[:, MEDIAN]]

    @cached_property
    def _safe_log_ratios(self) -> list[float]:
        """By length, the quantile of a stay and a bus's earliness together."""
        assert self.log_ratios is not None
        lengths, late = np.exp(LOG_LENGTHS), self.bus_lateness
        late = late[len(late) // 200 :: len(late) // 100] if len(late) else np.zeros(1)
        medians, needed = lengths * np.exp(self.log_ratios[:, MEDIAN]), []
        for median, stretches in zip(medians, self.stretches, strict=True):
            both = np.subtract.outer(median * stretches[1::2], late)
            needed.append(np.quantile(both, 1 - _OF_THE_BUS_RISK * self.bus_risk))
        return [float(each) for each in np.log(np.maximum(needed, lengths) / lengths)]


def _between(values: list[float], place: float) -> float:
    row = min(int(place), len(values) - 2)
    return values[row] + (place - row) * (values[row + 1] - values[row])


def _log(minutes: float) -> float:
    return math.log(max(minutes, 1e-9))


@lru_cache(maxsize=500)
def stay_model(policy: Policy, habits: Habits) -> StayModel:
    learnt, lateness, turnover = policy.stays == "learnt", _ON_TIME, policy.turnover_minutes
    if (learnt or policy.bus_std_minutes) and len(habits.bus_lateness) >= spread.FEWEST_RECORDS:
        lateness = spread.quantiles(Recorded.of(habits.bus_lateness))
    elif policy.bus_std_minutes:
        lateness = policy.bus_std_minutes * spread.quantiles(Normal(1.0))
    if learnt and habits.turnover_minutes is not None:
        turnover = habits.turnover_minutes
    table = np.array(habits.log_ratios or prior().log_ratios) if learnt else None
    return StayModel(table, lateness, policy.bus_risk, float(turnover))
