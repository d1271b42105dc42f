"""What a confidence level means for each end of an interval."""

from scipy.special import ndtri

from . import ArrayLike
from .limits import one_of, probability

SIDES = ("two-sided", "lower", "upper")


def tail_areas(level: float, side: str) -> tuple[float, float]:
    """The chances that the truth falls below the lower limit, and above the upper one.

    `side` is "two-sided", "lower" (a lower bound alone) or "upper".
    """
    miss = 1 - probability(level, "level")
    one_of(side, "side", SIDES)
    return {"two-sided": (miss / 2, miss / 2), "lower": (miss, 0.0), "upper": (0.0, miss)}[side]


def two_sided_level(level: float, side: str) -> float:
    """The level of the equal-tailed interval that has the wanted limit as one of its ends."""
    tail = max(tail_areas(level, side))
    if tail >= 0.5:
        raise ValueError(f"a one-sided limit needs a level above 0.5, not {level!r}")
    return level if side == "two-sided" else 1 - 2 * tail


def open_end(side: str, low: ArrayLike = 0.0, high: ArrayLike = 1.0) -> dict[str, ArrayLike]:
    """The column that a one-sided table gives up, and the end of the range that replaces it."""
    return {"upper": high} if side == "lower" else {"lower": low} if side == "upper" else {}


def normal_reach(level: float) -> float:
    """The standard errors on each side of an estimate that a normal interval takes."""
    return float(ndtri((1 + probability(level, "level")) / 2))
