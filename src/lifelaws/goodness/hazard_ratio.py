"""A likelihood-ratio test of fit for any data: intervals, late entry and counts too.

The fitted hazard is multiplied by a free factor in each of a few classes of age. If the law is
right, the factors gain little likelihood. That is an ordinary test between nested models, so it
needs no knowledge of when units would have been inspected, and its cost follows the rows. Where all
units share their inspections and each has a class, it is the usual G² test of a table of counts.

Both models may also move ln(hazard) along its slopes in the estimated parameters. To first order
that refits them, even at a boundary.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import chdtrc

from .._base import Array, IntArray
from ..lifedata.rows import Rows
from ..lifedata.spans import spanning, sums_over
from .classes import DEFAULT_CLASSES
from .fitted import FittedLaws
from .outcome import GoodnessOfFit

FEW_AGES = 20  # with no more ages than this, each ends a class of its own
LEAST_EXPECTED = 5  # failures in a class; one that expects fewer joins its neighbour
FAILURES_PER_CLASS = 15  # where the classes are ours to choose


@dataclass(frozen=True)
class _Cells:
    """The stretches between neighbouring ages, with the fitted hazard summed over each."""

    ends: Array
    hazards: Array
    slopes: Array  # of ln(hazard): a row for each cell, and a column for each parameter
    outliving: Array  # the units known to have survived each cell
    entered: IntArray  # for each row of the data, the cell in which it entered,
    survived: IntArray  # and the first cell that it is not known to have survived
    first: IntArray  # `found` units failed in the cells from `first` up to `last`
    last: IntArray
    found: Array
    exact: Array  # the failures at the very end of each cell
    exact_slopes: Array  # those at each end where some failed

    def failures(self) -> tuple[Array, Array]:
        """For each cell: the failures seen, shared out by the fit, and those that it expects."""
        before = np.append(0, np.cumsum(self.hazards))
        survival = np.exp(-np.minimum(before, 600))
        rises = np.maximum(sums_over(self.first, self.last, self.hazards), 1e-300)
        density = self.found / survival[self.first] / -np.expm1(-rises)
        shared, unspent = (
            spanning(self.first, self.last, weights, len(self.ends))
            for weights in (density, density * survival[self.last])
        )
        shared = np.maximum(shared * survival[:-1] * -np.expm1(-self.hazards), 0)
        expected = shared + (self.outliving - unspent) * self.hazards
        return shared + self.exact, np.maximum(expected, 0)


@np.errstate(all="ignore")
def hazard_ratio_test(laws: FittedLaws, rows: Rows, classes: int | Array | None) -> GoodnessOfFit:
    """Test one maximum likelihood fit. A class includes its upper limit."""
    given = classes if isinstance(classes, np.ndarray) else np.empty(0)
    cells = _cells(laws, rows, given)
    seen, expected = cells.failures()
    limits = given if given.size else _limits(cells.ends, expected, classes)
    member = np.searchsorted(limits, cells.ends)
    factors = np.eye(len(limits) + 1)[member]
    wide = np.hstack([cells.slopes, factors])
    wide_exact = np.hstack([cells.exact_slopes, factors[cells.exact > 0]])
    gain, rank = _best_gain(cells, wide, wide_exact, expected + seen)
    refit, used = _best_gain(cells, cells.slopes, cells.exact_slopes, expected + seen)
    if rank <= used or not limits.size:
        raise ValueError(
            f"there are too few failures or inspections: they fill only {len(limits) + 1} "
            f"class{'es' * bool(len(limits))} of age with {LEAST_EXPECTED} failures or more, which "
            "the fitted law can match exactly"
        )
    statistic = max(2 * (gain - refit), 0.0)
    return GoodnessOfFit(
        "lr",
        statistic,
        rank - used,
        float(chdtrc(rank - used, statistic)),
        parameters=laws.names,
        limits=limits,
        observed=np.rint(seen @ factors).astype(int),
        expected=expected @ factors,
    )


def _cells(laws: FittedLaws, rows: Rows, limits: Array) -> _Cells:
    family, counts = laws.family, rows.counts.astype(float)
    start, end = family.support
    entry = np.maximum(np.where(rows.entry > 0, rows.entry, start), start)
    lower, failed = np.maximum(rows.lower, entry), rows.upper < end
    exact = rows.lower == rows.upper
    ages = np.unique(np.concatenate([entry, lower, rows.upper[failed]]))
    if exact.any():  # a density feels the hazard within a cell, so none may be wide
        reach = laws.at(family.cdf, ages[-1:, None])
        fine = laws.at(family.ppf, reach * np.linspace(0.005, 0.995, 100)[:, None])
        limits = np.append(limits, fine)
    ages = np.union1d(ages, limits[(limits > ages[0]) & (limits < ages[-1])])
    column, inside = ages[:, None], ages > start
    total = np.where(inside, np.fmin(-laws.at(family.logsf, column)[:, 0], 1e4), 0)
    hazards = np.maximum(np.diff(total), 0)
    moves = np.diff(-laws.slopes(family.logsf, column)[:, :, 0] * inside).T
    at_ends = laws.slopes(family.log_hazard, column[1:])[:, :, 0].T
    narrow = hazards <= 1e-4 * total[1:]  # there a difference would be mostly rounding
    entered, survived, last = (np.searchsorted(ages, at) for at in (entry, lower, rows.upper))
    at_end = np.bincount(last[exact] - 1, counts[exact], len(hazards)).astype(float)
    found = failed & ~exact
    return _Cells(
        ends=ages[1:],
        hazards=hazards,
        slopes=np.where(narrow[:, None], at_ends, moves / hazards[:, None]),
        outliving=spanning(entered, survived, counts, len(hazards)),
        entered=entered,
        survived=survived,
        first=survived[found],
        last=last[found],
        found=counts[found],
        exact=at_end,
        exact_slopes=at_ends[at_end > 0],
    )


def _limits(ends: Array, expected: Array, classes: int | Array | None) -> Array:
    """Inner limits, among the ages, for classes that expect about equally many failures."""
    so_far = np.cumsum(expected)
    cuts = np.arange(len(ends))
    if classes is not None or len(ends) > FEW_AGES:
        usual = np.clip(so_far[-1] // FAILURES_PER_CLASS, 2, DEFAULT_CLASSES)
        count = int(usual if classes is None else classes)
        cuts = np.unique(np.searchsorted(so_far, so_far[-1] * np.arange(1, count) / count))
    kept, before = [], 0.0
    for cut in cuts:
        if min(so_far[cut] - before, so_far[-1] - so_far[cut]) >= LEAST_EXPECTED:
            kept.append(ends[cut])
            before = so_far[cut]
    return np.array(kept)


def _best_gain(cells: _Cells, moves: Array, at_exact: Array, weights: Array) -> tuple[float, int]:
    """The most log-likelihood to be gained by moving ln(hazard) along the columns of `moves`.

    Also the number of directions among them that the data can tell apart.
    """
    if not moves.shape[1]:
        return 0.0, 0
    size = np.sqrt(weights @ moves**2) + 1e-300
    spreads, axes = np.linalg.eigh((moves / size).T * weights @ (moves / size))
    kept = spreads > 1e-10
    basis = axes[:, kept] / np.sqrt(spreads[kept]) / size[:, None]  # a unit is about one error
    moves, at_exact = moves @ basis, at_exact @ basis
    pull = cells.exact[cells.exact > 0] @ at_exact
    fitted = np.log(-np.expm1(-sums_over(cells.first, cells.last, cells.hazards).clip(1e-300)))

    def loss(step: Array) -> tuple[float, Array]:
        hazards = cells.hazards * np.exp(np.minimum(moves @ step, 15))
        rises = sums_over(cells.first, cells.last, hazards).clip(1e-300, 600)
        gain = cells.found @ (np.log(-np.expm1(-rises)) - fitted) + pull @ step
        wanted = spanning(cells.first, cells.last, cells.found / np.expm1(rises), len(hazards))
        slope = pull + ((wanted - cells.outliving) * hazards) @ moves
        return cells.outliving @ (hazards - cells.hazards) - gain, -slope

    best = minimize(loss, np.zeros(basis.shape[1]), jac=True, method="BFGS", tol=1e-4)
    first, last = np.append(cells.entered, cells.first), np.append(cells.survived, cells.last)
    spans = sums_over(first, last, cells.hazards)
    felt = sums_over(first, last, cells.hazards[:, None] * moves)[spans > 0]
    felt = np.vstack([felt / spans[spans > 0, None], at_exact])
    felt /= np.linalg.norm(felt, axis=1, keepdims=True) + 1e-300
    return -float(best.fun), int(np.linalg.matrix_rank(felt, 1e-6 * np.sqrt(len(felt))))
