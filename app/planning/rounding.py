"""Figures in a plan are rounded, which hides floating-point noise and no more."""

import math

DECIMALS = 6


def rounded(figure: float) -> float:
    # Adding 0 turns -0.0 into 0.0.
    return round(float(figure), DECIMALS) + 0.0


def whole_milliseconds(duration: float) -> float:
    """As times are published, so that a charge ends alike in a simulation and when stored."""
    return math.ceil(duration * 60_000 - 1e-3) / 60_000
