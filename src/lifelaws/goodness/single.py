"""Test one fit."""

import warnings
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from .._base import ArrayLike
from .._base.alerts import CoverageWarning, SmallCountWarning
from ..estimators.engine import fitted_law
from ..estimators.estimates import FAILED
from ..inference.resampling import resamples
from ..inference.results import Fit
from ..lifedata.batch import Batch
from ..lifedata.rows import as_batch, distinct_rows
from ..lifedata.samples import unit_by_unit
from .classes import checked_classes
from .distances import distance
from .fitted import FittedLaws
from .hazard_ratio import hazard_ratio_test
from .notes import ROUNDING, Note, bootstrap_notes, chi_square_notes, likelihood_ratio_notes
from .outcome import GoodnessOfFit
from .rules import BOOTSTRAP_TESTS, Design, check_likelihood_ratio, runs_by_rows, tied_times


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
    params = np.array(list(law.params.values()))[:, None]
    laws = FittedLaws(law.family, params, fit.fixed, fit.status == "boundary")
    notes: Iterable[Note]
    if runs_by_rows(fit, test, variance):
        check_likelihood_ratio(fit)
        asked = None if classes is None else design.classes
        result = hazard_ratio_test(laws, distinct_rows(fit.rows), asked)
        notes = likelihood_ratio_notes(fit.rows, result)
    else:
        batch = as_batch(unit_by_unit(fit.rows, f"test {test!r}"))
        test = design.checked_test(test, batch)
        if test not in BOOTSTRAP_TESTS:
            result, notes = _chi_square(fit, test, laws, batch, design)
        elif classes is not None:
            raise ValueError(f"test {test!r} does not group the data; leave out classes")
        else:
            result = _bootstrap(fit, test, laws, batch, replications, seed)
            notes = bootstrap_notes(result)
    said = []
    for note in notes:
        said.append(note.text)
        if note.severe:
            warnings.warn(note.text, SmallCountWarning, stacklevel=2)
    # Class limits of the user's own can follow the rounding.
    if isinstance(design.classes, int) and tied_times(fit.rows):
        said.append(ROUNDING)
        if result.pvalue <= 0.1:
            warnings.warn(ROUNDING, CoverageWarning, stacklevel=2)
    return replace(result, notes=tuple(said))


@np.errstate(all="ignore")
def _bootstrap(
    fit: Fit, test: str, laws: FittedLaws, batch: Batch, replications: int, seed: int
) -> GoodnessOfFit:
    statistic, blocks = float(distance(test, laws, batch)[0]), []
    for drawn, estimates in resamples(fit, replications, seed):
        refits = FittedLaws(*fitted_law(fit.family, estimates), fit.fixed)
        blocks.append(distance(test, refits, drawn)[estimates.status != FAILED])
    null = np.concatenate(blocks)
    null, replications = null[~np.isnan(null)], int(replications)
    if np.isnan(statistic):
        raise ValueError(f"the cdf of {fit.distribution} is not a number at some of the data")
    if not null.size:
        raise ValueError(f"none of the {replications:,} resamples could be refitted")
    # A resample that ties with the data counts against rejection, whatever the rounding.
    reached = int(np.sum(null >= statistic * (1 - 1e-7)))
    pvalue, failed = (1 + reached) / (1 + len(null)), replications - len(null)
    return GoodnessOfFit(test, statistic, None, pvalue, (), replications, failed, null)


def _chi_square(
    fit: Fit, test: str, laws: FittedLaws, batch: Batch, design: Design
) -> tuple[GoodnessOfFit, Iterable[Note]]:
    grouping, parts = design.grouped(laws, batch, [test])
    observed, expected = grouping.observed[:, 0], grouping.expected[:, 0]
    statistics, dfs, pvalues = parts.fields(test)
    statistic, df, pvalue = float(statistics[0]), int(dfs[0]), float(pvalues[0])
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
    b, z = grouping.slopes[:, :, 0].T, grouping.residuals[:, 0]
    result = GoodnessOfFit(
        test,
        statistic,
        df,
        pvalue,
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
    return result, chi_square_notes(fit, result, by_observed, grouping, parts)
