"""Maximum likelihood, for every kind of observation.

A unit contributes the probability of what was seen of it: a density for an exact failure, a tail
or an interval otherwise. One that entered late divides this by its chance of surviving to entry.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import xlogy

from .._base import Array, BoolArray, IntArray, Params, Values
from ..families import Family
from ..families.base import has_implicit_end
from ..families.numerics import Jet, quick_expm1, quick_log1p
from ..lifedata.batch import Batch, column_total
from .between import between_terms, log_between
from .causes import field_cause
from .corners import try_corners
from .estimates import FAILED, Estimates, Fixed
from .newton import Expansion
from .objective import Objective, chain_rule
from .registry import estimator
from .search import search

CERTAIN = 1e-7  # a log-likelihood of probabilities this near 0 is on its way there
LEVEL = 1e-6  # the same, for the log-likelihood of a share failed that never rises


def log_likelihood(family: Family, batch: Batch, params: Params) -> Array:
    """The log-likelihood of each sample, without the constant that counts orderings."""
    if batch.failed is None:
        total = column_total(family.logpdf(batch.x, *params))
    else:
        rows = _rows(batch.failed)
        total = _counted(batch.failed[rows], family.logpdf(batch.x[rows], *params))
    for times, above, below in _tails(batch):
        if above is not None:
            total = total + _counted(above, family.logsf(times, *params))
        if below is not None:
            total = total + _counted(below, family.logcdf(times, *params))
    for since, until, counts in _intervals(batch):
        total = total + _counted(counts, log_between(family, since, until, params))
    return total


def _rows(counts: Array) -> IntArray:
    return np.nonzero(counts if counts.shape[1] == 1 else counts.any(axis=1))[0]


def _counted(counts: Values, logs: Array) -> Array:
    return column_total(np.where(counts, counts * logs, 0))


def _tails(batch: Batch) -> Iterator[tuple[Array, Values | None, Values | None]]:
    """Times, the units that failed beyond them, and the units that failed before them."""
    if batch.withdrawn is not None and (rows := _rows(batch.withdrawn)).size:
        kept = slice(None) if 2 * len(rows) > len(batch.x) and batch.size > 1 else rows
        yield batch.x[kept], batch.withdrawn[kept], None
    if batch.left:
        yield batch.x[:1], None, batch.left
    if batch.early is not None:
        rows = _rows(batch.early)
        yield batch.x[rows], None, batch.early[rows]
    if batch.entered is not None and batch.entry is not None:
        rows = _rows(batch.entered)
        yield batch.entry[rows], -batch.entered[rows], None


def _intervals(batch: Batch) -> Iterator[tuple[Array, Array, Array]]:
    """The two ends of each interval, and the units that failed in it."""
    if batch.found is not None and batch.since is not None:
        rows = _rows(batch.found)
        yield batch.since[rows], batch.x[rows], batch.found[rows]


def tail_terms(
    jet: Jet, near: Values | None, far: Values | None, *, odds: Array | None = None
) -> tuple[Array, Array, Array]:
    """Sum near * H - far * ln(1 - exp(-H)), for H = jet.value; with the terms' derivatives in ln H.

    H is minus the log probability of one tail, so these are weighted logs of the two tails.
    `odds` is 1 / (exp(H) - 1), if the caller has it; it is overwritten.
    """
    h = jet.value
    value = slope = bend = np.zeros(())
    if near is not None:
        slope = bend = near * h
        value = column_total(slope)
    if far is not None:
        odds = 1 / quick_expm1(h) if odds is None else odds
        value = value + column_total(far * quick_log1p(odds))
        odds *= h
        pull = far * odds
        slope = slope - pull
        odds += h
        odds *= pull
        bend = odds + slope
    return value, slope, bend


class NegativeLogLikelihood(Objective):
    needs_support = True
    if_unbounded = (
        "the likelihood is unbounded as the location approaches {edge}, and has no "
        "local maximum; use method='mps', or fix the location"
    )

    def value(self, family: Family, batch: Batch, params: Params) -> Array:
        return -log_likelihood(family, batch, params) / batch.evidence()

    def has_derivatives(self, family: Family) -> bool:
        return family.likelihood_jet is not None and family.tail_jet is not None

    def derivatives(self, family: Family, batch: Batch, params: Params) -> Expansion:
        assert family.likelihood_jet and family.tail_jet
        count = len(batch.x) if batch.failed is None else batch.failed.sum(axis=0)
        weights = () if batch.failed is None else (batch.failed,)

        def total(*factors: Array) -> Values:
            return column_total(*factors, *weights) if factors else count

        parts: list[Expansion] = []
        if not batch.has_intervals or np.any(count):
            seen = family.likelihood_jet(batch.x, total, *params)
            parts.append((-seen[0], np.negative(seen[1]), np.negative(seen[2])))
        order = 1 if family.jet_tail == "upper" else -1
        for times, above, below in _tails(batch):
            jet = family.tail_jet(times, *params)
            value, slope, bend = tail_terms(jet, *(above, below)[::order])
            parts.append((value, *chain_rule(jet, slope, bend)))
        for since, until, counts in _intervals(batch):
            near, far = (family.tail_jet(end, *params) for end in (since, until)[::order])
            parts.append(between_terms(near, far, counts))
        scale = batch.evidence()
        value, gradient, hessian = (
            sum(rest, one) / scale for one, *rest in zip(*parts, strict=True)
        )
        return value, gradient, hessian


def _degenerate(batch: Batch, criterion: Array) -> BoolArray:
    """Whether each fit has the likelihood of a limit that is no law, and so is on its way there.

    One limit makes every observation certain. In the other, some units fail at once and the rest
    never do, so that the same share is found failed at every age.
    """
    assert batch.failed is not None and batch.withdrawn is not None
    reached = criterion < CERTAIN
    if batch.early is not None and batch.found is None and batch.entered is None:
        counts = np.array([batch.early.sum(axis=0), batch.withdrawn.sum(axis=0)])
        level = -xlogy(counts, counts / counts.sum(axis=0)).sum(axis=0) / batch.evidence()
        reached |= (np.abs(criterion - level) < LEVEL) & (batch.x[0] < batch.x[-1])
    return reached & ~batch.failed.any(axis=0)


@estimator("mle", censored=True, field_data=True)
def maximum_likelihood(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    estimates = search(NegativeLogLikelihood(), family, batch, fixed)
    if batch.has_intervals and estimates.criterion is not None:
        try_corners(NegativeLogLikelihood(), family, batch, fixed, estimates)
        estimates.status[_degenerate(batch, estimates.criterion)] = FAILED
    if not batch.plain and (failed := np.flatnonzero(estimates.status == FAILED)).size:
        estimates.reason = field_cause(batch.take(failed[:1]), estimates.reason)
    if has_implicit_end(family):
        estimates.reason += ". Where an end of the support is estimated, the likelihood can be "
        estimates.reason += "unbounded; try method='mps'" if batch.plain else "unbounded"
    return estimates
