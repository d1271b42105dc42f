"""The result of one fit."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from math import inf, log
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base import ArrayLike
from .._base.display import Section, number
from .._base.limits import probability
from ..estimators.weibull_lines import regression_note
from ..families import Family
from ..families.base import limits_reached
from ..families.distributions import Distribution
from ..lifedata.samples import Sample, as_sample
from .intervals import REPLICATIONS, confidence_limits, parameter_covariance, quantities
from .intervals.doubts import doubts
from .intervals.quantities import Quantity
from .support import why_impossible

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_POINTS = 1000  # times or probabilities in one request for intervals
LEAST_SURVIVAL = 1e-200  # an age that fewer reach has no future that can be computed


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """A family fitted to a sample. Make one with `lifelaws.fit`.

    `params` holds every parameter, the `fixed` ones included. Where `status` is "boundary",
    some may be zero or infinite, `limit` names the limit law, and `distribution` is that law.

    Attributes
    ----------
    family : Family
        The family of laws.
    method : str
        The estimator.
    params : mapping of str to float
        Every parameter, the fixed ones included. At a boundary, some may be zero or infinite.
    status : str
        "converged", or "boundary" where the best fit is a limit law.
    loglik : float
        The log-likelihood of the sample under the fitted law.
    distribution : Distribution
        The fitted law; at a boundary, the limit law.
    sample : Sample
        The data.
    fixed : mapping of str to float
        The parameters that were held at known values.
    options : mapping
        The options that the method was given.
    limit : str or None
        The name of the limit law, at a boundary.

    Examples
    --------
    >>> import lifelaws as ll
    >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
    >>> fit.free, round(fit.aic, 1)
    (('shape', 'scale'), 169.0)
    """

    family: Family
    method: str
    params: Mapping[str, float]
    status: str
    loglik: float
    distribution: Distribution
    sample: Sample
    fixed: Mapping[str, float]
    options: Mapping[str, Any]
    limit: str | None = None

    @property
    def rows(self) -> Sample:
        """The same data as `sample`, with the counted rows of a file kept together."""
        return as_sample(self.sample)

    @property
    def n(self) -> int:
        """The number of units, censored ones included."""
        return self.rows.n

    @property
    def free(self) -> tuple[str, ...]:
        """The names of the parameters that were estimated."""
        return tuple(name for name in self.params if name not in self.fixed)

    @property
    def aic(self) -> float:
        """Akaike's criterion, 2k - 2 loglik for k estimated parameters. Lower is better."""
        return 2 * len(self.free) - 2 * self.loglik

    @property
    def aicc(self) -> float:
        """AIC corrected for a small sample; infinite unless n exceeds k + 1."""
        k = len(self.free)
        return self.aic + 2 * k * (k + 1) / (self.n - k - 1) if self.n > k + 1 else inf

    @property
    def bic(self) -> float:
        """The Bayesian criterion, k ln(n) - 2 loglik. Lower is better."""
        return len(self.free) * log(self.n) - 2 * self.loglik

    def interval(
        self,
        level: float = 0.95,
        method: str | None = None,
        *,
        side: str = "two-sided",
        replications: int = REPLICATIONS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """Confidence limits for each estimated parameter.

        Parameters
        ----------
        level : float
            The confidence level, between 0 and 1.
        method : {"wald", "profile", "bootstrap"}, optional
            The default is the profile likelihood (Wald from 2,000 failures). It is the bootstrap
            for other estimators than maximum likelihood, and for a free threshold.
        side : {"two-sided", "lower", "upper"}
            "lower" gives a lower limit alone, and the end of the possible range for the other.
        replications : int
            The number of resamples, if the method is the bootstrap.
        seed : int
            The seed of the random numbers.

        Returns
        -------
        pandas.DataFrame
            ``lower`` and ``upper``, by parameter. A limit of 0 or inf means that the data set none
            on that side. The frame's ``attrs`` name the method, and count the resamples that had no
            estimate.

        Raises
        ------
        ValueError
            If an argument is out of range, or the method is not valid for this fit.

        Warns
        -----
        CoverageWarning
            Where the method is known to miss badly, or a limit could not be found.
        BoundaryWarning
            If a limit is infinite.

        Examples
        --------
        >>> import lifelaws as ll
        >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
        >>> fit.interval().round(2)
                   lower  upper
        parameter
        shape       2.94   4.97
        scale       6.34   7.53
        """
        wanted = [quantities.parameter(self.family, name) for name in self.free]
        limits = self._limits(wanted, level, method, replications, seed, side)
        return limits.set_axis(pd.Index(self.free, name="parameter"))

    def quantile(
        self,
        p: ArrayLike,
        level: float = 0.95,
        method: str | None = None,
        *,
        side: str = "two-sided",
        replications: int = REPLICATIONS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """The time by which a given share has failed, with confidence limits.

        Parameters
        ----------
        p : float or array_like
            The shares failed; 0.1 gives the B10 life.
        level : float
            The confidence level, between 0 and 1.
        method : {"wald", "profile", "bootstrap"}, optional
            The kind of interval, as in `interval`.
        side : {"two-sided", "lower", "upper"}
            "lower" gives a lower limit alone, and the end of the possible range for the other.
        replications : int
            The number of resamples, if the method is the bootstrap.
        seed : int
            The seed of the random numbers.

        Returns
        -------
        pandas.DataFrame
            ``estimate``, ``lower`` and ``upper``, by share.

        Raises
        ------
        ValueError
            If an argument is out of range, or the method is not valid for this fit.

        Warns
        -----
        CoverageWarning
            Where the method is known to miss badly, or a limit could not be found.
        BoundaryWarning
            If a limit is infinite.

        Examples
        --------
        >>> import lifelaws as ll
        >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
        >>> fit.quantile(0.1).round(2)
             estimate  lower  upper
        p
        0.1      3.87   3.07   4.57
        """
        shares = [probability(share, "p") for share in checked_points(p, "p")]
        wanted = [quantities.quantile(self.family, share) for share in shares]
        limits = self._limits(wanted, level, method, replications, seed, side)
        return _beside(self.distribution.ppf(shares), limits, pd.Index(shares, name="p"))

    def reliability(
        self,
        times: ArrayLike,
        level: float = 0.95,
        method: str | None = None,
        *,
        age: float | None = None,
        side: str = "two-sided",
        replications: int = REPLICATIONS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """The probability of surviving beyond each time, with confidence limits.

        Parameters
        ----------
        times : float or array_like
            The times, in the units of the data.
        level : float
            The confidence level, between 0 and 1.
        method : {"wald", "profile", "bootstrap"}, optional
            The kind of interval, as in `interval`.
        age : float, optional
            For a unit in service, the age that it has reached. The `times` are then later ages.
        side : {"two-sided", "lower", "upper"}
            "lower" gives a lower limit alone, and the end of the possible range for the other.
        replications : int
            The number of resamples, if the method is the bootstrap.
        seed : int
            The seed of the random numbers.

        Returns
        -------
        pandas.DataFrame
            ``estimate``, ``lower`` and ``upper``, by time.

        Raises
        ------
        ValueError
            If an argument is out of range, or the method is not valid for this fit.

        Warns
        -----
        CoverageWarning
            Where the method is known to miss badly, or a limit could not be found.
        BoundaryWarning
            If a limit is infinite.

        Examples
        --------
        >>> import lifelaws as ll
        >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
        >>> fit.reliability([3, 5]).round(2)
              estimate  lower  upper
        time
        3.0       0.96   0.91   0.99
        5.0       0.75   0.63   0.85
        >>> fit.reliability(5, age=3, side="lower").round(2)
              estimate  lower  upper
        time
        5.0       0.78    0.7    1.0
        """
        points = checked_points(times, "times")
        if age is not None:
            if np.ndim(age):
                raise ValueError(f"age must be one number, not {age!r}")
            (age,) = self._reachable(age, "age")
            if min(points) < age:
                raise ValueError(
                    f"the time {min(points):g} is before the age {age:g}; times count from new, "
                    f"so for that much longer ask for {age + min(points):g}"
                )
        wanted = [quantities.reliability(self.family, time, age) for time in points]
        limits = self._limits(wanted, level, method, replications, seed, side)
        so_far = 0.0 if age is None else self.distribution.logsf(age)
        estimates = np.exp(self.distribution.logsf(points) - so_far)
        return _beside(estimates, limits, pd.Index(points, name="time"))

    def mean_life(
        self,
        level: float = 0.95,
        method: str | None = None,
        *,
        side: str = "two-sided",
        replications: int = REPLICATIONS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """The mean of the fitted law, with confidence limits.

        Parameters
        ----------
        level : float
            The confidence level, between 0 and 1.
        method : {"wald", "profile", "bootstrap"}, optional
            The kind of interval, as in `interval`.
        side : {"two-sided", "lower", "upper"}
            "lower" gives a lower limit alone, and the end of the possible range for the other.
        replications : int
            The number of resamples, if the method is the bootstrap.
        seed : int
            The seed of the random numbers.

        Returns
        -------
        pandas.DataFrame
            ``estimate``, ``lower`` and ``upper``, in one row.

        Raises
        ------
        ValueError
            If an argument is out of range, or the method is not valid for this fit.

        Warns
        -----
        CoverageWarning
            Where the method is known to miss badly, or a limit could not be found.
        BoundaryWarning
            If a limit is infinite.

        Examples
        --------
        >>> import lifelaws as ll
        >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
        >>> fit.mean_life().round(2)
              estimate  lower  upper
        mean      6.26   5.69   6.82
        """
        if np.isnan(self.distribution.mean()):
            raise ValueError(f"the fitted {self.family.title} law has no mean; use quantile(0.5)")
        wanted = [quantities.mean(self.family)]
        limits = self._limits(wanted, level, method, replications, seed, side)
        return _beside([self.distribution.mean()], limits, pd.Index(["mean"]))

    def remaining_life(
        self,
        ages: ArrayLike,
        level: float = 0.95,
        method: str | None = None,
        *,
        p: float | None = None,
        side: str = "two-sided",
        replications: int = REPLICATIONS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """The life left to a unit that has reached each age, with confidence limits.

        Parameters
        ----------
        ages : float or array_like
            The ages reached, in the units of the data.
        level : float
            The confidence level, between 0 and 1.
        method : {"wald", "profile", "bootstrap"}, optional
            The kind of interval, as in `interval`.
        p : float, optional
            Give the further time within which this share of such units fail, and not the mean.
        side : {"two-sided", "lower", "upper"}
            "lower" gives a lower limit alone, and the end of the possible range for the other.
        replications : int
            The number of resamples, if the method is the bootstrap.
        seed : int
            The seed of the random numbers.

        Returns
        -------
        pandas.DataFrame
            ``estimate``, ``lower`` and ``upper``, by age.

        Raises
        ------
        ValueError
            If an argument is out of range, or the method is not valid for this fit.

        Warns
        -----
        CoverageWarning
            Where the method is known to miss badly, or a limit could not be found.
        BoundaryWarning
            If a limit is infinite.

        Examples
        --------
        >>> import lifelaws as ll
        >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
        >>> fit.remaining_life(5).round(2)
             estimate  lower  upper
        age
        5.0      2.03   1.68   2.53
        """
        points = self._reachable(ages, "ages")
        share = None if p is None else probability(p, "p")
        wanted = [quantities.remaining_life(age, share) for age in points]
        limits = self._limits(wanted, level, method, replications, seed, side)
        law = self.distribution
        params = [np.array([value]) for value in law.params.values()]
        with np.errstate(all="ignore"):
            estimates = [one.back(one.value(law.family, params))[0] for one in wanted]
        return _beside(estimates, limits, pd.Index(points, name="age"))

    def covariance(self) -> pd.DataFrame:
        """The covariance of the estimates: the inverse of the observed information.

        Returns
        -------
        pandas.DataFrame
            A row and a column for each estimated parameter.

        Raises
        ------
        ValueError
            Wherever a Wald interval is not valid.

        Examples
        --------
        >>> import lifelaws as ll
        >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
        >>> fit.covariance().round(2)
               shape  scale
        shape   0.27   0.04
        scale   0.04   0.09
        """
        return parameter_covariance(self)

    def plot(
        self, kind: str | None = None, ax: "Axes | None" = None, *, level: float | None = None
    ) -> "Figure":
        """Draw the fit against the data. It needs Matplotlib.

        Parameters
        ----------
        kind : {"probability", "qq", "pp", "survival", "hazard"}, optional
            The one panel to draw; by default, the first four.
        ax : matplotlib.axes.Axes, optional
            Where to draw that one panel; by default, in a new figure.
        level : float, optional
            On the probability plot, shade the limits that `quantile` gives at this level.

        Returns
        -------
        matplotlib.figure.Figure
            The figure drawn on.

        Raises
        ------
        ValueError
            If the kind is unknown, or `ax` is given without it.

        Examples
        --------
        >>> import lifelaws as ll
        >>> from matplotlib.figure import Figure
        >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
        >>> fit.plot("qq", Figure().subplots()).axes[0].get_title()
        'Q-Q plot'
        """
        from ..plots.diagnostics import plot_fit

        return plot_fit(self, kind, ax, level)

    def _reachable(self, ages: ArrayLike, name: str) -> list[float]:
        points = checked_points(ages, name)
        if min(points) < 0 <= self.family.support[0]:
            raise ValueError(f"an age cannot be negative ({min(points):g})")
        if not self.distribution.sf(max(points)) > LEAST_SURVIVAL:
            raise ValueError(f"under the fitted law, no unit reaches the age {max(points):g}")
        return points

    def _limits(
        self,
        wanted: list[Quantity],
        level: float,
        method: str | None,
        replications: int,
        seed: int,
        side: str,
    ) -> pd.DataFrame:
        limits = confidence_limits(self, wanted, level, method, replications, seed, side)
        for warning in doubts(self, wanted, limits):
            warnings.warn(warning, stacklevel=3)
        return limits

    def _section(self) -> Section:
        errors = {}
        with suppress(ValueError):
            errors = dict(zip(self.free, np.sqrt(np.diag(self.covariance())), strict=True))
        rows = [["parameter", "estimate", "std. error"]] + [
            [f"{name} (fixed)" if name in self.fixed else name, number(v), number(errors.get(name))]
            for name, v in self.params.items()
        ]
        notes = [f"log-likelihood {self.loglik:.3f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}"]
        if self.method == "regression":
            notes.append(regression_note(self.rows, **self.options))
        if self.status == "boundary":
            notes.append(f"At the boundary: the {self.limit} limit, with {self._limit_settings()}.")
        if self.loglik == -inf:
            notes.append(why_impossible(self.distribution, self.rows))
        return Section(
            f"Fit of the {self.family.title} law by {self.method}: {self.status}",
            [f"{self.n:,} units, {self.rows.failure_count:,} seen to fail"],
            [row if errors else row[:2] for row in rows],
            notes,
        )

    def _limit_settings(self) -> str:
        """The limit law's own parameters, which the family's zeros and infinities cannot show."""
        law = self.distribution
        ends = limits_reached(law.family, law.params)
        return ", ".join(f"{k} = {number(v)}" for k, v in law.params.items() if k not in ends)

    def __repr__(self) -> str:
        return self._section().text()

    def _repr_html_(self) -> str:
        return self._section().html()


def checked_points(given: ArrayLike, name: str) -> list[float]:
    """One finite number or a list of them, as a list."""
    points = np.atleast_1d(given)
    if points.dtype.kind not in "iuf" or points.ndim != 1 or not np.isfinite(points).all():
        raise ValueError(f"{name} must be a finite number or a list of them, not {given!r}")
    if not 0 < len(points) <= MAX_POINTS:
        raise ValueError(f"{name} must hold from 1 to {MAX_POINTS:,} values, not {len(points):,}")
    return list(points.astype(float).tolist())


def _beside(estimates: ArrayLike, limits: pd.DataFrame, index: pd.Index) -> pd.DataFrame:
    limits.insert(0, "estimate", estimates)
    return limits.set_axis(index)
