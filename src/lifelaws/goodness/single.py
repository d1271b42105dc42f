"""Test one fit."""

import warnings
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import chdtrc

from .._base import Array, ArrayLike
from .._base.alerts import CoverageWarning
from ..estimators.engine import fitted_law
from ..estimators.estimates import FAILED
from ..inference.intervals import support_moves
from ..inference.resampling import resamples
from ..inference.results import Fit
from ..lifedata.batch import Batch
from ..lifedata.rows import as_batch, distinct_rows
from ..lifedata.samples import Sample, only_by_rows, unit_by_unit
from .chi_square import Decomposition
from .classes import Grouping, checked_classes
from .distances import distance
from .fitted import FittedLaws
from .hazard_ratio import hazard_ratio_test
from .outcome import TESTS, GoodnessOfFit
from .rules import BOOTSTRAP_TESTS, Design

SMALL_COUNT = 5
# Below these a test at 5% can reject 10% of true laws; see benchmarks/levels.py.
OBSERVED_COUNT = 100  # failures in a class, for the observed variance
SINGH_SIZE = 200  # units, for Singh's test with another estimator than the MLE
INSPECTED_ONCE = 100  # failures, for 'lr' where each unit has one inspection
MOST_EXPANDED = 20_000  # units in counted rows; beyond this, the default test takes them by rows
FEWEST_TIMES = 20  # distinct failure times, below which 'lr' cannot overlook ties


class SmallCountWarning(CoverageWarning):
    """There are too few values or classes for a test's chi-square law to be a good guide.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     result = ll.goodness_of_fit(ll.fit(ll.dataset("ge_example"), "weibull"))
    >>> caught[0].category.__name__
    'SmallCountWarning'
    """


def goodness_of_fit(
    fit: Fit,
    test: str = "nrr",
    classes: ArrayLike | None = None,
    *,
    replications: int = 9_999,
    seed: int = 0,
    variance: str = "expected",
) -> GoodnessOfFit:
    """Test whether the sample could have come from the fitted family.

    With k classes and s estimated parameters:

    =========== ==================== =================== ==================
    test        estimator            sample              degrees of freedom
    =========== ==================== =================== ==================
    nrr         maximum likelihood   complete            k - 1
    mcculloch   maximum likelihood   complete            s
    dn          any                  right-censored too  k - 1 - s
    singh       any                  complete            k - 1
    pearson     rejects too often    complete            k - 1 - s
    bn          maximum likelihood   right-censored too  k, or k - 1
    ks, cvm, ad any                  left-censored too   none: a bootstrap
    lr          maximum likelihood   any                 k - s or more
    =========== ==================== =================== ==================

    "Any" means one whose error shrinks as 1/sqrt(n). On a censored sample nrr runs bn, the
    Bagdonavičius-Nikulin test. There dn takes the classes of bn, and has k - s degrees of freedom.
    The chi-square tests are for large samples.

    ks, cvm and ad draw `replications` samples from the fitted law, censor them as the data were,
    and refit each, so the p-value allows for estimation. With censoring they measure the distance
    to the Kaplan-Meier curve.

    lr asks whether the likelihood gains much when the fitted hazard is given a free factor in each
    class of age. It alone takes intervals and late entry, and nrr runs it on such data, as on rows
    that count over 20,000 units. By default it has up to 7 classes, or one for each of up to 20
    shared inspections. Its classes include their upper limits, and expect 5 failures or more.

    Parameters
    ----------
    fit : Fit
        The result of `lifelaws.fit`.
    test : str
        One of the tests in the table above.
    classes : int or array_like, optional
        A count of equiprobable classes (7 if not given; for "bn", of classes that expect equally
        many failures), or the inner class limits. A class includes its lower limit.
    replications : int
        The number of resamples, for "ks", "cvm" and "ad".
    seed : int
        The seed of those resamples.
    variance : {"expected", "observed"}
        For "bn": take variances from the failures that the fit expects, or from those observed,
        which needs a far larger sample.

    Returns
    -------
    GoodnessOfFit
        The statistic and the p-value, with notes that qualify it.

    Raises
    ------
    ValueError
        If the test is not valid for this estimator or this censoring, or the classes leave it no
        degree of freedom. The message names the tests that apply.

    Warns
    -----
    SmallCountWarning
        If a class expects fewer than five failures, or the test is known to reject far too often
        with this estimator, this variance or so few classes.
    CoverageWarning
        If the p-value is 0.1 or less and most failure times are tied, as rounding can cause that.

    Examples
    --------
    >>> import lifelaws as ll
    >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
    >>> ll.goodness_of_fit(fit, "nrr", classes=5)
    Nikulin-Rao-Robson test: Y² = 4.067, p = 0.397 (4 degrees of freedom)
    """
    if not hasattr(fit, "sample") or not hasattr(fit, "distribution"):
        raise ValueError("goodness_of_fit needs a fit; make one with lifelaws.fit(data, family)")
    law = fit.distribution
    design = Design(fit.method, checked_classes(classes, law.family), variance)
    laws = FittedLaws(law.family, np.array(list(law.params.values()))[:, None], fit.fixed)
    if _by_rows(fit, test, variance):
        result = _likelihood_ratio(fit, laws, None if classes is None else design.classes)
    else:
        batch = as_batch(unit_by_unit(fit.rows, f"test {test!r}"))
        test = design.checked_test(test, batch)
        if test not in BOOTSTRAP_TESTS:
            result = _chi_square(fit, test, laws, batch, design)
        elif classes is not None:
            raise ValueError(f"test {test!r} does not group the data; leave out classes")
        else:
            result = _bootstrap(fit, test, laws, batch, replications, seed)
    # Class limits of the user's own can follow the rounding.
    if np.ndim(design.classes) or not _tied_times(fit.rows):
        return result
    note = "Most failure times are tied, so rounding alone may reject the law."
    if result.pvalue <= 0.1:
        warnings.warn(note, CoverageWarning, stacklevel=2)
    return replace(result, notes=(*result.notes, note))


def _by_rows(fit: Fit, test: object, variance: str) -> bool:
    """Whether "lr" is the test to run."""
    field = only_by_rows(fit.rows)
    if not isinstance(test, str) or test not in TESTS:
        if field:
            raise ValueError(f"unknown test {test!r}; these data take the test 'lr'")
        return False
    if field and test not in ("lr", "nrr"):
        raise ValueError(f"test {test!r} cannot take intervals or late entry; use 'lr'")
    if (field or test == "lr") and variance != "expected":
        raise ValueError("variance is an option of the test 'bn', not of 'lr'")
    many = not fit.rows.plain and fit.n > MOST_EXPANDED and variance == "expected"
    regular = many and fit.method == "mle" and not support_moves(fit)
    return test == "lr" or field or (test == "nrr" and regular)


def _tied_times(sample: Sample) -> int:
    """The number of distinct exact failure times, if most are tied; otherwise 0."""
    exact = sample.lower == sample.upper
    distinct = len(np.unique(sample.values[exact]))
    return distinct if distinct < 0.5 * sample.counts[exact].sum() else 0


def _likelihood_ratio(fit: Fit, laws: FittedLaws, classes: int | Array | None) -> GoodnessOfFit:
    others = "no other takes these data" if only_by_rows(fit.rows) else "use 'ad'"
    if fit.method != "mle":
        raise ValueError(f"test 'lr' needs a fit by maximum likelihood, not {fit.method}; {others}")
    if support_moves(fit):
        raise ValueError(
            f"test 'lr' is not valid where an end of the support is estimated; {others}"
        )
    if 0 < (distinct := _tied_times(fit.rows)) < FEWEST_TIMES:
        raise ValueError(
            f"the exact failures share only {distinct} time{'s' * (distinct > 1)}, which would "
            "reject any law; if they were found at inspections or rounded, give them as intervals"
        )
    result = hazard_ratio_test(laws, distinct_rows(fit.rows), classes)
    assert result.expected is not None
    sample, notes = fit.rows, []
    if (least := result.expected.min()) < SMALL_COUNT * (1 - 1e-9):
        notes.append(f"A class expects only {least:.3g} failures, so the p-value is rough.")
    unbounded = ~sample.censored & (sample.lower < sample.upper) & (sample.lower <= sample.entry)
    if 0.9 * sample.failure_count < sample.counts[unbounded].sum() < INSPECTED_ONCE:
        notes.append(
            f"With under {INSPECTED_ONCE} failures, nearly all found at a first inspection, this "
            "test can reject a true law twice as often as it states."
        )
    for note in notes:
        warnings.warn(note, SmallCountWarning, stacklevel=3)
    return replace(result, notes=tuple(notes))


def _bootstrap(
    fit: Fit, test: str, laws: FittedLaws, batch: Batch, replications: int, seed: int
) -> GoodnessOfFit:
    blocks = []
    with np.errstate(all="ignore"):
        statistic = float(distance(test, laws, batch)[0])
        for drawn, estimates in resamples(fit, replications, seed):
            refits = FittedLaws(*fitted_law(fit.family, estimates), fit.fixed)
            blocks.append(distance(test, refits, drawn)[estimates.status != FAILED])
    null = np.concatenate(blocks)
    null, replications = null[~np.isnan(null)], int(replications)
    if np.isnan(statistic):
        raise ValueError(f"the cdf of {fit.distribution} is not a number at some of the data")
    if not null.size:
        raise ValueError(f"none of the {replications:,} resamples could be refitted")
    failed, notes = replications - len(null), []
    if failed:
        notes.append(
            f"{failed:,} of the resamples had no estimate. The p-value compares the data with "
            f"the other {len(null):,}, which, like the data, have one."
        )
    if np.isinf(statistic):
        notes.append(
            "Some values are impossible under the fitted law, so the distance is infinite."
        )
    # A resample that ties with the data counts against rejection, whatever the rounding.
    reached = int(np.sum(null >= statistic * (1 - 1e-7)))
    pvalue = (1 + reached) / (1 + len(null))
    return GoodnessOfFit(test, statistic, None, pvalue, tuple(notes), replications, failed, null)


def _chi_square(
    fit: Fit, test: str, laws: FittedLaws, batch: Batch, design: Design
) -> GoodnessOfFit:
    at_boundary = np.array([fit.status == "boundary"])
    with np.errstate(all="ignore"):
        grouping, parts = design.grouped(laws, batch, [test], at_boundary)
    observed, expected = grouping.observed[:, 0], grouping.expected[:, 0]
    statistic, df = float(parts.statistics[test][0]), int(parts.df[test][0])
    by_observed = design.variance == "observed"
    if (empty := np.flatnonzero(~((observed if by_observed else expected) > 0))).size:
        why = "holds no failure" if by_observed else "expects no failure under the fit"
        raise ValueError(f"class {empty[0] + 1} {why}; merge it with a neighbour")
    if not np.isfinite(statistic):
        raise ValueError(f"the derivatives of {fit.distribution} are not finite; use test 'ad'")
    if df < 1 and test == "mcculloch":
        raise ValueError(
            "these classes keep all the information (I - J is zero) or none of it, so test "
            "'mcculloch' has no degree of freedom; use 'nrr'"
        )
    if df < 1:
        raise ValueError(
            f"{len(observed)} classes leave test {test!r} no degree of freedom after estimating "
            f"{len(laws.names)} parameters; use at least {len(observed) + 1 - df} classes"
        )
    notes = _notes(fit, laws, test, parts)
    for caution, severe in _cautions(fit, test, by_observed, grouping, parts):
        notes.append(caution)
        if severe:
            warnings.warn(caution, SmallCountWarning, stacklevel=3)
    b, z = grouping.slopes[:, :, 0].T, grouping.residuals[:, 0]
    return GoodnessOfFit(
        test,
        statistic,
        df,
        float(parts.pvalues(test)[0]),
        tuple(notes),
        parameters=laws.names,
        limits=grouping.limits[:, 0],
        observed=observed,
        expected=expected,
        Z=z,
        B=b,
        I=b.T @ b + grouping.lost[:, :, 0],
        J=b.T @ b,
        L=np.sqrt(fit.n) * b.T @ z,
        W=grouping.score[:, 0],
    )


def _notes(fit: Fit, laws: FittedLaws, test: str, parts: Decomposition) -> list[str]:
    """How the test allowed for what is irregular in this fit."""
    with np.errstate(all="ignore"):
        known = laws.sharp_thresholds()[:, 0] & (fit.method == "mle")
    notes = [
        f"The estimate of {name} converges so fast that it counts as known."
        for name in np.array(laws.names)[known]
    ]
    count, seen, usable = int((~known).sum()), int(parts.seen[0]), int(parts.usable[0])
    if fit.status == "boundary":
        notes.append(
            f"The fit is at a boundary, the {fit.limit} limit, so derivatives are one-sided"
            + (" and Z takes Singh's correction." if test in ("nrr", "mcculloch") else ".")
        )
    if seen < count:
        notes.append(f"J is singular, with rank {seen} of {count}; the df allow for that.")
    if usable < seen and test not in ("pearson", "dn"):
        notes.append(
            f"I - J is singular: grouping loses no information in {seen - usable} of {seen} "
            "directions, and the df fall by as many."
        )
    return notes


def _cautions(
    fit: Fit, test: str, by_observed: bool, grouping: Grouping, parts: Decomposition
) -> Iterator[tuple[str, bool]]:
    """Each reason to doubt the p-value, and whether it is severe enough for a warning."""
    if test == "singh" and fit.method != "mle":
        yield (
            "Where the estimator is much less precise than maximum likelihood, this test rejects "
            "too often until the sample is very large. Test 'dn' is safer.",
            fit.n < SINGH_SIZE or fit.method in ("moments", "percentile"),
        )
    if test == "dn" and fit.method == "percentile":
        yield (
            "The percentile estimator can be so imprecise that this test rejects too often, even "
            "in large samples. Test 'ad' is safer.",
            True,
        )
    weak = fit.family.weakly_identified
    if test == "bn" and weak and not set(weak) & set(fit.fixed):
        yield (
            f"The data can hardly tell {' from '.join(weak)}, and then this test can reject too "
            "often even in large samples. Tests 'dn' and 'ad' are safer.",
            False,
        )
    if test == "pearson":
        most = chdtrc(grouping.dimensions, parts.statistics[test][0])
        bound = f" The right one is at most {most:.3g}." if fit.method == "mle" else ""
        yield (
            "This p-value is too small, since the fit used the ungrouped data."
            f"{bound} Test 'dn' corrects it.",
            parts.df[test][0] < parts.seen[0] or fit.method != "mle",
        )
    if (least := grouping.expected.min()) < SMALL_COUNT * (1 - 1e-9):
        yield (
            f"A class expects only {least:.3g} failures, fewer than {SMALL_COUNT}, so the "
            "p-value is rough; use fewer classes, or test 'ad'.",
            True,
        )
    if by_observed:
        yield (
            "With the observed variance this test rejects too often until each class expects "
            f"{OBSERVED_COUNT} failures. The expected variance is safer.",
            least < OBSERVED_COUNT * (1 - 1e-9),
        )
