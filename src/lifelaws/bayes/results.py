"""The posterior of one sample."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf, nan
from typing import Any

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike, Values
from .._base.frozen import FrozenMapping
from .._base.levels import open_end, two_sided_level
from .._base.limits import one_of
from ..families import Family
from ..inference.results import checked_points
from ..lifedata.samples import Sample
from .accuracy import disagreement
from .losses import Loss
from .priors import GammaPrior, described
from .routes import UNRESOLVED, Route

KINDS = ("equal_tailed", "hpd")


class PosteriorWarning(UserWarning):
    """An approximation to the posterior cannot be trusted, or a posterior mean is infinite.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     belief = ll.posterior([0.4, 0.9, 1.1, 1.6], method="lindley")
    >>> caught[0].category.__name__, belief.reliable
    ('PosteriorWarning', False)
    """


@dataclass(frozen=True, eq=False)
class Posterior:
    """What a sample and a prior say about a law's parameters. Make one with `lifelaws.posterior`.

    Attributes
    ----------
    family : Family
        The law.
    method : str
        How the posterior was computed.
    free : tuple of str
        The parameters that it describes.
    reliable : bool
        False if `lifelaws.posterior` warned that the approximation cannot be trusted.
    sample : Sample
        The data.

    Examples
    --------
    >>> import lifelaws as ll
    >>> belief = ll.posterior(ll.dataset("ge_example"))
    >>> belief.mean
    {'alpha': 1.95572, 'lam': 1.22032}
    """

    family: Family
    method: str
    free: tuple[str, ...]
    reliable: bool
    sample: Sample
    _route: Route = field(repr=False)
    # The exact posterior, if this is an approximation that has not warned already.
    _judge: Route | None = field(default=None, repr=False)

    @property
    def prior(self) -> dict[str, Any]:
        """The (shape, rate) of each gamma prior, or the SciPy law that was given."""
        laws = {name: self._route.priors[name] for name in self.free}
        return {k: (p.shape, p.rate) if isinstance(p, GammaPrior) else p for k, p in laws.items()}

    @property
    def mean(self) -> Mapping[str, float]:
        """The posterior means. One that is infinite, as under some improper priors, also warns.

        For a parameter that may be negative, a mean that does not exist is NaN.
        """
        means = {}
        for name in self.free:
            with np.errstate(all="ignore"):
                obstacle = Loss("squared").obstacle(self._route, name)
            if obstacle:
                warnings.warn(obstacle, PosteriorWarning, stacklevel=2)
                means[name] = inf if self._positive(name) else nan
            else:
                means[name] = self.estimate(parameters=name)[name]
        return FrozenMapping(means)

    @property
    def draws(self) -> pd.DataFrame:
        """A sampler's draws, by chain for "mcmc", and with a `weight` for "importance"."""
        return self._from_sampler(self._route.draws, "draws")

    @property
    def diagnostics(self) -> pd.DataFrame:
        """A sampler's own checks, with a row for each parameter.

        `ess` is the effective sample size, and `mcse` the Monte Carlo error of the mean. "mcmc"
        adds `rhat`, which is near 1 if the chains agree, and the `acceptance` rate.
        """
        return self._from_sampler(self._route.diagnostics, "diagnostics")

    def estimate(
        self,
        loss: str = "squared",
        *,
        c: float | None = None,
        power: float | None = None,
        parameters: str | Sequence[str] | None = None,
    ) -> Mapping[str, float]:
        """The Bayes estimates under a loss in the error e = estimate - theta.

        Parameters
        ----------
        loss : {"squared", "absolute", "linex", "weighted_quadratic"}
            "squared" gives the mean, and "absolute" the median. "linex" is exp(c e) - c e - 1, and
            "weighted_quadratic" is theta^power e^2.
        c : float, optional
            The constant of the loss "linex"; 1 by default.
        power : float, optional
            The exponent of the loss "weighted_quadratic"; -1 by default.
        parameters : str or sequence of str, optional
            Which to estimate; by default, all.

        Returns
        -------
        mapping
            The estimate of each parameter.

        Raises
        ------
        ValueError
            Where an expectation that the estimate needs does not exist.

        Examples
        --------
        >>> import lifelaws as ll
        >>> belief = ll.posterior(ll.dataset("ge_example"))
        >>> belief.estimate("linex", c=0.5)
        {'alpha': 1.80558, 'lam': 1.18313}
        """
        chosen, estimates = Loss(loss, c, power), {}
        names = [parameters] if isinstance(parameters, str) else parameters or self.free
        with np.errstate(all="ignore"):
            for name in map(self._checked_name, names):
                if obstacle := chosen.obstacle(self._route, name):
                    hint = "; `parameters=` asks for the other alone" if len(names) > 1 else ""
                    raise ValueError(f"{name} has no estimate under {loss} loss: {obstacle}{hint}")
                estimates[name] = float(_resolved(chosen.estimate(self._route, name))[0])
                if exact := self._judge:
                    right, ends = chosen.estimate(exact, name), exact.interval(name)
                    both = [estimates[name], *ends], [*right, *ends]
                    _compare(f"estimate of {name}", *both, self._positive(name))
        return FrozenMapping(estimates)

    def interval(
        self, level: float = 0.95, kind: str = "equal_tailed", *, side: str = "two-sided"
    ) -> pd.DataFrame:
        """Credible intervals for the parameters.

        Parameters
        ----------
        level : float
            The posterior probability of each interval.
        kind : {"equal_tailed", "hpd"}
            Equal probability on both sides, or the shortest interval, of highest density.
        side : {"two-sided", "lower", "upper"}
            "lower" gives a lower limit alone, and the end of the possible range for the other.

        Returns
        -------
        pandas.DataFrame
            `lower` and `upper` for each parameter.

        Examples
        --------
        >>> import lifelaws as ll
        >>> belief = ll.posterior(ll.dataset("ge_example"))
        >>> belief.interval(0.9).loc["alpha"].round(3).to_dict()
        {'lower': 0.87, 'upper': 3.506}
        """
        level = _checked_level(level, kind, side)
        rows = []
        with np.errstate(all="ignore"):
            for name in self.free:
                rows.append(_resolved(self._route.interval(name, level, kind)))
                if exact := self._judge:
                    right = exact.interval(name, level, kind)
                    _compare(f"interval for {name}", rows[-1], right, self._positive(name))
        table = pd.DataFrame(rows, pd.Index(self.free, name="parameter"), ["lower", "upper"])
        ranges = [self._route.ranges[name] for name in self.free]
        return table.assign(**open_end(side, [r.low for r in ranges], [r.high for r in ranges]))

    def reliability(
        self,
        times: ArrayLike,
        level: float = 0.95,
        kind: str = "equal_tailed",
        *,
        side: str = "two-sided",
    ) -> pd.DataFrame:
        """The probability of surviving each time: its posterior mean, and a credible interval.

        Parameters
        ----------
        times : float or sequence of float
            The ages to be survived.
        level : float
            The posterior probability of each interval.
        kind : {"equal_tailed", "hpd"}
            Equal probability on both sides, or the shortest interval, of highest density.
        side : {"two-sided", "lower", "upper"}
            "lower" gives a lower limit alone, and the end of the possible range for the other.

        Returns
        -------
        pandas.DataFrame
            `estimate`, `lower` and `upper` for each time.

        Examples
        --------
        >>> import lifelaws as ll
        >>> belief = ll.posterior(ll.dataset("ge_example"))
        >>> belief.reliability(1.0).loc[1.0].round(3).to_dict()
        {'estimate': 0.48, 'lower': 0.259, 'upper': 0.708}
        """
        points, rows = checked_points(times, "times"), []
        level = _checked_level(level, kind, side)
        first, last = self.family.support
        for t in points:
            if not first < t < last:
                rows.append(np.full(3, float(t <= first)))
                continue
            with np.errstate(all="ignore"):
                rows.append(_resolved(_reliability(self._route, t, level, kind)))
                if exact := self._judge:  # which is not sharp below rounding error
                    both = rows[-1], _reliability(exact, t, level, kind)
                    _compare(f"reliability at {t:g}", *np.clip(both, 1e-12, 1 - 1e-12))
        table = pd.DataFrame(rows, pd.Index(points, name="time"), ["estimate", "lower", "upper"])
        return table.assign(**open_end(side))

    @np.errstate(all="ignore")
    def cdf(self, parameter: str, values: ArrayLike) -> Values:
        """The posterior probability that a parameter is at most each of `values`.

        Parameters
        ----------
        parameter : str
            Which parameter.
        values : float or sequence of float
            Values of that parameter.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Examples
        --------
        >>> import lifelaws as ll
        >>> belief = ll.posterior(ll.dataset("ge_example"))
        >>> round(belief.cdf("alpha", 1), 4)
        0.0888
        """
        x, law = _numbers(values), self._route.marginal(self._checked_name(parameter))
        span = self._route.ranges[parameter]
        below = law.cdf(span.coordinate(x))
        result = _resolved(np.select([x <= span.low, x >= span.high], [0, 1], below))
        return result if np.ndim(values) else float(result[0])

    @np.errstate(all="ignore")
    def pdf(self, parameter: str, values: ArrayLike) -> Values:
        """The marginal posterior density of a parameter.

        Parameters
        ----------
        parameter : str
            Which parameter.
        values : float or sequence of float
            Values of that parameter.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Raises
        ------
        ValueError
            For "mcmc", and for `lam` under "importance", which give draws and no density.

        Examples
        --------
        >>> import lifelaws as ll
        >>> belief = ll.posterior(ll.dataset("ge_example"))
        >>> round(belief.pdf("alpha", 1), 4)
        0.3454
        """
        x, law = _numbers(values), self._route.marginal(self._checked_name(parameter))
        span = self._route.ranges[parameter]
        y = span.coordinate(x)
        result = _resolved(np.where(np.isfinite(y), law.pdf(y) / np.exp(span.log_slope(y)), 0))
        return result if np.ndim(values) else float(result[0])

    def _positive(self, name: str) -> bool:
        return self._route.ranges[name].low >= 0

    def _checked_name(self, name: str) -> str:
        if name not in self.free:
            raise ValueError(f"the posterior is of {' and '.join(self.free)}, not of {name!r}")
        return name

    def _from_sampler(self, frame: pd.DataFrame | None, what: str) -> pd.DataFrame:
        if frame is None:
            raise ValueError(f"method {self.method!r} has no {what}; 'mcmc' and 'importance' do")
        return frame.copy()

    def __repr__(self) -> str:
        priors = ", ".join(f"{name} ~ {described(law)}" for name, law in self.prior.items())
        doubt = "" if self.reliable else "; unreliable"
        what = f"{self.family.name} by {self.method}"
        return f"<Posterior of {what}: n = {self.sample.n}, {priors}{doubt}>"


def _checked_level(level: float, kind: str, side: str) -> float:
    if one_of(kind, "kind", KINDS) == "hpd" and side in ("lower", "upper"):
        raise ValueError("the shortest interval has two sides; leave out kind or side")
    return two_sided_level(level, side)


def _reliability(route: Route, time: float, level: float, kind: str) -> Array:
    mean, law = route.reliability(time)
    return np.append(mean, law.interval(lambda y: -np.expm1(-np.exp(y)), level, kind))


def _compare(what: str, found: ArrayLike, exact: ArrayLike, positive: bool = True) -> None:
    if doubt := disagreement(what, found, exact, positive):
        warnings.warn(doubt, PosteriorWarning, stacklevel=3)


def _resolved(values: Array) -> Array:
    if np.isnan(values).any():
        raise ValueError(UNRESOLVED)
    if np.isinf(values).any():
        raise ValueError(
            "the answer lies beyond floating-point numbers; use priors of larger rate, or check "
            "that the data are not far from zero compared with their spread"
        )
    return values


def _numbers(given: ArrayLike) -> Array:
    values = np.atleast_1d(given)
    if values.dtype.kind not in "iuf" or values.ndim > 1 or np.isnan(values).any():
        raise ValueError(f"values must be a number or a list of numbers, not {given!r}")
    return values.astype(float)
