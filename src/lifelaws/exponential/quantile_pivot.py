"""The pivot for loc + k scale: a quantile, the mean (k = 1) or the location (k = 0)."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.special import betainc, betaincinv, betaln, digamma, gammainc, gammaincc

from .._base import Array, ArrayLike
from .._base.limits import one_of, probability, whole_number
from ..families.distributions import Seed
from ..families.domains import checked_value
from ..families.numerics import half_nodes
from .waits import elementwise, quantile

ALTERNATIVES = ("two-sided", "less", "greater")
FAR_TAIL = 25.0  # the series' second term is then below exp(-25) of its first


@dataclass(frozen=True)
class FirstFailure:
    """The law of (W - k) / G, which is that of (first value - (loc + k scale)) / total time.

    W = (first value - loc) / scale is minus the log of a beta variable: `left` failures precede
    it unseen, and `at_risk` units run up to it. G = total / scale is gamma with shape `spacings`.
    """

    at_risk: float
    left: int
    spacings: int

    @property
    def lead(self) -> float:
        """The mean of W."""
        if not self.left:
            return 1 / self.at_risk
        return float(digamma(self.at_risk + self.left + 1) - digamma(self.at_risk))

    def _survival(self, w: float) -> float:
        if not self.left:
            return float(np.exp(-self.at_risk * w))
        return float(betainc(self.at_risk, self.left + 1, np.exp(-w)))

    def _wait(self, survival: Array) -> Array:
        if not self.left:
            return -np.log(survival) / self.at_risk
        a, b = self.at_risk, self.left + 1
        # SciPy's inverse can be NaN far in the tail, where the series' first term is exact.
        far = -(np.log(survival) + np.log(a) + betaln(a, b)) / a
        return np.where(far > np.log(b) + FAR_TAIL, far, -np.log(betaincinv(a, b, survival)))

    def tails(self, c: float, k: float) -> tuple[float, float]:
        """The chances that (W - k) / G lies below c, and above it."""
        if np.isinf(c):
            return float(c > 0), float(c < 0)
        if c == 0:
            beyond = self._survival(max(k, 0))
            return 1 - beyond, beyond
        # Average a gamma tail over W. Cut at the integrand's corner, and around its step, which
        # is sharp when there are many spacings.
        middle, reach = self.spacings, 6 * self.spacings**0.5
        marks = (0, middle - reach, middle, middle + reach) if middle > reach else (0, middle)
        cuts = {0.0, 1.0, *(self._survival(max(k + c * g, 0)) for g in marks)}
        u, weights = half_nodes(1 / 16, 3.5)
        pieces = list(pairwise(sorted(cuts)))
        nodes = np.array([[a + (b - a) * u, b - (b - a) * u] for a, b in pieces])
        mass = np.array([(b - a) * weights for a, b in pieces])[:, None]
        with np.errstate(divide="ignore", over="ignore"):
            g = np.maximum((self._wait(np.maximum(nodes, 1e-300)) - k) / c, 0)
        small, large = (float((mass * f(self.spacings, g)).sum()) for f in (gammainc, gammaincc))
        small, large = small / (small + large), large / (small + large)
        return (large, small) if c > 0 else (small, large)


@lru_cache(maxsize=1024)
def ratio_quantile(law: FirstFailure, k: float, p: float) -> float:
    """The p-quantile of (W - k) / G."""
    centre = (law.lead - k) / law.spacings
    step = (abs(centre) + law.lead / law.spacings) / law.spacings**0.5
    return 0.0 if p == k == 0 else quantile(lambda c: law.tails(c, k), p, centre, step)


class QuantilePivot:
    """The law of (unbiased estimate - truth) / (unbiased scale), for the mean or the p-quantile.

    The law is the same whenever the units that did not fail were withdrawn.

    Parameters
    ----------
    n : int
        The number of units on test.
    failures : int, optional
        How many are seen to fail; by default, all but `left`.
    left : int
        How many failed unseen before those.
    p : float, optional
        The share that has failed at the quantile; by default the pivot is for the mean.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.QuantilePivot(19).ppf([0.025, 0.975]).round(3).tolist()
    [-0.664, 0.334]
    """

    def __init__(
        self, n: int, failures: int | None = None, *, left: int = 0, p: float | None = None
    ) -> None:
        n = whole_number(n, "n", 2)
        left = whole_number(left, "left", 0, n - 2)
        seen = whole_number(n - left if failures is None else failures, "failures", 2, n - left)
        self._law = FirstFailure(n - left, left, seen - 1)
        self._k = 1.0 if p is None else standard_quantile(p)
        self._text = f"QuantilePivot({n}, {seen}, left={left}, p={p})"

    def __repr__(self) -> str:
        return self._text

    def _tails(self, q: float) -> tuple[float, float]:
        return self._law.tails((q - self._k + self._law.lead) / self._law.spacings, self._k)

    def _from_ratio(self, c: Array) -> Array:
        return self._k - self._law.lead + self._law.spacings * c

    def cdf(self, q: ArrayLike) -> Array:
        """The chance that the pivot is at most `q`.

        Parameters
        ----------
        q : array_like
            Values of the pivot.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> print(f"{ll.exponential.QuantilePivot(19).cdf(0):.4f}")
        0.5305
        """
        return elementwise(lambda one: self._tails(one)[0], q)

    def sf(self, q: ArrayLike) -> Array:
        """The chance that the pivot exceeds `q`.

        Parameters
        ----------
        q : array_like
            Values of the pivot.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> print(f"{ll.exponential.QuantilePivot(19).sf(0):.4f}")
        0.4695
        """
        return elementwise(lambda one: self._tails(one)[1], q)

    def ppf(self, p: ArrayLike) -> Array:
        """The quantiles of the pivot, which are the critical values of its test.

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
        >>> print(f"{ll.exponential.QuantilePivot(19).ppf(0.95):.4f}")
        0.2893
        """
        return self._from_ratio(elementwise(lambda one: ratio_quantile(self._law, self._k, one), p))

    def power(
        self, shift: ArrayLike, significance: float = 0.05, alternative: str = "two-sided"
    ) -> Array:
        """The chance of rejecting, when the truth lies `shift` scales above the value tested.

        Parameters
        ----------
        shift : array_like
            The truth minus the value tested, over the scale.
        significance : float
            The chance of rejecting when the shift is zero.
        alternative : {"two-sided", "less", "greater"}
            Where the truth lies, against the value tested, if that value is wrong.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.exponential.QuantilePivot(19).power([0, 0.5]).round(3).tolist()
        [0.05, 0.866]
        """
        size = probability(significance, "significance")
        tails = {"two-sided": (size / 2, size / 2), "less": (size, 0), "greater": (0, size)}
        below, above = tails[one_of(alternative, "alternative", ALTERNATIVES)]
        low, high = (ratio_quantile(self._law, self._k, p) for p in (below, 1 - above))

        def rejected(one: float) -> float:
            k = self._k - checked_value("shift", one, "real")
            return self._law.tails(low if below else -np.inf, k)[0] + self._law.tails(high, k)[1]

        return elementwise(rejected, shift)

    def rvs(self, size: int, random_state: Seed = None) -> Array:
        """Simulated values, from the two independent variables of which the pivot is made.

        Parameters
        ----------
        size : int
            How many to draw.
        random_state : int or numpy.random.Generator, optional
            A seed, or the generator to draw from.

        Returns
        -------
        ndarray
            The values.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.exponential.QuantilePivot(19).rvs(1000, random_state=0).shape
        (1000,)
        """
        law, rng = self._law, np.random.default_rng(random_state)
        size = whole_number(size, "size", 1)
        waits = -np.log(rng.beta(law.at_risk, law.left + 1, size))
        return self._from_ratio((waits - self._k) / rng.standard_gamma(law.spacings, size))


def standard_quantile(p: float) -> float:
    """The k for which loc + k scale is the p-quantile."""
    return float(-np.log1p(-probability(p, "p")))


def critical_values(
    sizes: ArrayLike, probabilities: ArrayLike = (0.005, 0.025, 0.05, 0.95, 0.975, 0.995)
) -> pd.DataFrame:
    """Quantiles of the pivot for the mean of a complete sample, a row for each size.

    Parameters
    ----------
    sizes : int or sequence of int
        The sample sizes, each at least 2.
    probabilities : sequence of float
        The probability below each quantile.

    Returns
    -------
    pandas.DataFrame
        A row for each size, and a column for each probability.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.critical_values([10, 20], [0.95]).round(3)[0.95].to_dict()
    {10: 0.368, 20: 0.284}
    """
    levels = [probability(p, "a probability") for p in np.ravel(probabilities).tolist()]
    rows = {n: QuantilePivot(n).ppf(levels) for n in np.ravel(sizes).tolist()}
    return pd.DataFrame.from_dict(rows, "index", columns=levels).rename_axis(index="n", columns="p")
