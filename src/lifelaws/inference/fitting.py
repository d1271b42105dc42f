"""Fit a family to one sample, or to every row of a matrix."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike, IntArray
from .._base.alerts import BoundaryWarning, SupportWarning
from .._base.frozen import FrozenMapping
from .._base.inputs import check_plain
from .._base.limits import whole_number
from .._base.progress import block_starts
from ..estimators.engine import estimate, fitted_law
from ..estimators.estimates import BOUNDARY, FAILED, STATUSES
from ..estimators.registry import get_estimator
from ..families import FamilyLike, get_family
from ..families.base import limits_reached
from ..families.distributions import Distribution
from ..lifedata.batch import BLOCK_VALUES, Batch
from ..lifedata.rows import likelihood_batch
from ..lifedata.samples import SampleLike, as_given, as_sample, unit_by_unit
from .existence import check_sample
from .results import Fit
from .support import (
    can_rule_out,
    outside_support,
    sample_loglik,
    warn_of_outside,
    why_impossible,
)


def fit(
    data: SampleLike,
    family: FamilyLike,
    method: str = "mle",
    censored: ArrayLike | None = None,
    fixed: Mapping[str, float] | None = None,
    **options: Any,
) -> Fit:
    """Fit a family of laws to one sample.

    Parameters
    ----------
    data : array_like, Sample or scipy.stats.CensoredData
        The lifetimes. A `Sample` can also hold intervals, entry ages and counts.
    family : str or Family
        The name of a law, or your own family.
    method : str
        The estimator; by default, maximum likelihood.
    censored : array_like of bool, optional
        True where a unit was still working at its time.
    fixed : mapping of str to float, optional
        Parameters to hold at known values.
    **options
        Options of the method, such as ``position`` for ``"percentile"``.

    Returns
    -------
    Fit
        The estimates, from which intervals and plots follow.

    Raises
    ------
    ValueError
        If the input is bad, or no estimate exists. The message names the cause.

    Warns
    -----
    BoundaryWarning
        If the best fit is a limit law.
    SupportWarning
        If the fitted law rules out one of the values.

    Examples
    --------
    >>> import lifelaws as ll
    >>> fit = ll.fit([152, 210, 274, 391, 460], "weibull", censored=[0, 0, 1, 0, 1])
    >>> fit.status, round(fit.params["shape"], 2)
    ('converged', 2.19)
    """
    sample, law = as_sample(data, censored), get_family(family)
    if misplaced := options.keys() & {"counts", "entry", "weights"}:
        raise ValueError(
            f"fit has no option {min(misplaced)!r}; counts and entry ages belong to the data, as "
            "in fit(Sample(values, censored, counts=..., entry=...), family)"
        )
    known = {} if fixed is None else law.checked(fixed, complete=False)
    check_sample(sample, law, known)
    by_rows = sample.plain or get_estimator(law, method).field_data
    taken = sample if by_rows else unit_by_unit(sample, f"method {method!r}")
    batch = likelihood_batch(taken, law.support)
    estimates = estimate(law, batch, method, known, **options)
    if estimates.status[0] == FAILED:
        raise ValueError(f"cannot fit {law.name} by {method}: {estimates.reason}")
    params = dict(zip(law.parameters, estimates.params[:, 0].tolist(), strict=True))
    fitted, limit = None, None
    if estimates.status[0] == BOUNDARY:
        closure, values = fitted_law(law, estimates)
        fitted = Distribution(closure, dict(zip(closure.parameters, values[:, 0], strict=True)))
        limit = " and ".join(limits_reached(closure, fitted.params).values())
        message = f"the best {law.name} fit by {method} is at the boundary: the {limit} limit"
        warnings.warn(message, BoundaryWarning, stacklevel=2)
    fitted = fitted or Distribution(law, params)
    loglik = sample_loglik(fitted, sample, batch)
    if loglik == -np.inf:
        warnings.warn(why_impossible(fitted, sample), SupportWarning, stacklevel=2)
    return Fit(
        family=law,
        method=method,
        params=FrozenMapping(params),
        status=STATUSES[estimates.status[0]],
        loglik=loglik,
        distribution=fitted,
        sample=as_given(data, sample),
        fixed=FrozenMapping(known),
        options=FrozenMapping(options),
        limit=limit,
    )


def fit_many(
    matrix: ArrayLike,
    family: FamilyLike,
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Fit every row of a matrix, far faster than a loop over `fit`.

    Parameters
    ----------
    matrix : array_like
        Complete samples of one size, one in each row.
    family : str or Family
        The name of a law, or your own family.
    method : str
        The estimator; by default, maximum likelihood.
    fixed : mapping of str to float, optional
        Parameters to hold at known values.
    **options
        Options of the method, such as ``position`` for ``"percentile"``.

    Returns
    -------
    pandas.DataFrame
        A row for each sample, with a column for each parameter, and ``status``. A row with bad
        values or no estimate is "failed" and holds NaNs; `fit` gives its cause. Where an end of
        the support is estimated, by a method other than "mle" or "mps", the column
        ``outside_support`` is true for a fit that rules out a value of its sample.

    Raises
    ------
    ValueError
        If the matrix does not hold numbers in rows of one length.

    Warns
    -----
    SupportWarning
        If some fitted laws rule out a value of their own sample.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.fit_many([[1, 2, 6], [2, 4, 12]], "exponential")
       scale     status
    0    3.0  converged
    1    6.0  converged
    """
    law = get_family(family)
    known = law.checked({} if fixed is None else fixed, complete=False)
    rows = checked_matrix(matrix)
    height = max(1, BLOCK_VALUES // rows.shape[1])
    blocks, outside = [], []
    for first in block_starts(len(rows), height, "fits"):
        batch = Batch.of_rows(np.sort(rows[first : first + height], axis=1))
        blocks.append(estimate(law, batch, method, known, **options))
        if can_rule_out(law, method):
            outside.append(outside_support(law, batch, blocks[-1]))
    params = np.concatenate([block.params for block in blocks], axis=1)
    index = matrix.index if isinstance(matrix, pd.DataFrame) else None
    frame = pd.DataFrame(params.T, columns=list(law.parameters), index=index)
    frame["status"] = status_names(np.concatenate([block.status for block in blocks]))
    if outside:
        frame["outside_support"] = np.concatenate(outside)
        warn_of_outside({method: frame["outside_support"].sum()}, len(frame))
    return frame


def status_names(codes: IntArray) -> pd.api.extensions.ExtensionArray:
    return pd.array(STATUSES, dtype="str").take(codes)


def checked_matrix(matrix: ArrayLike) -> Array:
    items = matrix if isinstance(matrix, list | tuple) else [matrix]
    if any(hasattr(item, "num_censored") for item in items):
        raise ValueError("a matrix cannot hold SciPy's CensoredData; give each to lifelaws.fit")
    try:
        check_plain(matrix, "its values")
        rows: Array = np.ma.filled(np.ma.asarray(matrix, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the matrix must hold numbers, in rows of one length: {error}") from None
    if rows.ndim != 2 or rows.size == 0:
        raise ValueError(
            f"the matrix must have one sample in each row, but its shape is {rows.shape}"
        )
    whole_number(rows.shape[1], "the sample size", 1)
    return np.asarray(rows)
