"""A bound on the planning that is done while others wait for a lock."""

import math
from dataclasses import dataclass

A_MOMENT = 600_000
"""About a quarter of a second."""
TO_PLAN_A_BOOKING = 2_000


class TooLong(Exception):
    """The rest must be worked out with no lock held."""


@dataclass
class Allowance:
    """In simulated arrivals and not in seconds, so that no answer depends on the machine's load."""

    left: float = math.inf

    def spend(self, work: int) -> None:
        """Before the work is done."""
        if work > self.left:
            raise TooLong
        self.left -= work
