"""A law with its parameters set, which behaves as a frozen SciPy distribution."""

from collections.abc import Callable, Mapping, Sequence
from math import comb
from typing import TypeAlias

import numpy as np

from .._base import Array, ArrayLike
from .._base.frozen import FrozenMapping
from .._base.inputs import as_floats
from .._base.limits import probability, whole_number
from . import Family, FamilyLike, get_family
from .numerics import half_nodes

Seed: TypeAlias = int | np.random.Generator | None


def distribution(family: FamilyLike, **params: float) -> "Distribution":
    """A family at the given parameters: `distribution("weibull", shape=2, scale=10)`.

    Parameters
    ----------
    family : str or Family
        The name of a law, or your own family.
    **params : float
        A value for each of the family's parameters, by name.

    Returns
    -------
    Distribution
        The law, with the methods of a frozen SciPy distribution.

    Raises
    ------
    ValueError
        If the family is unknown, or a parameter is missing, unknown or out of range.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.distribution("weibull", shape=2, scale=10)
    weibull(shape=2, scale=10)
    """
    return Distribution(get_family(family), params)


def checked_law(law: object) -> "Distribution":
    if not isinstance(law, Distribution):
        raise ValueError(
            "law must be a distribution, such as distribution('weibull', shape=2, scale=1) or a "
            f"fit's .distribution, not {type(law).__name__}"
        )
    return law


def known_values(law: "Distribution", names: str | Sequence[str]) -> dict[str, float]:
    """The values of the parameters named, which a fit is to hold fixed."""
    names = [names] if isinstance(names, str) else names
    return law.family.checked({name: law.params.get(name) for name in names}, complete=False)


class Distribution:
    """One law, with the methods of a frozen SciPy one, the hazard and the Fisher information.

    Make one with `lifelaws.distribution`.

    Parameters
    ----------
    family : Family
        The family of laws.
    params : mapping of str to float
        A value for each of its parameters.

    Attributes
    ----------
    family : Family
        The family of laws.
    params : mapping of str to float
        The value of each parameter, in the family's order.

    Examples
    --------
    >>> import lifelaws as ll
    >>> law = ll.distribution("weibull", shape=2, scale=10)
    >>> law.family.name, law.params
    ('weibull', {'shape': 2.0, 'scale': 10.0})
    """

    def __init__(self, family: Family, params: Mapping[str, float]) -> None:
        self.family = family
        self.params = FrozenMapping(family.checked(params, complete=True))
        self._values = tuple(np.float64(value) for value in self.params.values())

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"{self.family.name}({settings})"

    def _evaluate(
        self, formula: Callable[..., Array], x: ArrayLike, below: float, above: float
    ) -> Array:
        x = as_floats(x, "x")
        lower, upper = self.support()
        with np.errstate(all="ignore"):
            inside = formula(x, *self._values)
        return np.select([np.isnan(x), x <= lower, x >= upper], [np.nan, below, above], inside)[()]

    def _log_rate(self, formula: Callable[..., Array], x: ArrayLike, above: float) -> Array:
        """A log density or hazard, which takes its limit from the right where support begins."""
        x, lower = as_floats(x, "x"), self.support()[0]
        result = self._evaluate(formula, x, -np.inf, above)
        if np.isfinite(lower) and np.any(np.equal(x, lower)):
            near = lower + max(1e-280, abs(np.spacing(lower))) * np.array([1.0, 1024.0])
            close, further = self._evaluate(formula, near, -np.inf, above)
            steady = close == further or abs(close - further) < 1e-6
            limit = close if steady else np.copysign(np.inf, close - further)
            result = np.where(np.equal(x, lower), limit, result)[()]
        return result

    def _invert(
        self, formula: Callable[..., Array], p: ArrayLike, ends: tuple[float, ...]
    ) -> Array:
        p = as_floats(p, "q")
        with np.errstate(all="ignore"):
            inside = formula(p, *self._values)
        return np.select([p == 0, p == 1, (p > 0) & (p < 1)], [*ends, inside], np.nan)[()]

    def support(self) -> tuple[float, float]:
        """The range of values that the law can take.

        Returns
        -------
        tuple of float
            The lower and the upper end.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.distribution("two_parameter_exponential", loc=3, scale=1).support()
        (3.0, inf)
        """
        lower, upper = self.family.bounds(*self._values)
        return float(lower), float(upper)

    def logpdf(self, x: ArrayLike) -> Array:
        """The logarithm of the density, exact far into the tails.

        Parameters
        ----------
        x : array_like
            One time, or an array of them.

        Returns
        -------
        ndarray or float
            ln f(x), in the shape of `x`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.logpdf([5, 10]).round(3))
        [-2.553 -2.609]
        """
        return self._log_rate(self.family.logpdf, x, -np.inf)

    def logcdf(self, x: ArrayLike) -> Array:
        """The logarithm of `cdf`, exact far into the lower tail.

        Parameters
        ----------
        x : array_like
            One time, or an array of them.

        Returns
        -------
        ndarray or float
            ln F(x), in the shape of `x`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.logcdf([5, 10]).round(3))
        [-1.509 -0.459]
        """
        return self._evaluate(self.family.logcdf, x, -np.inf, 0.0)

    def logsf(self, x: ArrayLike) -> Array:
        """The logarithm of `sf`, exact far into the upper tail.

        Parameters
        ----------
        x : array_like
            One time, or an array of them.

        Returns
        -------
        ndarray or float
            ln S(x), in the shape of `x`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.logsf([5, 10]).round(3))
        [-0.25 -1.  ]
        """
        return self._evaluate(self.family.logsf, x, 0.0, -np.inf)

    def pdf(self, x: ArrayLike) -> Array:
        """The probability density.

        Parameters
        ----------
        x : array_like
            One time, or an array of them.

        Returns
        -------
        ndarray or float
            f(x), in the shape of `x`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.pdf([5, 10]).round(3))
        [0.078 0.074]
        """
        return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Array:
        """The probability of failing by a time.

        Parameters
        ----------
        x : array_like
            One time, or an array of them.

        Returns
        -------
        ndarray or float
            F(x), in the shape of `x`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.cdf([5, 10]).round(3))
        [0.221 0.632]
        """
        return np.exp(self.logcdf(x))

    def sf(self, x: ArrayLike) -> Array:
        """The probability of surviving beyond a time: the reliability.

        Parameters
        ----------
        x : array_like
            One time, or an array of them.

        Returns
        -------
        ndarray or float
            S(x) = 1 - F(x), in the shape of `x`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.sf([5, 10]).round(3))
        [0.779 0.368]
        """
        return np.exp(self.logsf(x))

    def hazard(self, x: ArrayLike) -> Array:
        """The failure rate of the units that have survived to a time.

        Parameters
        ----------
        x : array_like
            One time, or an array of them.

        Returns
        -------
        ndarray or float
            f(x) / S(x), or NaN where nothing survives, in the shape of `x`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.hazard([5, 10]).round(3))
        [0.1 0.2]
        """
        return np.exp(self._log_rate(self.family.log_hazard, x, np.nan))

    def cumulative_hazard(self, x: ArrayLike) -> Array:
        """The integral of the hazard up to a time.

        Parameters
        ----------
        x : array_like
            One time, or an array of them.

        Returns
        -------
        ndarray or float
            -ln S(x), in the shape of `x`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.cumulative_hazard([5, 10]).round(3))
        [0.25 1.  ]
        """
        return 0.0 - self.logsf(x)

    def ppf(self, q: ArrayLike) -> Array:
        """The quantile: the time by which a share `q` has failed.

        Parameters
        ----------
        q : array_like
            One probability, or an array of them.

        Returns
        -------
        ndarray or float
            The times, in the shape of `q`; NaN where `q` is outside 0 to 1.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.ppf([0.1, 0.5]).round(2))
        [3.25 8.33]
        """
        return self._invert(self.family.ppf, q, self.support())

    def isf(self, q: ArrayLike) -> Array:
        """The time that a share `q` survives, exact for a tiny `q`.

        Parameters
        ----------
        q : array_like
            One probability, or an array of them.

        Returns
        -------
        ndarray or float
            The times, in the shape of `q`; NaN where `q` is outside 0 to 1.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> print(law.isf([0.1, 0.5]).round(2))
        [15.17  8.33]
        """
        return self._invert(self.family.isf, q, self.support()[::-1])

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Seed = None) -> Array:
        """Draw random lifetimes.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the result; by default, one value.
        random_state : int or numpy.random.Generator, optional
            A seed, or the generator to draw from.

        Returns
        -------
        ndarray or float
            The values drawn.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> law.rvs((1000, 30), random_state=0).shape
        (1000, 30)
        """
        uniform = getattr(random_state, "random", None)  # a RandomState serves too
        return self.ppf((uniform or np.random.default_rng(random_state).random)(size))

    def median(self) -> float:
        """The time by which half of the units have failed.

        Returns
        -------
        float
            The median life.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> round(law.median(), 3)
        8.326
        """
        return float(self.ppf(0.5))

    def interval(self, confidence: float) -> tuple[float, float]:
        """The central range that holds a given share of all lifetimes.

        Parameters
        ----------
        confidence : float
            That share, between 0 and 1.

        Returns
        -------
        tuple of float
            The two quantiles that leave equal tails outside.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> [round(end, 2) for end in law.interval(0.9)]
        [2.26, 17.31]
        """
        tail = (1 - probability(confidence, "confidence")) / 2
        return float(self.ppf(tail)), float(self.isf(tail))

    def _nodes(self, reach: float = 6.0) -> tuple[Array, Array]:
        """Quadrature points and weights for an expectation: a row for each tail."""
        u, weights = half_nodes(reach=reach)
        return np.array([self.ppf(u), self.isf(u)]), np.array([weights, weights])

    def expect(
        self,
        func: Callable[[Array], Array] | None = None,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
    ) -> float:
        """The expected value of a smooth function of the lifetime, by quadrature.

        Parameters
        ----------
        func : callable, optional
            The function of one value; by default, the value itself.
        lb, ub : float, optional
            Integrate only between these lower and upper bounds.
        conditional : bool
            Whether to divide by the probability of lying between the bounds.

        Returns
        -------
        float
            The expectation; inf or NaN where it diverges.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> round(law.expect(lb=10, conditional=True), 2)  # the mean life of those that reach 10
        13.79
        """
        start = 0.0 if lb is None else self.cdf(lb)
        rest = 0.0 if ub is None else self.sf(ub)
        mass, (u, weights) = float(1 - start - rest), half_nodes()
        x = np.array([self.ppf(start + mass * u), self.isf(rest + mass * u)])
        with np.errstate(all="ignore"):
            values = x if func is None else np.vectorize(func, otypes=[float])(x)
            return _integral(values * weights) * (1.0 if conditional else mass)

    def moment(self, order: int) -> float:
        """The raw moment E X^order.

        Parameters
        ----------
        order : int
            The power, 0 or more.

        Returns
        -------
        float
            The moment; inf or NaN where the law has none.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> round(law.moment(2), 3)
        100.0
        """
        order = whole_number(order, "order", 0)
        with np.errstate(all="ignore"):
            exact = self.family.moment(order, *self._values)
        return self._quadrature_moment(order, 0.0) if exact is None else float(exact)

    def _quadrature_moment(self, order: int, centre: float) -> float:
        x, weights = self._nodes()
        with np.errstate(all="ignore"):
            return _integral(((x - centre) * weights ** (1 / order)) ** order) if order else 1.0

    def _central_moment(self, order: int) -> float:
        raw = [self.moment(k) for k in range(order + 1)]
        if not np.isfinite(raw[-1]):
            return np.nan if np.isnan(raw[1]) else raw[-1]
        expanded = sum(comb(order, k) * raw[k] * (-raw[1]) ** (order - k) for k in range(order + 1))
        # The expansion cancels when the spread is small beside the mean.
        cancels = abs(expanded) < 1e-3 * abs(raw[-1])
        return self._quadrature_moment(order, raw[1]) if cancels else expanded

    def mean(self) -> float:
        """The mean life.

        Returns
        -------
        float
            The mean; inf or NaN where the law has none.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> round(law.mean(), 3)
        8.862
        """
        return self.moment(1)

    def var(self) -> float:
        """The variance.

        Returns
        -------
        float
            The variance; inf or NaN where the law has none.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> round(law.var(), 3)
        21.46
        """
        return self._central_moment(2)

    def std(self) -> float:
        """The standard deviation.

        Returns
        -------
        float
            The square root of `var`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> round(law.std(), 3)
        4.633
        """
        return float(np.sqrt(self.var()))

    def stats(self, moments: str = "mv") -> float | tuple[float, ...]:
        """Several summaries at once.

        Parameters
        ----------
        moments : str
            Letters from ``"mvsk"``: mean, variance, skewness and excess kurtosis.

        Returns
        -------
        float or tuple of float
            Those asked for, in that order.

        Raises
        ------
        ValueError
            If `moments` is empty or holds another letter.

        Examples
        --------
        >>> import lifelaws as ll
        >>> [round(value, 3) for value in ll.distribution("exponential", scale=3).stats("mvsk")]
        [3.0, 9.0, 2.0, 6.0]
        """
        formulas: dict[str, Callable[[], float]] = {
            "m": self.mean,
            "v": self.var,
            "s": lambda: self._central_moment(3) / self.var() ** 1.5,
            "k": lambda: self._central_moment(4) / self.var() ** 2 - 3,
        }
        if not moments or set(moments) - set(formulas):
            raise ValueError(f"moments must be letters from 'mvsk', not {moments!r}")
        values = tuple(formula() for letter, formula in formulas.items() if letter in moments)
        return values[0] if len(values) == 1 else values

    def _inner_nodes(self) -> tuple[Array, Array]:
        """The quadrature points that did not round to an end of the support."""
        x, weights = self._nodes(reach=3.25)
        lower, upper = self.support()
        inside = (x > lower) & (x < upper)
        return x[inside], weights[inside]

    def entropy(self) -> float:
        """The differential entropy.

        Returns
        -------
        float
            The mean of -ln f(X).

        Examples
        --------
        >>> import lifelaws as ll
        >>> law = ll.distribution("weibull", shape=2, scale=10)
        >>> round(law.entropy(), 3)
        2.898
        """
        x, weights = self._inner_nodes()
        return float(-weights @ self.logpdf(x))

    def fisher_information(self) -> Array:
        """The expected information of one observation.

        Returns
        -------
        ndarray
            A square matrix, in the order of `params`.

        Raises
        ------
        ValueError
            If the family has a threshold, so that the usual information does not apply.

        Examples
        --------
        >>> import lifelaws as ll
        >>> print(ll.distribution("exponential", scale=2).fisher_information().round(3))
        [[0.25]]
        """
        exact = self.family.information(*self._values)
        if exact is not None:
            return exact
        if "threshold" in self.family.parameters.values():
            raise ValueError(
                f"the support of {self.family.name} moves with a parameter, so the usual "
                "Fisher information does not apply"
            )
        x, weights = self._inner_nodes()
        scores = np.array([self._score(x, weights, j) for j in range(len(self._values))])
        return (scores * weights) @ scores.T

    def _score(self, x: Array, weights: Array, index: int) -> Array:
        """A central difference of ln f, with a step that suits the parameter's own scale."""
        shift = np.eye(len(self._values))[index]
        step = 1e-6 * (abs(self._values[index]) or 1.0)
        with np.errstate(all="ignore"):
            for _ in range(3):
                up, down = (
                    self.family.logpdf(x, *(self._values + s * step * shift)) for s in (1, -1)
                )
                score = np.nan_to_num((up - down) / (2 * step), posinf=0, neginf=0)
                size = float(np.sqrt(weights @ score**2))
                step = min(1e-5 / size, 100 * step) if size else 100 * step
        return score


def _integral(terms: Array) -> float:
    """Sum quadrature terms, a row for each tail. A tail that does not die away diverges."""
    total, size = 0.0, np.abs(terms[np.isfinite(terms)]).sum()
    for tail in terms:
        finite = tail[np.isfinite(tail)]
        if finite.size == 0:
            return float(tail[0])
        total += float(
            np.copysign(np.inf, finite[-1]) if abs(finite[-1]) > 1e-4 * size else finite.sum()
        )
    return total
