"""The steps of an analysis, each chosen to be valid and affordable at the sample's size."""

import warnings
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from .._base import ArrayLike
from .._base.alerts import CoverageWarning
from .._base.levels import tail_areas
from .._base.limits import MAX_REPLICATIONS, checked_seed, probability, whole_number
from ..goodness import GoodnessOfFit, goodness_of_fit
from ..goodness.comparison import Families, candidates, fit_each, quiet_fit, ranking
from ..inference.intervals import REPLICATIONS, check_method
from ..inference.resampling import needs_weights
from ..inference.results import Fit
from ..lifedata.rows import distinct_rows
from ..lifedata.samples import Sample, SampleLike, as_given, as_sample, only_by_rows
from . import cautions
from .limits import checked_percents, checked_times, lives, tabulate
from .result import Analysis
from .wording import CLOSE

# Unless the caller sets the replications:
RESAMPLED_VALUES = 1_000_000  # what one bootstrap draws, but for the fewest resamples
FEWEST_RESAMPLES = 199
CHI_SQUARE_UNITS = 5_000  # beyond this, a chi-square test is preferred, given enough failures
MOST_RESAMPLED_UNITS = 20_000


def analyse(
    data: SampleLike,
    families: Families = None,
    censored: ArrayLike | None = None,
    *,
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    times: ArrayLike | None = None,
    percentiles: ArrayLike | None = None,
    level: float = 0.95,
    side: str = "two-sided",
    interval: str | None = None,
    replications: int | None = None,
    seed: int = 0,
) -> Analysis:
    """Rank the families as `compare` does, then estimate and test under the best.

    The test of fit is Anderson-Darling's, by a bootstrap that censors and refits. Unless
    `replications` is given, a chi-square test takes its place beyond 5,000 units, and no bootstrap
    is run beyond 20,000. Intervals, late entry, and rows that count over 2,000 units take the
    likelihood-ratio test, "lr".

    Parameters
    ----------
    data : array_like, Sample or scipy.stats.CensoredData
        The lifetimes. A `Sample` can also hold intervals, entry ages and counts.
    families : str, Family or a sequence of them, optional
        The families to rank; by default, all that suit the data. Name one to skip the ranking.
    censored : array_like of bool, optional
        True where a unit was still working at its time.
    method : str
        The estimator that refits the winner. The ranking is always by maximum likelihood.
    fixed : mapping of str to float, optional
        Known parameters of the one family named.
    times : float or array_like, optional
        Where to give the reliability; by default, near the quartiles of the failures.
    percentiles : float or array_like, optional
        The per cents failed at which to give the life; by default 1, 5, 10, 25, 50, 75 and 90.
    level : float
        The confidence level, between 0 and 1.
    side : {"two-sided", "lower", "upper"}
        "lower" gives lower limits alone. Percentiles and reliabilities always have a one-sided
        lower limit too, in the column ``at_least``.
    interval : {"wald", "profile", "bootstrap"}, optional
        The kind of interval; by default, the one that `Fit.interval` chooses.
    replications : int, optional
        The resamples in a bootstrap; by default 1,999, and fewer beyond 500 units.
    seed : int
        The seed of the random numbers.

    Returns
    -------
    Analysis
        The ranking, the fit, its intervals, its test, and cautions.

    Raises
    ------
    ValueError
        If the input is bad, no family can be fitted, or the `interval` named is not valid.

    Examples
    --------
    >>> import lifelaws as ll
    >>> analysis = ll.analyse(ll.dataset("turbocharger"), ["gamma", "weibull"], replications=99)
    >>> analysis.fit.family.name
    'weibull'
    """
    sample, level = as_sample(data, censored), probability(level, "level")
    asked = None if times is None else checked_times(times)
    percents, seed = checked_percents(percentiles), checked_seed(seed)
    tail_areas(level, side)
    if replications is not None:
        replications = whole_number(replications, "replications", 19, MAX_REPLICATIONS)
    if interval is not None:
        check_method(interval)
    fit, comparison, leaders = _choose(sample, families, method, fixed)
    points = asked or _quartiles(sample)
    size = len(distinct_rows(sample).counts) if needs_weights(fit) else sample.n
    resamples = replications or _affordable(size)
    found = tabulate(fit, percents, points, level, side, interval, resamples, seed)
    try:
        with warnings.catch_warnings(action="ignore", category=CoverageWarning):  # in its notes
            test, untested = _test(fit, replications, seed), []
    except ValueError as error:
        test, untested = None, [f"No test of fit: {error}."]
    notes = [
        *cautions.of_test(fit, test),
        *untested,
        *cautions.of_law(fit, chosen_for_user=families is None),
        *(cautions.of_outsiders(sample, comparison) if families is None else ()),
        *cautions.of_reach(sample, lives(fit), points),
        *found.cautions,
    ]
    return replace(
        found,
        fit=replace(fit, sample=as_given(data, sample)),
        comparison=comparison,
        leaders=leaders,
        test=test,
        cautions=tuple(notes),
        times_given=asked is not None,
    )


def _affordable(size: int) -> int | None:
    """How many resamples of this size a bootstrap takes; None if too few are affordable."""
    if size > MOST_RESAMPLED_UNITS:
        return None
    affordable = RESAMPLED_VALUES // size // 200 * 200 - 1  # usual levels fall on whole ranks
    return max(FEWEST_RESAMPLES, min(REPLICATIONS, affordable))


def _choose(
    sample: Sample, families: Families, method: str, fixed: Mapping[str, float] | None
) -> tuple[Fit, pd.DataFrame | None, pd.DataFrame | None]:
    """The fit to report, and if there was a choice, the ranking and the leaders' answers."""
    laws = candidates(sample, families)
    if len(laws) == 1:
        return quiet_fit(sample, laws[0], method=method, fixed=fixed), None, None
    if fixed:
        raise ValueError("to fix a parameter, name the one family that it belongs to")
    outcomes = fit_each(sample, laws)
    table = ranking(outcomes)
    close = table.index[(table["delta_aic"] < CLOSE) & (table["same_as"] == "")]
    fits = [one for one in map(outcomes.get, close) if isinstance(one, Fit)]
    best = fits[0] if method == "mle" else quiet_fit(sample, fits[0].family, method=method)
    return best, table, pd.DataFrame(map(lives, fits), close)


def _quartiles(sample: Sample) -> list[float]:
    """The quartiles of the failure times, rounded as far as keeps them apart.

    With intervals, they are ages at which failures were found.
    """
    failed = np.flatnonzero(~sample.censored)
    failed = failed[np.argsort(sample.values[failed])]
    ranks = (sample.failure_count - 1) * np.array([0.25, 0.5, 0.75])
    below, above = (
        sample.values[failed][np.searchsorted(np.cumsum(sample.counts[failed]), whole, "right")]
        for whole in (np.floor(ranks), np.ceil(ranks))
    )
    if sample.since is not None:
        return sorted(set(below.tolist()))
    exact = np.unique(below + (above - below) * (ranks % 1))
    roundings = (sorted({float(f"{t:.{digits}g}") for t in exact}) for digits in range(2, 18))
    return next(rounded for rounded in roundings if len(rounded) == len(exact))


def _test(fit: Fit, asked: int | None, seed: int) -> GoodnessOfFit:
    """The test of fit that is valid and affordable, or an error that says why none is."""
    sample, resamples = fit.rows, asked or _affordable(fit.n)
    few, counted = sample.failure_count < 50, not sample.plain and fit.n > MOST_RESAMPLED_UNITS
    # Counted rows leave the bootstrap as soon as the intervals do, unless it was asked for.
    if only_by_rows(sample) or (needs_weights(fit) and (counted or not asked)):
        return goodness_of_fit(fit, "lr")
    if resamples is not None and not counted and (asked or few or fit.n <= CHI_SQUARE_UNITS):
        return goodness_of_fit(fit, "ad", replications=resamples, seed=seed)
    if counted:
        raise ValueError(
            f"the only test that takes {fit.n:,} units by their counts needs a maximum likelihood "
            "fit with no estimated threshold"
        )
    if few:
        raise ValueError(
            "there are too few failures for a chi-square test, and a bootstrap of "
            f"{fit.n:,} units is slow; to run one, give a number of replications"
        )
    test = "nrr" if fit.method == "mle" else "dn"
    return goodness_of_fit(fit, test, int(np.clip(sample.failure_count // 50, 5, 20)))
