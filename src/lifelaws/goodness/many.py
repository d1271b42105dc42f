"""Test every row of a matrix, for studies of level and power."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike, BoolArray
from .._base.inputs import check_aligned
from .._base.progress import block_starts
from ..estimators.engine import estimate, fitted_law
from ..estimators.estimates import BOUNDARY, FAILED
from ..families import FamilyLike, get_family
from ..inference.fitting import checked_matrix, status_names
from ..lifedata.batch import BLOCK_VALUES, CHUNK_VALUES, Batch
from .chi_square import Decomposition
from .classes import checked_classes
from .distances import distance
from .fitted import FittedLaws
from .rules import BOOTSTRAP_TESTS, Design

FIELDS = ("statistic", "df", "pvalue")


def goodness_of_fit_many(
    matrix: ArrayLike,
    family: FamilyLike,
    tests: str | Sequence[str] = "nrr",
    method: str = "mle",
    classes: ArrayLike | None = None,
    *,
    censored: ArrayLike | None = None,
    fixed: Mapping[str, float] | None = None,
    variance: str = "expected",
    **options: Any,
) -> pd.DataFrame:
    """Fit each row of a matrix and test the fit, as `goodness_of_fit` would.

    It serves studies of level and power, so a sample that is too small for a test does not warn.

    Parameters
    ----------
    matrix : array_like
        One sample in each row.
    family : str or Family
        The law to fit.
    tests : str or sequence of str
        Tests of `goodness_of_fit`. "ks", "cvm" and "ad" give their statistic alone: compare it with
        simulated ones.
    method : str
        The estimator, as in `lifelaws.fit`.
    classes : int or array_like, optional
        A count of equiprobable classes (7 if not given; for "bn", of classes that expect equally
        many failures), or the inner class limits. A class includes its lower limit.
    censored : array_like of bool, optional
        A matrix like `matrix`, true where the unit was still working.
    fixed : mapping, optional
        The values of parameters that are known.
    variance : {"expected", "observed"}
        For "bn": take variances from the failures that the fit expects, or from those observed,
        which needs a far larger sample.
    **options
        Options of the estimator.

    Returns
    -------
    pandas.DataFrame
        ``result["statistic"]``, ``result["df"]`` and ``result["pvalue"]`` each have a column for
        every test, and ``result["status"]`` is that of the fit. A row has NaNs where its fit failed
        or its statistic does not exist.

    Raises
    ------
    ValueError
        If there is no test, or one is not valid for this estimator or this censoring.

    Examples
    --------
    >>> import lifelaws as ll
    >>> samples = ll.draw_samples("weibull", {"shape": 2, "scale": 1}, 100, 50, seed=0)
    >>> result = ll.goodness_of_fit_many(samples, "weibull", ["nrr", "dn"])
    >>> result["df"].iloc[0].to_dict()
    {'nrr': 6.0, 'dn': 4.0}
    """
    law, rows = get_family(family), checked_matrix(matrix)
    known = law.checked({} if fixed is None else fixed, complete=False)
    check_aligned(matrix=matrix, censored=censored)
    flags = _checked_flags(censored, rows.shape)
    design = Design(method, checked_classes(classes, law), variance)
    names = [tests] if isinstance(tests, str) else list(dict.fromkeys(tests))
    if not names:
        raise ValueError("tests is empty")
    chosen = [design.checked_test(name, _batch(rows, flags, slice(1))) for name in names]
    values, status = np.full((len(FIELDS), len(names), len(rows)), np.nan), np.empty(len(rows), int)
    height = max(1, BLOCK_VALUES // rows.shape[1])
    count = design.classes if isinstance(design.classes, int) else len(design.classes) + 1
    width = max(1, CHUNK_VALUES // max(rows.shape[1], 10 * count))
    for start in block_starts(len(rows), height, "tests of fit"):
        batch = _batch(rows, flags, slice(start, start + height))
        estimates = estimate(law, batch, method, known, **options)
        status[start : start + height] = estimates.status
        fitted_family, params = fitted_law(law, estimates)
        answered = np.flatnonzero(estimates.status != FAILED)
        for first in range(0, len(answered), width):
            run = answered[first : first + width]
            at_boundary = estimates.status[run] == BOUNDARY
            laws = FittedLaws(fitted_family, params[:, run], known, at_boundary)
            values[:, :, start + run] = _test(chosen, design, laws, batch.take(run))
    index = matrix.index if isinstance(matrix, pd.DataFrame) else None
    columns = pd.MultiIndex.from_product([FIELDS, names])
    frame = pd.DataFrame(values.reshape(-1, len(rows)).T, index, columns)
    frame["status", ""] = status_names(status)
    return frame


@np.errstate(all="ignore")
def _test(tests: list[str], design: Design, laws: FittedLaws, batch: Batch) -> Array:
    """FIELDS by tests by samples. Tests that share their classes share the work."""
    values = np.full((len(FIELDS), len(tests), batch.size), np.nan)
    on_counts = [test for test in tests if test not in (*BOOTSTRAP_TESTS, "bn")]
    on_hazard = ["bn"] * ("bn" in tests)
    groups = [on_counts, on_hazard] if batch.complete else [on_counts + on_hazard]
    decompositions: dict[str, Decomposition] = {}
    for group in filter(None, groups):
        decompositions |= dict.fromkeys(group, design.grouped(laws, batch, group)[1])
    for column, test in enumerate(tests):
        if test in BOOTSTRAP_TESTS:
            values[0, column] = distance(test, laws, batch)
        else:
            statistic, df, _ = fields = decompositions[test].fields(test)
            values[:, column] = np.where(np.isfinite(statistic) & (df > 0), fields, np.nan)
    return values


def _checked_flags(censored: ArrayLike | None, shape: tuple[int, ...]) -> BoolArray | None:
    """The flags as booleans, or None where no value is censored."""
    if censored is None:
        return None
    flags = np.asarray(censored)
    if flags.shape != shape or not np.isin(flags, (0, 1)).all():
        raise ValueError(f"censored must be a matrix of true and false, of shape {shape}")
    return flags.astype(bool) if flags.any() else None


def _batch(rows: Array, flags: BoolArray | None, block: slice) -> Batch:
    if flags is None:
        return Batch.of_rows(np.sort(rows[block], axis=1))
    order = np.lexsort((flags[block], rows[block]))
    stopped = np.take_along_axis(flags[block], order, axis=1).astype(float)
    return Batch.of_rows(np.take_along_axis(rows[block], order, axis=1), 1 - stopped, stopped)
