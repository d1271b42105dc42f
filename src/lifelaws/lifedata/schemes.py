"""Censoring schemes: how a life test is run, so that it can be simulated."""

from dataclasses import dataclass

import numpy as np

from .._base import Array, ArrayLike, IntArray
from .._base.limits import whole_number
from ..families.distributions import Distribution, Seed, checked_law
from .batch import Batch
from .columns import checked_removals
from .samples import Sample


@dataclass(frozen=True)
class Scheme:
    """A plan for censoring a simulated life test.

    Build one with a class method. ``Scheme()`` sees every failure.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.Scheme.type_ii(10)
    Scheme.type_ii(10)
    """

    _failures: int | None = None
    _left: int = 0
    _right: int = 0
    _removed: tuple[int, ...] | None = None
    _times: tuple[float, ...] | Distribution | None = None

    @classmethod
    def type_ii(cls, failures: int) -> "Scheme":
        """Stop the test at a chosen failure.

        Parameters
        ----------
        failures : int
            The number of failures to wait for.

        Returns
        -------
        Scheme
            The plan.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> ll.Scheme.type_ii(5).draw(law, 20, random_state=0)
        <Sample: type II, 20 units, 5 failures seen>
        """
        return cls(_failures=whole_number(failures, "failures", 1))

    @classmethod
    def doubly_censored(cls, left: int = 0, right: int = 0) -> "Scheme":
        """Miss the first failures and the last ones.

        Parameters
        ----------
        left, right : int
            The numbers missed at the start and at the end.

        Returns
        -------
        Scheme
            The plan.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> ll.Scheme.doubly_censored(left=2, right=3).draw(law, 20, random_state=0)
        <Sample: doubly censored, 20 units, 15 failures seen>
        """
        return cls(_left=whole_number(left, "left", 0), _right=whole_number(right, "right", 0))

    @classmethod
    def progressive(cls, removed: ArrayLike) -> "Scheme":
        """Withdraw working units at random at each failure.

        Parameters
        ----------
        removed : array_like of int
            The number withdrawn at each failure. With the failures, they must make up all the
            units.

        Returns
        -------
        Scheme
            The plan.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> ll.Scheme.progressive([2, 0, 4]).draw(law, 9, random_state=0)
        <Sample: progressive, 9 units, 3 failures seen>
        """
        return cls(_removed=tuple(checked_plan(removed).tolist()))

    @classmethod
    def right_censored(cls, at: ArrayLike | Distribution) -> "Scheme":
        """Stop watching each unit at a time that does not depend on its life.

        Parameters
        ----------
        at : float, array_like or Distribution
            One time for all, a time for each unit, or a law to draw the times from.

        Returns
        -------
        Scheme
            The plan.

        Raises
        ------
        ValueError
            If `at` is none of these.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> ll.Scheme.right_censored(at=8).draw(law, 20, random_state=0).kind
        'right_censored'
        """
        if isinstance(at, Distribution):
            return cls(_times=at)
        times = np.ravel(at)
        if times.dtype.kind not in "iuf" or times.size == 0 or np.isnan(times).any():
            raise ValueError(f"at must be a time, a list of times or a distribution, not {at!r}")
        return cls(_times=tuple(times.astype(float).tolist()))

    def __repr__(self) -> str:
        if self._times is not None:
            return f"Scheme.right_censored({self._times})"
        if self._removed is not None:
            return f"Scheme.progressive({list(self._removed)})"
        if self._failures is not None:
            return f"Scheme.type_ii({self._failures})"
        if self._left or self._right:
            return f"Scheme.doubly_censored(left={self._left}, right={self._right})"
        return "Scheme()"

    def draw(self, law: Distribution, n: int, random_state: Seed = None) -> Sample:
        """Simulate one test.

        Parameters
        ----------
        law : Distribution
            The law of the lifetimes.
        n : int
            The number of units on test.
        random_state : int or numpy.random.Generator, optional
            A seed, or the generator to draw from.

        Returns
        -------
        Sample
            What the test shows.

        Raises
        ------
        ValueError
            If the plan does not suit `n` units.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> ll.Scheme().draw(law, 20, random_state=0)
        <Sample: complete, 20 units, 20 failures seen>
        """
        rng = np.random.default_rng(random_state)
        batch = draw_batch(self, checked_law(law), whole_number(n, "n", 1), 1, rng)
        if batch.withdrawn is None:
            return Sample(batch.x[:, 0])
        if batch.failed is not None:
            return Sample(batch.x[:, 0], batch.failed[:, 0] == 0)
        return Sample(batch.x[:, 0], removed=batch.withdrawn[:, 0], left=batch.left)


def checked_plan(removed: ArrayLike) -> IntArray:
    """The counts of a progressive test, which has as many failures as there are counts."""
    if np.size(removed) == 0:
        raise ValueError("removed must have an entry for each failure, and has none")
    return checked_removals(removed, np.size(removed))


def numbers_at_risk(removed: ArrayLike) -> Array:
    """The units still on test just before each failure, given those withdrawn at each."""
    return np.cumsum((np.asarray(removed) + 1)[::-1])[::-1]


def withdrawals(scheme: Scheme, n: int) -> Array:
    """The units withdrawn at each recorded time; an error if `n` units do not fit the plan."""
    if scheme._removed is not None:
        needed = len(scheme._removed) + sum(scheme._removed)
        if needed != n:
            raise ValueError(
                f"{len(scheme._removed)} failures and {sum(scheme._removed)} removals make "
                f"{needed} units, not n = {n}"
            )
        return np.array(scheme._removed, dtype=float)
    if isinstance(scheme._times, tuple) and len(scheme._times) not in (1, n):
        raise ValueError(f"there are {len(scheme._times)} censoring times for n = {n} units")
    if scheme._failures is not None and scheme._failures > n:
        raise ValueError(f"a test of n = {n} units cannot stop at failure {scheme._failures}")
    right = scheme._right if scheme._failures is None else n - scheme._failures
    if scheme._left + right >= n:
        raise ValueError(f"censoring {scheme._left} + {right} of n = {n} units leaves none to see")
    withdrawn = np.zeros(n - scheme._left - right)
    withdrawn[-1] = right
    return withdrawn


def draw_batch(
    scheme: Scheme, law: Distribution, n: int, count: int, rng: np.random.Generator
) -> Batch:
    """`count` simulated tests. Asking for more leaves the first ones as they were."""
    withdrawn = withdrawals(scheme, n)
    if scheme._times is not None:
        u = rng.random((count, 2, n))
        lives, stops = _quantiles(law, u[:, 0]), _stops(scheme._times, law, u[:, 1])
        return censored_at(lives, stops)
    if scheme._removed is not None:
        # The spacings of the cumulative hazard are exponential, over the number at risk.
        at_risk = numbers_at_risk(withdrawn)
        hazard = np.cumsum(rng.standard_exponential((count, len(at_risk))) / at_risk, axis=1)
        u = -np.expm1(-hazard)
    else:
        u = np.sort(rng.random((count, n)), axis=1)[:, scheme._left :][:, : len(withdrawn)]
    x = _quantiles(law, u)
    if scheme._left == 0 and not withdrawn.any():
        return Batch.of_rows(x)
    return Batch.of_rows(x, None, np.broadcast_to(withdrawn, x.shape), scheme._left)


def censored_at(lives: Array, stops: Array) -> Batch:
    """What is seen of these lives, a test in each row, when each is watched until its stop."""
    times = np.minimum(lives, stops)
    order = np.argsort(times, axis=1)
    failed = np.take_along_axis(lives <= stops, order, axis=1).astype(float)
    return Batch.of_rows(np.take_along_axis(times, order, axis=1), failed, 1 - failed)


def _stops(times: tuple[float, ...] | Distribution, law: Distribution, u: Array) -> Array:
    """The time at which each unit leaves the test, if it is still working."""
    start = law.family.support[0]
    if isinstance(times, Distribution):
        possible, stops = times.support()[0] >= start, _quantiles(times, u)
    else:
        possible, stops = min(times) > start, np.array(times)
    if not possible:
        raise ValueError(f"censoring times must be above {start:g}, where {law.family.name} begins")
    return stops


def _quantiles(law: Distribution, u: Array) -> Array:
    with np.errstate(all="ignore"):
        return law.family.ppf(u, *law.params.values())
