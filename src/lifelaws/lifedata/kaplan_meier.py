"""The Kaplan-Meier estimate of a survival function."""

import warnings

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike
from .._base.alerts import CoverageWarning
from .._base.levels import normal_reach, open_end, two_sided_level
from .samples import Sample, SampleLike, as_sample

FEW_UNITS = 5  # with no more, 95% limits can miss over 10% of the time; see docs/coverage.md


def kaplan_meier(
    data: SampleLike,
    censored: ArrayLike | None = None,
    level: float = 0.95,
    *,
    age: float | None = None,
    side: str = "two-sided",
) -> pd.DataFrame:
    """Estimate survival just after each distinct failure time, with no law assumed.

    Units that failed unseen before the first value count as failures at that value. A unit that
    entered late is at risk only after its entry age. If every unit did, the curve is that of units
    which have reached the earliest entry age.

    Parameters
    ----------
    data : array_like, Sample or scipy.stats.CensoredData
        The lifetimes. A `Sample` can also hold entry ages and counts.
    censored : array_like of bool, optional
        True where a unit was still working at its time.
    level : float
        The confidence level, between 0 and 1.
    age : float, optional
        Give the survival of units that have outlived this age. With late entry, use it to pass
        over early ages at which few units were watched.
    side : {"two-sided", "lower", "upper"}
        "lower" gives a lower limit alone, and the end of the possible range for the other.

    Returns
    -------
    pandas.DataFrame
        By time: ``at_risk``, ``failed``, ``survival``, ``lower`` and ``upper``. The limits are
        pointwise, from Greenwood's variance on the scale of ln(-ln S). Where survival is
        zero, the upper limit is binomial. In a sample of any size, the first row's upper limit
        is too low about 13% of the time at the level 0.95.

    Raises
    ------
    ValueError
        If some failures are known only within intervals: `turnbull` takes those.

    Warns
    -----
    UserWarning
        If late entry leaves an age with no unit at risk, so that the curve cannot pass it.
    CoverageWarning
        If the curve rests on two to five units, where the limits can miss twice as often as stated.

    Examples
    --------
    >>> import lifelaws as ll
    >>> curve = ll.kaplan_meier([3, 5, 8, 9, 9, 9], censored=[0, 1, 0, 1, 1, 1])
    >>> curve["survival"].round(3).to_dict()
    {3.0: 0.833, 8.0: 0.625}
    >>> late = ll.Sample([3, 8, 9], [False, False, True], counts=[1, 2, 7], entry=[0, 0, 5])
    >>> ll.kaplan_meier(late)["at_risk"].to_dict()
    {3.0: 3, 8.0: 9}
    """
    sample = as_sample(data, censored)
    if sample.since is not None:
        raise ValueError(
            "the Kaplan-Meier estimate cannot take failures known only within intervals; "
            "use lifelaws.turnbull"
        )
    start = checked_age(age, sample)
    curve = product_limit(sample, two_sided_level(level, side), start)
    warn_of_breaks(sample, start)
    warn_of_few_units(sample, start, curve)
    return curve.assign(**open_end(side))


def product_limit(sample: Sample, level: float, start: float = -np.inf) -> pd.DataFrame:
    """The table of `kaplan_meier`, for units that have outlived `start`."""
    z = normal_reach(level)
    times, index = np.unique(sample.values, return_inverse=True)
    failed = np.bincount(index, sample.counts * ~sample.censored).astype(int)
    leaving = np.bincount(index, sample.counts + sample.removed).astype(int)
    failed[0] += sample.left
    leaving[0] += sample.left
    if sample.entry.any():  # a unit is not yet at risk at its own entry age
        late = sample.entry > 0
        before = np.searchsorted(times, sample.entry[late], side="right")
        leaving -= np.bincount(before, sample.counts[late], len(times) + 1)[1:].astype(int)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    shown = (failed > 0) & (times > start)
    times, at_risk, failed = (column[shown] for column in (times, at_risk, failed))
    survival = np.cumprod(1 - failed / at_risk)
    with np.errstate(all="ignore"):
        variance = np.cumsum(failed / at_risk / (at_risk - failed))
    lower, upper = log_log_limits(survival, variance, z)
    if survival.size and survival[-1] == 0:
        # Greenwood's variance is undefined here. Take the binomial limit for no survivor, among
        # as many units as would leave this number at risk if none were censored.
        end = int(np.argmax(survival == 0))
        previous, ceiling = (survival[end - 1], upper[end - 1]) if end else (1.0, 1.0)
        binomial = -np.expm1(np.log((1 - level) / 2) * previous / at_risk[end])
        lower[end:], upper[end:] = 0.0, min(binomial, ceiling)
    columns = {"at_risk": at_risk, "failed": failed, "survival": survival}
    return pd.DataFrame(columns | {"lower": lower, "upper": upper}, pd.Index(times, name="time"))


@np.errstate(all="ignore")
def log_log_limits(survival: Array, variance: Array, z: float) -> tuple[Array, Array]:
    """Limits for S that are symmetric in ln(-ln S), given the variance of ln S."""
    error = np.sqrt(variance) / -np.log(survival)
    return survival ** np.exp(z * error), survival ** np.exp(-z * error)


def checked_age(age: float | None, sample: Sample) -> float:
    """The age after which a curve starts; -inf if none is given."""
    if age is None:
        return -np.inf
    if np.ndim(age) or np.asarray(age).dtype.kind not in "iuf" or not np.isfinite(age):
        raise ValueError(f"age must be one finite number, not {age!r}")
    if age >= sample.values.max():
        raise ValueError(f"no unit was watched beyond the age {age:g}, so there is no curve")
    if sample.left and age < sample.values.min():
        raise ValueError(f"some units failed unseen, and may not have reached the age {age:g}")
    return float(age)


def restarts(sample: Sample) -> Array:
    """The entry ages that no earlier unit is known to have reached, in order.

    Nothing links the survival before such an age to the survival after it.
    """
    order = np.argsort(sample.entry, kind="stable")
    entry = sample.entry[order]
    reached = np.maximum.accumulate(sample.lower[order])
    # A unit that failed at an age did not outlive it; any other lower bound was outlived.
    outlived = np.where(sample.lower == sample.upper, -np.inf, sample.lower)[order]
    linked = (reached[:-1] > entry[1:]) | (np.maximum.accumulate(outlived)[:-1] >= entry[1:])
    return entry[1:][(entry[1:] > entry[:-1]) & ~linked]


def warn_of_breaks(sample: Sample, start: float) -> None:
    ages = restarts(sample)
    if (ages > start).any():
        age = float(ages[ages > start][0])
        warnings.warn(
            f"no unit that entered before the age {age:g} is known to have outlived it, so the "
            f"curve cannot be trusted from there on; give age={age!r} for the units that reach it",
            stacklevel=3,
        )


def warn_of_few_units(sample: Sample, start: float, curve: pd.DataFrame) -> None:
    earlier = (sample.counts + sample.removed)[sample.values <= start].sum()
    units = sample.n - earlier - (sample.left if earlier else 0)
    if 1 < units <= FEW_UNITS and sample.since is None and not curve.empty:
        warnings.warn(
            f"with only {units} units, the Kaplan-Meier limits can miss the truth over twice as "
            "often as stated; if a law suits the data, use its fit's reliability(times, "
            "method='bootstrap')",
            CoverageWarning,
            stacklevel=3,
        )


def batch_survival(failed: Array, withdrawn: Array, left: int = 0) -> Array:
    """The estimate just after each row of a Batch, from its `failed` and `withdrawn` matrices.

    Give ones for `failed` and zeros for `withdrawn` where the batch holds None.
    """
    at_risk = np.cumsum((failed + withdrawn)[::-1], axis=0)[::-1]
    return at_risk[0] / (at_risk[0] + left) * np.cumprod(1 - failed / at_risk, axis=0)
