"""Kamps's generalized order statistics from the exponential law."""

from dataclasses import dataclass

import numpy as np

from .._base import Array, ArrayLike
from .._base.inputs import as_floats
from .._base.limits import whole_number
from ..families.distributions import Seed
from ..families.domains import checked_value
from ..lifedata.schemes import checked_plan, numbers_at_risk
from .waits import sum_law

MAX_MATRIX = 10_000  # rows of a covariance matrix


@dataclass(frozen=True, eq=False, repr=False)
class OrderStatistics:
    """A model of ordered values: the wait for the i-th has rate `at_risk[i - 1] / scale`.

    Make one with `ordinary`, `progressive` or `records`, or from its rates. Ranks count from 1.

    Parameters
    ----------
    at_risk : array_like
        A positive number for each rank. In a life test, it counts the units still running.

    Raises
    ------
    ValueError
        If `at_risk` is not a list of positive numbers.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.exponential.OrderStatistics([4, 2, 1]).mean().tolist()
    [0.25, 0.75, 1.75]
    """

    at_risk: Array

    def __init__(self, at_risk: ArrayLike) -> None:
        rates = np.array(at_risk)
        numeric = rates.ndim == 1 and rates.size and rates.dtype.kind in "iuf"
        if not numeric or not ((rates > 0) & (rates < np.inf)).all():
            raise ValueError(f"at_risk must be a list of positive numbers, not {at_risk!r}")
        object.__setattr__(self, "at_risk", rates.astype(float))
        self.at_risk.flags.writeable = False

    @classmethod
    def ordinary(cls, n: int) -> "OrderStatistics":
        """The sorted values of a sample of size `n`.

        Parameters
        ----------
        n : int
            The size of the sample.

        Returns
        -------
        OrderStatistics
            The model.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.exponential.OrderStatistics.ordinary(3)
        OrderStatistics([3, 2, 1])
        """
        return cls(np.arange(whole_number(n, "n", 1), 0, -1))

    @classmethod
    def progressive(cls, removed: ArrayLike) -> "OrderStatistics":
        """The failures of a test that withdraws `removed[i]` units at the i-th.

        Parameters
        ----------
        removed : array_like
            How many units are withdrawn at each failure.

        Returns
        -------
        OrderStatistics
            The model.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.exponential.OrderStatistics.progressive([2, 0, 1])
        OrderStatistics([6, 3, 2])
        """
        return cls(numbers_at_risk(checked_plan(removed)))

    @classmethod
    def records(cls, count: int, k: int = 1) -> "OrderStatistics":
        """The first `count` values taken by the k-th largest of an endless sequence.

        Parameters
        ----------
        count : int
            How many records.
        k : int
            1 gives ordinary upper records.

        Returns
        -------
        OrderStatistics
            The model.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.exponential.OrderStatistics.records(3, k=2)
        OrderStatistics([2, 2, 2])
        """
        return cls(np.full(whole_number(count, "count", 1), whole_number(k, "k", 1)))

    def __len__(self) -> int:
        return len(self.at_risk)

    def __repr__(self) -> str:
        with np.printoptions(threshold=12, formatter={"float": "{:g}".format}):
            return f"OrderStatistics({np.array2string(self.at_risk, separator=', ')})"

    def mean(self, loc: float = 0.0, scale: float = 1.0) -> Array:
        """The expected value at each rank.

        Parameters
        ----------
        loc : float
            The location of the law.
        scale : float
            The scale of the law.

        Returns
        -------
        ndarray
            A mean for each rank.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(3)
        >>> model.mean(loc=10, scale=6).round(6).tolist()
        [12.0, 15.0, 21.0]
        """
        _check(loc, scale)
        return loc + scale * np.cumsum(1 / self.at_risk)

    def var(self, scale: float = 1.0) -> Array:
        """The variance at each rank.

        Parameters
        ----------
        scale : float
            The scale of the law.

        Returns
        -------
        ndarray
            A variance for each rank.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(3)
        >>> model.var(scale=6).tolist()
        [4.0, 13.0, 49.0]
        """
        _check(0.0, scale)
        return np.cumsum((scale / self.at_risk) ** 2)

    def covariance(self, scale: float = 1.0) -> Array:
        """The covariance matrix. Two ranks share the waits of the lower, and so its variance.

        Parameters
        ----------
        scale : float
            The scale of the law.

        Returns
        -------
        ndarray
            A row and a column for each rank.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(3)
        >>> model.covariance(scale=6).tolist()
        [[4.0, 4.0, 4.0], [4.0, 13.0, 13.0], [4.0, 13.0, 49.0]]
        """
        whole_number(len(self), "the number of ranks in a matrix", 1, MAX_MATRIX)
        return np.minimum.outer(self.var(scale), self.var(scale))

    def product_moments(self, loc: float = 0.0, scale: float = 1.0) -> Array:
        """The matrix of E[Y_i Y_j], whose diagonal holds the second moments.

        Parameters
        ----------
        loc : float
            The location of the law.
        scale : float
            The scale of the law.

        Returns
        -------
        ndarray
            A row and a column for each rank.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.exponential.OrderStatistics.records(2).product_moments().tolist()
        [[2.0, 3.0], [3.0, 6.0]]
        """
        means = self.mean(loc, scale)
        return self.covariance(scale) + np.outer(means, means)

    def _law(self, rank: int, x: ArrayLike, loc: float, scale: float) -> tuple[Array, Array]:
        _check(loc, scale)
        rates = self.at_risk[: whole_number(rank, "rank", 1, len(self))]
        return sum_law(rates, (as_floats(x, "x") - loc) / scale)

    def cdf(self, x: ArrayLike, rank: int, loc: float = 0.0, scale: float = 1.0) -> Array:
        """The distribution function of the value at one rank.

        Parameters
        ----------
        x : array_like
            The points at which to evaluate it.
        rank : int
            Which of the ordered values, counted from 1.
        loc : float
            The location of the law.
        scale : float
            The scale of the law.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(3)
        >>> print(f"{model.cdf(1, rank=3):.4f}")
        0.2526
        """
        return self._law(rank, x, loc, scale)[0]

    def pdf(self, x: ArrayLike, rank: int, loc: float = 0.0, scale: float = 1.0) -> Array:
        """The density of the value at one rank.

        Parameters
        ----------
        x : array_like
            The points at which to evaluate it.
        rank : int
            Which of the ordered values, counted from 1.
        loc : float
            The location of the law.
        scale : float
            The scale of the law.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(3)
        >>> print(f"{model.pdf(1, rank=3):.4f}")
        0.4410
        """
        return self._law(rank, x, loc, scale)[1] / scale

    def rvs(
        self,
        size: int,
        loc: float = 0.0,
        scale: float = 1.0,
        random_state: Seed = None,
    ) -> Array:
        """Simulate sequences of ordered values.

        Parameters
        ----------
        size : int
            How many to draw.
        loc : float
            The location of the law.
        scale : float
            The scale of the law.
        random_state : int or numpy.random.Generator, optional
            A seed, or the generator to draw from.

        Returns
        -------
        ndarray
            One sequence in each row.

        Examples
        --------
        >>> import lifelaws as ll
        >>> model = ll.exponential.OrderStatistics.ordinary(3)
        >>> model.rvs(1000, random_state=0).shape
        (1000, 3)
        """
        _check(loc, scale)
        shape = whole_number(size, "size", 1, 500_000_000 // len(self)), len(self)
        waits = np.random.default_rng(random_state).standard_exponential(shape) / self.at_risk
        return loc + scale * np.cumsum(waits, axis=1)


def _check(loc: float, scale: float) -> None:
    checked_value("loc", loc, "real")
    checked_value("scale", scale, "positive")


def checked_model(model: object) -> OrderStatistics:
    if not isinstance(model, OrderStatistics):
        raise ValueError(
            f"model must be an OrderStatistics, such as OrderStatistics.records(5), not {model!r}"
        )
    return model
