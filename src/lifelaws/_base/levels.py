"""What a confidence level means for each end of an interval."""

from scipy.special import ndtri

from .limits import one_of, probability

SIDES = ("two-sided", "lower", "upper")


def tail_areas(level: float, side: str) -> tuple[float, float]:
    """The chances that the truth falls below the lower limit, and above the upper one.

    `side` is "two-sided", "lower" (a lower bound alone) or "upper".
    """
    miss = 1 - probability(level, "level")
    one_of(side, "side", SIDES)
    return {"two-sided": (miss / 2, miss / 2), "lower": (miss, 0.0), "upper": (0.0, miss)}[side]


def normal_reach(level: float) -> float:
    """The standard errors on each side of an estimate that a normal interval takes."""
    return float(ndtri((1 + probability(level, "level")) / 2))
