"""The interface that every lifetime law implements."""

import itertools
import re
from collections.abc import Callable, Mapping
from math import inf
from typing import Any

import numpy as np

from .._base import Array, Values
from .domains import KINDS, Closed, checked_value
from .numerics import Jet, LikelihoodJet, bisect, log1mexp


class Family:
    """A parametric law. Subclass it with `parameters`, `logpdf`, and `logsf` or `logcdf`.

    Formulas take x and then the parameters, in order, and must broadcast over arrays. They are
    called only inside `support`; a law whose `bounds` move with its parameters must also be
    right outside those bounds. Everything else has a numerical default that a subclass may
    replace with a closed form. To evaluate a law at any time, use `lifelaws.distribution`.

    Attributes
    ----------
    parameters : mapping
        The range of each parameter, by name: "positive", "real", "location" (a real number in
        the units of the data) or "threshold" (a location at which the support begins).
    name, title : str
        The law's name in code, and in sentences. By default both come from the class's name.
    support : tuple of float
        The open range in which data must lie. By default, the positive numbers.
    weakly_identified : tuple of str
        Parameters that data can hardly tell apart. They get no Wald interval while all are free.
    closure : Family or None
        The same law in parameters that reach its limit laws. Fits search there, and convert
        with the closure's `to_parent`.

    Raises
    ------
    ValueError
        If a subclass lacks its parameters or one of the two formulas.

    Examples
    --------
    >>> import numpy as np
    >>> import lifelaws as ll
    >>> class Rayleigh(ll.Family):
    ...     parameters = {"scale": "positive"}
    ...
    ...     def logsf(self, x, scale):
    ...         return -((x / scale) ** 2)
    ...
    ...     def logpdf(self, x, scale):
    ...         return np.log(2 * x / scale**2) - (x / scale) ** 2
    >>> round(ll.fit([1, 5, 7], Rayleigh).params["scale"], 3)
    5.0
    """

    name: str = ""
    title: str = ""
    parameters: Mapping[str, str | Closed] = {}
    support: tuple[float, float] = (0.0, inf)
    weakly_identified: tuple[str, ...] = ()
    closure: "Family | None" = None

    # Optional derivatives, which only make fits faster. They take `prepare(x)` for x.
    #   tail_jet(t, *params): the Jet of -ln S, or of -ln F where `jet_tail` is "lower".
    #   likelihood_jet(t, total, *params): the failures' log-likelihood up to a constant, with
    #       its gradient and Hessian; total(a, b, ...) sums a product over the failures.
    #   quantile_jet(p, *params): the Jet of the quantile.
    #   cdf_slopes(t, *params): F and its first derivatives; for a law with no location.
    # A sample with fewer rows than `jets_from` does without them.
    jets_from: int = 0
    jet_tail: str = "upper"
    tail_jet: Callable[..., Jet] | None = None
    likelihood_jet: Callable[..., LikelihoodJet] | None = None
    quantile_jet: Callable[..., Jet] | None = None
    cdf_slopes: Callable[..., tuple[Array, list[Array]]] | None = None

    def __init__(self) -> None:
        kind = type(self)
        self.name = self.name or re.sub(r"(?<=[a-z])(?=[A-Z])", "_", kind.__name__).lower()
        self.title = self.title or self.name.replace("_", " ")
        if not self.parameters or not isinstance(self.parameters, Mapping):
            raise ValueError(f"{self.name} needs parameters, such as {{'scale': 'positive'}}")
        for name, domain in self.parameters.items():
            if domain not in KINDS and not isinstance(domain, Closed):
                raise ValueError(f"{name} must be one of {', '.join(KINDS)}, not {domain!r}")
        if kind.logpdf is Family.logpdf:
            raise ValueError(f"{self.name} must define logpdf")
        if kind.logcdf is Family.logcdf and kind.logsf is Family.logsf:
            raise ValueError(f"{self.name} must define logsf or logcdf")

    def __repr__(self) -> str:
        return f"<family {self.name}({', '.join(self.parameters)})>"

    # To a type checker, `*params: Any, **_: Any` lets a subclass name its own parameters.
    def logpdf(self, x: Array, /, *params: Any, **_: Any) -> Array:
        """The logarithm of the density. Every subclass defines it.

        Parameters
        ----------
        x : ndarray
            Times inside `support`.
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        ndarray
            ln f(x).

        Raises
        ------
        NotImplementedError
            In `Family` itself.

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.logpdf(np.array([2.0]), 2.0).round(3).tolist()
        [-1.693]
        """
        raise NotImplementedError

    def logcdf(self, x: Array, /, *params: Any, **_: Any) -> Array:
        """The log probability of failing by `x`. By default it comes from `logsf`.

        Parameters
        ----------
        x : ndarray
            Times inside `support`.
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        ndarray
            ln F(x).

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.logcdf(np.array([2.0]), 2.0).round(3).tolist()
        [-0.459]
        """
        return log1mexp(-self.logsf(x, *params))

    def logsf(self, x: Array, /, *params: Any, **_: Any) -> Array:
        """The log probability of surviving beyond `x`. By default it comes from `logcdf`.

        Parameters
        ----------
        x : ndarray
            Times inside `support`.
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        ndarray
            ln S(x).

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.logsf(np.array([2.0]), 2.0).round(3).tolist()
        [-1.0]
        """
        return log1mexp(-self.logcdf(x, *params))

    def cdf(self, x: Array, /, *params: Any, **_: Any) -> Array:
        """The probability of failing by `x`.

        Parameters
        ----------
        x : ndarray
            Times inside `support`.
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        ndarray
            F(x).

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.cdf(np.array([2.0]), 2.0).round(3).tolist()
        [0.632]
        """
        if type(self).logcdf is Family.logcdf:
            return -np.expm1(self.logsf(x, *params))
        return np.exp(self.logcdf(x, *params))

    def log_hazard(self, x: Array, /, *params: Any, **_: Any) -> Array:
        """The logarithm of the hazard. A closed form keeps it exact far into the upper tail.

        Parameters
        ----------
        x : ndarray
            Times inside `support`.
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        ndarray
            ln f(x) - ln S(x).

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.log_hazard(np.array([1.0, 9.0]), 2.0).round(3).tolist()
        [-0.693, -0.693]
        """
        return self.logpdf(x, *params) - self.logsf(x, *params)

    def ppf(self, u: Array, /, *params: Any, **_: Any) -> Array:
        """The time by which a share `u` has failed. By default it is found by bisection.

        Parameters
        ----------
        u : ndarray
            Probabilities, strictly between 0 and 1.
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        ndarray
            The quantiles.

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.ppf(np.array([0.5]), 2.0).round(3).tolist()
        [1.386]
        """
        return bisect(lambda x: self.logcdf(x, *params) - np.log(u), *self.support)

    def isf(self, s: Array, /, *params: Any, **_: Any) -> Array:
        """The time that a share `s` survives. By default it is found by bisection.

        Parameters
        ----------
        s : ndarray
            Probabilities, strictly between 0 and 1.
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        ndarray
            The times.

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.isf(np.array([0.1]), 2.0).round(3).tolist()
        [4.605]
        """
        return bisect(lambda x: np.log(s) - self.logsf(x, *params), *self.support)

    def bounds(self, *params: Any, **_: Any) -> tuple[Values, Values]:
        """The ends of the support. Define it only where they depend on the parameters.

        Parameters
        ----------
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        lower, upper : ndarray or float
            The two ends, which may be infinite.

        Examples
        --------
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["two_parameter_exponential"]
        >>> law.bounds(5.0, 2.0)
        (5.0, inf)
        """
        return self.support

    def moment(self, order: int, /, *params: Any, **_: Any) -> float | None:
        """A moment about zero, where the law has a closed form for it.

        Parameters
        ----------
        order : int
            The power of X.
        *params : float
            The parameters, in the order of `parameters`.

        Returns
        -------
        float or None
            E X^order, which is inf or nan where none exists. None asks for quadrature.

        Examples
        --------
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.moment(2, 3.0)
        18.0
        """
        return None

    def information(self, *params: Any, **_: Any) -> Array | None:
        """The Fisher information of one observation, where the law has a closed form for it.

        Parameters
        ----------
        *params : float
            The parameters, in the order of `parameters`.

        Returns
        -------
        ndarray or None
            A row and a column for each parameter. None asks for quadrature.

        Examples
        --------
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.information(2.0).tolist()
        [[0.25]]
        """
        return None

    def to_parent(self, *params: Any, **_: Any) -> tuple[Array, ...]:
        """For a `closure`: convert its parameters to those of the family that it closes.

        Parameters
        ----------
        *params : ndarray or float
            The parameters, in the order of `parameters`.

        Returns
        -------
        tuple of ndarray
            That family's parameters, which may be zero or infinite at a limit law.

        Examples
        --------
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["gamma"]
        >>> law.closure.to_parent(2.0, 8.0)  # shape and mean, to shape and rate
        (2.0, 0.25)
        """
        return params

    def prepare(self, x: Array) -> Array:
        """Transform the data once, for the optional derivatives to work on.

        Parameters
        ----------
        x : ndarray
            Times inside `support`.

        Returns
        -------
        ndarray
            The transformed times; by default, `x` itself.

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["weibull"]
        >>> law.prepare(np.array([1.0, np.e])).tolist()
        [0.0, 1.0]
        """
        return x

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """Starting values for a fit. Every one is searched from.

        The default tries each parameter as a shape, a scale and a rate, and keeps the
        combination whose cdf lies closest to the data.

        Parameters
        ----------
        x : ndarray
            Sorted samples, one in each column.

        Returns
        -------
        list of tuple of ndarray
            For each start, a row of values for each parameter.

        Examples
        --------
        >>> import numpy as np
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["exponential"]
        >>> law.starts(np.array([[1.0], [2.0], [6.0]]))[0]
        (array([3.]),)
        """
        middle, spread = x[len(x) // 2], np.ptp(x, axis=0)
        size = np.where(middle != 0, np.abs(middle), 1.0)
        one = np.ones_like(size)
        guesses: dict[str | Closed, list[Array]] = {
            "positive": [one, 4 * one, one / 4, size, 1 / size, 1 / size**2, spread / 4],
            "real": [0 * one, one, np.log(size), middle],
            "location": [middle],
            "threshold": [x[0] - spread / len(x)],
        }
        choices = [
            [one * (d.lower + min(d.upper, d.lower + 1)) / 2]
            if isinstance(d, Closed)
            else guesses[d]
            for d in self.parameters.values()
        ]
        ranks = np.unique(np.linspace(0, len(x) - 1, 7).astype(int))
        target = (ranks[:, None] + 0.5) / len(x)
        best, least = np.full((len(choices), len(one)), np.nan), inf * one
        for guess in itertools.product(*choices):
            distance = ((self.cdf(x[ranks], *guess) - target) ** 2).sum(axis=0)
            best, least = np.where(distance < least, guess, best), np.fmin(distance, least)
        return [tuple(best)]

    def checked(self, given: Mapping[str, object], *, complete: bool) -> dict[str, float]:
        """Check parameter values that are given by name.

        Parameters
        ----------
        given : mapping
            A value for each name.
        complete : bool
            Whether every parameter must be there.

        Returns
        -------
        dict
            The values as floats, in the family's order.

        Raises
        ------
        ValueError
            If a name is unknown or missing, or a value is outside its range.

        Examples
        --------
        >>> from lifelaws.families import catalogue
        >>> law = catalogue()["weibull"]
        >>> law.checked({"scale": 10, "shape": 2}, complete=True)
        {'shape': 2.0, 'scale': 10.0}
        """
        listing = f"its parameters are {', '.join(self.parameters)}"
        if not isinstance(given, Mapping):
            raise ValueError(f"give values for {self.name} as a mapping by name; {listing}")
        for name in given:
            if name not in self.parameters:
                raise ValueError(f"{self.name} has no parameter {name!r}; {listing}")
        missing = [name for name in self.parameters if name not in given]
        if complete and missing:
            raise ValueError(f"{self.name} needs a value for {', '.join(missing)}")
        return {
            name: checked_value(name, given[name], domain)
            for name, domain in self.parameters.items()
            if name in given
        }


def has_moving_support(family: Family) -> bool:
    """Whether an end of the support depends on the parameters."""
    return type(family).bounds is not Family.bounds


def has_implicit_end(family: Family) -> bool:
    """Whether an end of the support moves although no parameter is a threshold, as in the GEV."""
    return has_moving_support(family) and "threshold" not in family.parameters.values()


def limits_reached(closure: Family, params: Mapping[str, float]) -> dict[str, str]:
    """Each parameter that is at an end of its range, and the limit law there."""
    return {
        name: domain.lower_limit if params[name] == domain.lower else domain.upper_limit
        for name, domain in closure.parameters.items()
        if isinstance(domain, Closed) and params[name] in (domain.lower, domain.upper)
    }
