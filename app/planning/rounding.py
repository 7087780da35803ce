"""Figures in a plan are rounded, which hides floating-point noise and no more."""

DECIMALS = 6


def rounded(figure: float) -> float:
    # Adding 0 turns -0.0 into 0.0.
    return round(float(figure), DECIMALS) + 0.0
