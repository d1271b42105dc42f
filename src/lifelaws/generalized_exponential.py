"""Results that belong to the generalized exponential law, F(x) = (1 - exp(-lam x))^alpha."""

import numpy as np
import pandas as pd
from scipy.special import betaln, gammaln, ndtri

from ._base import Array, ArrayLike
from ._base.inputs import as_floats
from ._base.levels import tail_areas
from ._base.limits import whole_number
from .families import get_family
from .families.domains import checked_value
from .families.numerics import log1mexp
from .inference.asymptotics import asymptotic_covariance
from .inference.fitting import check_sample, fit
from .lifedata.samples import Sample, SampleLike, as_sample, unit_by_unit

__all__ = ["fisher_interval", "fixed_point", "mgf", "moment_series"]

_FAMILY = "generalized_exponential"


def mgf(t: ArrayLike, alpha: float, lam: float = 1.0, loc: float = 0.0) -> Array:
    """The moment generating function E exp(t X), which is infinite for t >= lam.

    Parameters
    ----------
    t : array_like
        The points at which to evaluate it.
    alpha : float
        The shape.
    lam : float
        The rate.
    loc : float
        A shift added to X.

    Returns
    -------
    float or ndarray
        One value for each of those given.

    Examples
    --------
    >>> import lifelaws as ll
    >>> print(f"{ll.generalized_exponential.mgf(0.5, alpha=2):.4f}")
    2.6667
    """
    get_family(_FAMILY).checked({"alpha": alpha, "lam": lam}, complete=True)
    t, loc = as_floats(t, "t"), checked_value("loc", loc, "real")
    with np.errstate(all="ignore"):
        log_value = np.log(alpha) + betaln(alpha, 1 - t / lam) + (t * loc if loc else 0)
        return np.where(t >= lam, np.inf, np.exp(log_value))[()]


def moment_series(order: int, alpha: float, lam: float = 1.0, terms: int = 100_000) -> float:
    """The first `terms` terms of the binomial series for E X^order.

    It ends by itself at a whole alpha; otherwise its error falls like terms^-(alpha + order).
    `Distribution.moment` is exact for every alpha.

    Parameters
    ----------
    order : int
        The power of X.
    alpha : float
        The shape.
    lam : float
        The rate.
    terms : int
        How many terms to add.

    Returns
    -------
    float
        Their sum.

    Raises
    ------
    ValueError
        Where the terms cancel beyond six digits, as for a large alpha.

    Examples
    --------
    >>> import lifelaws as ll
    >>> round(ll.generalized_exponential.moment_series(1, alpha=2), 6)
    1.5
    """
    get_family(_FAMILY).checked({"alpha": alpha, "lam": lam}, complete=True)
    order, i = whole_number(order, "order", 0), np.arange(1.0, whole_number(terms, "terms", 1))
    with np.errstate(all="ignore"):
        series = np.append(1, np.cumprod(1 - alpha / i) / (i + 1) ** (order + 1))
        total = series.sum()
        if not np.abs(series).max() < 1e9 * abs(total):
            raise ValueError(
                f"the series cancels to rounding error at alpha = {alpha:g}; "
                f"use distribution({_FAMILY!r}, ...).moment({order})"
            )
        return float(alpha * total * np.exp(gammaln(order + 1) - order * np.log(lam)))


def fixed_point(
    data: SampleLike, start: float | None = None, tolerance: float = 1e-10, iterations: int = 10_000
) -> pd.DataFrame:
    """Maximum likelihood by iterating lam = h(lam), with every step shown.

    `lifelaws.fit` reaches the same estimate in fewer steps, and also takes censored samples.

    Parameters
    ----------
    data : Sample or array_like
        A complete sample.
    start : float, optional
        The first value of lam; by default, 1 over the mean.
    tolerance : float
        Stop when lam changes by less than this share of itself.
    iterations : int
        The most steps to take.

    Returns
    -------
    pandas.DataFrame
        `alpha` and `lam` at each step. The last row is the MLE.

    Raises
    ------
    ValueError
        If the sample is censored or has no estimate, or the steps do not converge.

    Examples
    --------
    >>> import lifelaws as ll
    >>> path = ll.generalized_exponential.fixed_point(ll.dataset("ge_example"))
    >>> path.iloc[-1].round(3).to_dict()
    {'alpha': 2.744, 'lam': 1.514}
    """
    sample = _complete(data, "the fixed point")
    check_sample(sample, get_family(_FAMILY), {})
    x, tolerance = sample.values, checked_value("tolerance", tolerance, "positive")
    lam = 1 / x.mean() if start is None else checked_value("start", start, "positive")
    path: list[tuple[float, float]] = []
    with np.errstate(all="ignore"):
        for _ in range(whole_number(iterations, "iterations", 1) + 1):
            alpha = -1 / log1mexp(lam * x).mean()
            if not (0 < alpha < np.inf and 0 < lam < np.inf):
                break
            path.append((alpha, lam))
            if len(path) > 1 and abs(lam - path[-2][1]) <= tolerance * lam:
                return pd.DataFrame(path, columns=["alpha", "lam"]).rename_axis("step")
            lam = 1 / (x.mean() - (alpha - 1) * np.mean(x / np.expm1(lam * x)))
    raise ValueError(f"the fixed point had not converged after {len(path)} steps; use fit")


def fisher_interval(data: SampleLike, level: float = 0.95, side: str = "two-sided") -> pd.DataFrame:
    """The MLE plus or minus standard errors from the expected information, by parameter.

    In a small sample a lower limit can be negative, which those of `Fit.interval` cannot.

    Parameters
    ----------
    data : Sample or array_like
        A complete sample.
    level : float
        The confidence level, between 0 and 1.
    side : {"two-sided", "lower", "upper"}
        "lower" gives a lower limit alone, and the end of the possible range for the other.

    Returns
    -------
    pandas.DataFrame
        `lower` and `upper` for `alpha` and for `lam`.

    Raises
    ------
    ValueError
        If the sample is censored or has no estimate.

    Examples
    --------
    >>> import lifelaws as ll
    >>> limits = ll.generalized_exponential.fisher_interval(ll.dataset("air_conditioning"))
    >>> limits.loc["alpha"].round(3).to_dict()
    {'lower': 0.443, 'upper': 1.175}
    """
    (below, above), sample = tail_areas(level, side), _complete(data, "this interval")
    law = fit(sample, _FAMILY).distribution
    estimate = pd.Series(dict(law.params)).rename_axis("parameter")
    errors = np.sqrt(np.diag(asymptotic_covariance(law, sample.n)))
    lower = estimate + ndtri(below) * errors if below else 0.0
    return pd.DataFrame({"lower": lower, "upper": estimate - ndtri(above) * errors})


def _complete(data: SampleLike, what: str) -> Sample:
    sample = unit_by_unit(as_sample(data), what)
    if sample.kind != "complete":
        raise ValueError(f"{what} needs a complete sample; use fit for censored data")
    return sample
