"""Sums of independent exponential waits, and ratios of two such sums.

Their textbook formulas are alternating sums, which lose every digit by about 50 terms and
divide by zero at equal rates. The recursions here add only positive terms.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.linalg.lapack import dtbtrs
from scipy.optimize import brentq
from scipy.special import gammainc, gammaln, xlogy

from .._base import Array, ArrayLike
from .._base.inputs import as_floats

MAX_STATES = 50_000_000  # in one evaluation of a ratio's law
MAX_UPDATES = 2_000_000_000  # in one evaluation of a sum's law


def elementwise(function: Callable[[float], float], x: ArrayLike) -> Array:
    """Apply a function of one number to a number or an array; NaN stays NaN."""
    points = as_floats(x, "the values").ravel().tolist()
    values = [np.nan if np.isnan(one) else function(one) for one in points]
    return np.reshape(values, np.shape(x))[()]


def rising_root(function: Callable[[float], float], start: float, step: float) -> float:
    """The root of an increasing function, bracketed by doubling steps from `start`."""
    tolerance = 1e-13 * step
    direction = -1 if function(start) > 0 else 1
    while direction * function(start + direction * step) < 0:
        start, step = start + direction * step, 2 * step
    return float(brentq(function, start, start + direction * step, xtol=tolerance, rtol=1e-13))


def quantile(
    law: Callable[[float], tuple[float, float]], p: float, start: float, step: float
) -> float:
    """Invert a law on the real line, given as x -> (cdf, sf), through its nearer tail."""
    if not 0 < p < 1:
        return -np.inf if p == 0 else np.inf if p == 1 else np.nan
    return rising_root(lambda x: law(x)[0] - p if p < 0.5 else 1 - p - law(x)[1], start, step)


def sum_law(rates: Array, x: Array) -> tuple[Array, Array]:
    """The cdf and the density at x of the sum of waits with these rates.

    A Poisson clock ticks at the largest rate, and each tick ends the current wait with a chance
    in proportion to its rate. Given the number of ticks by x, the sum's law is a mixture.
    """
    fastest = rates.max()
    # The chance that the sum exceeds `far` is below the smallest double.
    far = (2 * len(rates) + 1500) / rates.min()
    expected = fastest * np.clip(x, 0, far)
    most = np.max(expected, initial=0, where=~np.isnan(expected))
    needed = min(most, fastest * ((1 / rates).sum() + 70 / rates.min())) + len(rates)
    if needed * max(len(rates), 2000) > MAX_UPDATES:
        raise ValueError(
            f"the exact law of {len(rates):,} waits, with rates from {rates.min():g} to "
            f"{fastest:g}, takes too many steps; simulate it with OrderStatistics.rvs"
        )
    advance, stage = rates / fastest, np.eye(1, len(rates))[0]
    endings: list[float] = []  # the chance that the sum ends at each tick
    while len(endings) < len(rates) + most + 10 * most**0.5 + 30 and stage.sum() > 1e-30:
        moving = stage * advance
        stage = stage - moving
        stage[1:] += moving[:-1]
        endings.append(moving[-1])
    ticks = np.arange(len(endings))
    ended, log_factorial = np.array(endings), gammaln(ticks + 1)

    def density(mean: float) -> float:
        return float(fastest * ended @ np.exp(xlogy(ticks, mean) - mean - log_factorial))

    cdf = elementwise(lambda mean: min(1.0, ended @ gammainc(ticks + 1, mean)), expected)
    return cdf, np.where(np.less(x, 0), 0.0, elementwise(density, expected))[()]


def race(first: Array, second: Array) -> tuple[float, float]:
    """The chances that a chain of waits with rates `first` ends before `second`, and after it.

    With the chains in stages i and j, the first moves next with probability
    first[i] / (first[i] + second[j]). The chance of each pair of stages follows from its two
    neighbours', which is a triangular system for each stage of the shorter chain.
    """
    if len(first) > len(second):
        return race(second, first)[::-1]
    band = np.ones((2, len(second)), order="F")
    entering, lost = np.eye(len(second), 1), 0.0
    for rate in first:
        band[1] = -second / (rate + second)
        reached = dtbtrs(band, entering, uplo="L")[0]
        lost -= band[1, -1] * reached[-1, 0]
        entering = reached * (rate / (rate + second))[:, None]
    return min(1.0, float(entering.sum())), min(1.0, float(lost))


@dataclass(frozen=True, eq=False)
class WaitRatio:
    """The law of one sum of exponential waits over another, each given by its rates.

    `Predictor.pivot` is one.

    Parameters
    ----------
    numerator, denominator : ndarray
        The rates of the waits in each sum.

    Raises
    ------
    ValueError
        If the sums have too many waits for the exact law.

    Examples
    --------
    >>> import lifelaws as ll
    >>> model = ll.exponential.OrderStatistics.records(3)
    >>> law = ll.exponential.Predictor(model, first=1, last=2, target=3).pivot
    >>> law.numerator.tolist(), law.denominator.tolist()
    ([1.0], [1.0])
    """

    numerator: Array
    denominator: Array

    def __post_init__(self) -> None:
        if len(self.numerator) * len(self.denominator) > MAX_STATES:
            raise ValueError(
                f"the exact law of {len(self.numerator):,} spacings over {len(self.denominator):,} "
                f"has more than {MAX_STATES:,} states; use fewer values, or a nearer rank"
            )

    def _tails(self, v: float) -> tuple[float, float]:
        if not 1e-290 < v < 1e290:
            return (0.0, 1.0) if v < 1 else (1.0, 0.0)
        return race(self.numerator * v, self.denominator)

    def cdf(self, v: ArrayLike) -> Array:
        """The chance that the ratio is at most `v`.

        Parameters
        ----------
        v : array_like
            Values of the ratio.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.records(3)
        >>> law = ll.exponential.Predictor(model, first=1, last=2, target=3).pivot
        >>> print(f"{law.cdf(3):.4f}")
        0.7500
        """
        return elementwise(lambda one: self._tails(one)[0], v)

    def sf(self, v: ArrayLike) -> Array:
        """The chance that the ratio exceeds `v`.

        Parameters
        ----------
        v : array_like
            Values of the ratio.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.records(3)
        >>> law = ll.exponential.Predictor(model, first=1, last=2, target=3).pivot
        >>> print(f"{law.sf(3):.4f}")
        0.2500
        """
        return elementwise(lambda one: self._tails(one)[1], v)

    def ppf(self, p: ArrayLike) -> Array:
        """The quantiles of the ratio.

        Parameters
        ----------
        p : array_like
            Probabilities.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.records(3)
        >>> law = ll.exponential.Predictor(model, first=1, last=2, target=3).pivot
        >>> print(f"{law.ppf(0.75):.4f}")
        3.0000
        """
        centre = np.log((1 / self.numerator).sum() / (1 / self.denominator).sum())
        log_quantile = partial(
            quantile, lambda t: self._tails(np.exp(min(t, 700))), start=centre, step=0.5
        )
        return np.exp(elementwise(log_quantile, p))
