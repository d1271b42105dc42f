"""Which test is valid for which fit."""

from dataclasses import dataclass

import numpy as np

from .._base import Array
from .._base.limits import one_of
from ..inference.intervals import support_moves
from ..inference.results import Fit
from ..lifedata.batch import Batch
from ..lifedata.samples import Sample, only_by_rows
from .chi_square import Decomposition, decompose
from .classes import Grouping, group_by_probability
from .fitted import FittedLaws
from .hazard_classes import VARIANCES, group_by_hazard
from .outcome import TESTS

BOOTSTRAP_TESTS = ("ks", "cvm", "ad")
MLE_TESTS = ("nrr", "mcculloch", "bn")
MOST_EXPANDED = 20_000  # units in counted rows; beyond this, the default test takes them by rows
FEWEST_TIMES = 20  # distinct failure times, below which 'lr' cannot overlook ties


@dataclass(frozen=True)
class Design:
    """How the samples were fitted, and how a chi-square test is to group and weigh them."""

    method: str
    classes: int | Array
    variance: str

    def checked_test(self, test: object, batch: Batch) -> str:
        """The test to run, or an error that names those that apply. Censoring makes nrr bn."""
        if not isinstance(test, str) or test not in TESTS:
            raise ValueError(f"unknown test {test!r}; choose from {', '.join(TESTS)}")
        if test == "lr":
            raise ValueError("test 'lr' takes one fit at a time; use goodness_of_fit")
        chosen = "bn" if test == "nrr" and not batch.complete else test
        if one_of(self.variance, "variance", VARIANCES) == "observed" and chosen != "bn":
            raise ValueError(f"variance is an option of the test 'bn', not of {test!r}")
        if chosen in BOOTSTRAP_TESTS:
            return chosen
        resampled = "'ks', 'cvm' or 'ad'"
        if batch.left:
            raise ValueError(f"test {test!r} cannot take left-censored data; use {resampled}")
        if not batch.complete and chosen not in ("bn", "dn"):
            others = f"'bn', 'dn', {resampled}" if self.method == "mle" else f"'dn', {resampled}"
            raise ValueError(
                f"test {test!r} needs a complete sample; for censored data use {others}"
            )
        if chosen in MLE_TESTS and self.method != "mle":
            others = f"'dn', 'singh', {resampled}" if batch.complete else f"'dn', {resampled}"
            raise ValueError(
                f"test {test!r} is valid only for a maximum likelihood fit, and this fit is by "
                f"{self.method!r}; use {others}, or refit with method='mle'"
            )
        return chosen

    @np.errstate(all="ignore")
    def grouped(
        self, laws: FittedLaws, batch: Batch, tests: list[str]
    ) -> tuple[Grouping, Decomposition]:
        """Group a batch for `tests`, by the hazard if it is censored or they are bn alone."""
        sharp = laws.sharp_thresholds()
        if self.method != "mle" and "singh" in tests and sharp.any():
            raise ValueError(
                f"the threshold of {laws.family.name} has infinite Fisher information here, so "
                "test 'singh' needs a maximum likelihood fit; use 'dn', 'ks', 'cvm' or 'ad'"
            )
        if tests == ["bn"] or not batch.complete:
            grouping = group_by_hazard(laws, batch, self.classes, self.variance)
        else:
            grouping = group_by_probability(laws, batch.x, self.classes)
        # The MLE of a sharp threshold converges faster than 1/sqrt(n), so it counts as known.
        return grouping, decompose(grouping, ~(sharp & (self.method == "mle")), laws.at_boundary)


def runs_by_rows(fit: Fit, test: object, variance: str) -> bool:
    """Whether "lr" is the test to run. Intervals and late entry allow no other."""
    field, known = only_by_rows(fit.rows), isinstance(test, str) and test in TESTS
    if field and not known:
        raise ValueError(f"unknown test {test!r}; these data take the test 'lr'")
    if field and test not in ("lr", "nrr"):
        raise ValueError(f"test {test!r} cannot take intervals or late entry; use 'lr'")
    if field or (known and test == "lr"):
        if variance != "expected":
            raise ValueError("variance is an option of the test 'bn', not of 'lr'")
        return True
    many = not fit.rows.plain and fit.n > MOST_EXPANDED and variance == "expected"
    return known and test == "nrr" and many and fit.method == "mle" and not support_moves(fit)


def check_likelihood_ratio(fit: Fit) -> None:
    others = "no other takes these data" if only_by_rows(fit.rows) else "use 'ad'"
    if fit.method != "mle":
        raise ValueError(f"test 'lr' needs a fit by maximum likelihood, not {fit.method}; {others}")
    if support_moves(fit):
        raise ValueError(
            f"test 'lr' is not valid where an end of the support is estimated; {others}"
        )
    if 0 < (distinct := tied_times(fit.rows)) < FEWEST_TIMES:
        raise ValueError(
            f"the exact failures share only {distinct} time{'s' * (distinct > 1)}, which would "
            "reject any law; if they were found at inspections or rounded, give them as intervals"
        )


def tied_times(sample: Sample) -> int:
    """The number of distinct exact failure times, if most are tied; otherwise 0."""
    exact = sample.lower == sample.upper
    distinct = len(np.unique(sample.values[exact]))
    return distinct if distinct < 0.5 * sample.counts[exact].sum() else 0
