"""What a life test will give before it is run: its precision, and how long it will take."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np
from scipy.special import betainccinv, betaincinv

from .._base import Array, Values
from .._base.limits import MAX_SAMPLE_SIZE, positive, probability, whole_number
from ..estimators.weibull import log_mean_ratio
from ..estimators.weibull_moments import squared_variation
from ..families.numerics import half_nodes
from ..inference.pivots import scale_limits


def unbiasing_factor(failures: int, shape: float) -> float:
    """Harter and Moore's multiplier, which makes the MLE of the scale unbiased at a known shape.

    Parameters
    ----------
    failures : int
        The number of failures that the test waits for.
    shape : float
        The known shape.

    Returns
    -------
    float
        The unbiased estimate over the MLE.

    Examples
    --------
    >>> import lifelaws as ll
    >>> round(ll.weibull.unbiasing_factor(5, shape=2), 4)
    1.0253
    """
    count = whole_number(failures, "failures", 1)
    return float(np.exp(-log_mean_ratio(count, positive(shape, "shape"))))


def relative_variance(failures: int, shape: float, unbiased: bool = True) -> float:
    """The variance of an estimate of the scale at a known shape, over the scale squared.

    Parameters
    ----------
    failures : int
        The number of failures that the test waits for.
    shape : float
        The known shape.
    unbiased : bool
        True for the unbiased estimate, and false for the MLE.

    Returns
    -------
    float
        The relative variance.

    Examples
    --------
    >>> import lifelaws as ll
    >>> round(ll.weibull.relative_variance(5, shape=1), 4)
    0.2
    """
    count = whole_number(failures, "failures", 1)
    variance = float(squared_variation(count, positive(shape, "shape")))
    return variance if unbiased else variance / unbiasing_factor(count, shape) ** 2


def fewest_failures(enough: Callable[[int], bool], remedy: str) -> int:
    """The smallest count that is enough, given that every larger one is too."""
    count = 1 + bisect_left(range(1, MAX_SAMPLE_SIZE + 1), True, key=enough)
    if count > MAX_SAMPLE_SIZE:
        raise ValueError(f"this would take more than {MAX_SAMPLE_SIZE:,} failures; {remedy}")
    return count


def failures_needed(ratio: float, shape: float, level: float = 0.95) -> int:
    """The fewest failures that bring an interval's upper limit within `ratio` times its lower.

    It holds for the two-sided intervals of the scale, the mean life and every quantile alike.

    Parameters
    ----------
    ratio : float
        The largest acceptable upper limit over the lower one.
    shape : float
        The known shape.
    level : float
        The confidence level, between 0 and 1.

    Returns
    -------
    int
        The number of failures.

    Raises
    ------
    ValueError
        If `ratio` is not above 1, or is so near 1 that it needs over ten million failures.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.weibull.failures_needed(1.5, shape=2)
    24
    """
    if positive(ratio, "ratio") <= 1:
        raise ValueError(f"ratio is the upper limit over the lower, so above 1, not {ratio!r}")
    widest = positive(shape, "shape") * np.log(ratio)

    def enough(failures: int) -> bool:
        lower, upper = scale_limits(1.0, 2 * failures, level)
        return bool(np.log(upper / lower) <= widest)

    return fewest_failures(enough, "allow a larger ratio")


def checked_groups(n: int, failures: int | None, group_size: int) -> tuple[int, int]:
    """The number of groups that `n` units make, and the number of them that will fail."""
    groups, spare = divmod(whole_number(n, "n", 1), whole_number(group_size, "group_size", 1))
    if spare:
        raise ValueError(f"n = {n} units do not divide into groups of {group_size}")
    count = whole_number(groups if failures is None else failures, "failures", 1)
    if count > groups:
        split = f" in groups of {group_size}" if group_size > 1 else ""
        raise ValueError(f"n = {n} units{split} give at most {groups} failures, not {count}")
    return groups, count


def _durations(
    tail: Values, shape: float, scale: float, n: int, failures: int | None, group_size: int
) -> Array:
    """The durations that have probability `tail` below them, and above them."""
    groups, count = checked_groups(n, failures, group_size)
    # The share of groups failed by then is beta. Work from whichever share is the smaller.
    a, b = count, groups - count + 1
    failed = np.array([betaincinv(a, b, tail), betainccinv(a, b, tail)])
    working = np.array([betainccinv(b, a, tail), betaincinv(b, a, tail)])
    with np.errstate(divide="ignore"):
        hazard = np.where(failed < 0.5, -np.log1p(-failed), -np.log(working))
    return positive(scale, "scale") * (hazard / group_size) ** (1 / positive(shape, "shape"))


def expected_duration(
    *, shape: float, scale: float, n: int, failures: int | None = None, group_size: int = 1
) -> float:
    """The mean time that a life test takes.

    Parameters
    ----------
    shape, scale : float
        The parameters of the Weibull law.
    n : int
        The number of units, which start together.
    failures : int, optional
        The number of failures that ends the test; by default, all that it can have.
    group_size : int
        Above 1, it is a sudden-death test: each group of this size stops at its first failure.

    Returns
    -------
    float
        The mean duration, in the unit of `scale`.

    Raises
    ------
    ValueError
        If the units do not divide into the groups, or cannot give so many failures.

    Examples
    --------
    >>> import lifelaws as ll
    >>> round(ll.weibull.expected_duration(shape=2, scale=500, n=20, failures=5), 1)
    257.8
    """
    tail, weights = half_nodes(1 / 16, 4.0)
    return float((weights * _durations(tail, shape, scale, n, failures, group_size)).sum())


def duration_quantile(
    p: float,
    *,
    shape: float,
    scale: float,
    n: int,
    failures: int | None = None,
    group_size: int = 1,
) -> float:
    """The time by which a life test is over with probability `p`.

    Parameters
    ----------
    p : float
        The probability, between 0 and 1.
    shape, scale : float
        The parameters of the Weibull law.
    n : int
        The number of units, which start together.
    failures : int, optional
        The number of failures that ends the test; by default, all that it can have.
    group_size : int
        Above 1, it is a sudden-death test: each group of this size stops at its first failure.

    Returns
    -------
    float
        The duration, in the unit of `scale`.

    Raises
    ------
    ValueError
        If the units do not divide into the groups, or cannot give so many failures.

    Examples
    --------
    >>> import lifelaws as ll
    >>> round(ll.weibull.duration_quantile(0.9, shape=2, scale=500, n=20, failures=5), 1)
    334.4
    """
    return float(_durations(probability(p, "p"), shape, scale, n, failures, group_size)[0])
