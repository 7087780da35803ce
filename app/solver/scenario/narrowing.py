"""What is known of the least cost so far, and when to stop looking for its proof."""

import math
import time
from dataclasses import replace

from app.solver.instance import Control
from app.solver.scenario.instance import CostRange

CLOSE_GAP = 2.5e-3
"""Inside this gap the cost is good enough for a yardstick, and its proof can take any time."""
_SHARE_OF_THE_TIME = 1 / 15
"""That a search may take though it is close, so that a longer limit buys a longer try."""
_TIMES_THE_BOUND = 3
"""Or this multiple of the time that its bound took. A bound that was hard to get comes from a
model of most scenarios, and another round or two of that size usually ends in a proof."""


class Narrowing:
    def __init__(self, lower: float, control: Control) -> None:
        self.costs = CostRange(lower, math.inf)
        self.control = control
        """The caller's, with an earlier deadline once the range is close."""
        self._began = time.monotonic()
        self._patience = _SHARE_OF_THE_TIME * control.seconds_left

    @property
    def done(self) -> bool:
        return self.costs.status in ("optimal", "infeasible") or self.control.over

    @property
    def close(self) -> bool:
        return self.costs.gap <= CLOSE_GAP

    def bounded(self, lower: float) -> None:
        self._patience = max(self._patience, _TIMES_THE_BOUND * (time.monotonic() - self._began))
        self._narrow(max(self.costs.lower, lower), self.costs.upper)

    def found(self, cost: float) -> None:
        self._narrow(self.costs.lower, min(self.costs.upper, cost))

    def _narrow(self, lower: float, upper: float) -> None:
        # Rounding can put a bound a hair above the cost that it proves.
        self.costs = CostRange(min(lower, upper), upper)
        if self.close:
            deadline = min(self.control.deadline, self._began + self._patience)
            self.control = replace(self.control, deadline=deadline)
