"""The jackknife correction of bias, for any family and method."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike, BoolArray
from .._base.alerts import SupportWarning
from .._base.progress import block_starts
from ..estimators.engine import free_parameters
from ..estimators.estimates import Estimates
from ..families import FamilyLike, get_family
from ..families.domains import Closed
from ..inference.fitting import fit_many
from ..inference.support import can_rule_out, outside_support, warn_of_outside
from ..lifedata.batch import BLOCK_VALUES, Batch


def fit_jackknife(
    matrix: ArrayLike,
    family: FamilyLike,
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    *,
    log: bool = False,
    **options: Any,
) -> pd.DataFrame:
    """As `fit_many`, with each estimate corrected for the 1/n term of its bias.

    The result is n times the estimate, less n - 1 times the mean of the n estimates that leave one
    value out.

    Parameters
    ----------
    matrix : array_like
        Complete samples of one size, one in each row. Give a single sample as ``[values]``.
    family : str or Family
        The name of a law, or your own family.
    method : str
        The estimator; by default, maximum likelihood.
    fixed : mapping of str to float, optional
        Parameters to hold at known values.
    log : bool
        Whether to correct positive parameters as logarithms, so that they stay positive.
    **options
        Options of the method, such as ``position`` for ``"percentile"``.

    Returns
    -------
    pandas.DataFrame
        A column for each parameter, and ``status``. A row is "failed", and holds NaNs, unless all
        its n + 1 fits converged. It is "out_of_range" where a corrected value, which is kept, is
        one that the parameter cannot take. Where an end of the support is estimated,
        ``outside_support`` is true, with a warning, for a corrected law that rules out a value.

    Raises
    ------
    ValueError
        If a sample has no more values than there are parameters to estimate.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.fit_jackknife([[1, 2, 6]], "normal").round(2)
        mu  sigma     status
    0  3.0   3.15  converged
    """
    law = get_family(family)

    def quiet_fits(samples: ArrayLike) -> pd.DataFrame:
        with warnings.catch_warnings(action="ignore", category=SupportWarning):
            return fit_many(samples, law, method, fixed, **options)

    fits = quiet_fits(matrix)
    rows, free = np.asarray(matrix, dtype=float), free_parameters(law, fixed or {})
    n = rows.shape[1]
    if n <= len(free):
        raise ValueError(
            f"the jackknife leaves a value out, so it needs more values ({n}) "
            f"than parameters to estimate ({len(free)})"
        )
    logged = np.array([log and law.parameters[name] == "positive" for name in free])

    def on_scale(frame: pd.DataFrame) -> Array:
        converged = (frame.status == "converged").to_numpy()[:, None]
        values = np.where(converged, frame[free].to_numpy(), np.nan)
        return np.log(values, out=values, where=logged)

    totals, kept = np.zeros((len(rows), len(free))), np.arange(n - 1)
    height = max(1, BLOCK_VALUES // n)
    with np.errstate(over="ignore", invalid="ignore"):
        for first in block_starts(rows.size, height, "jackknife"):
            row, left_out = np.divmod(np.arange(first, min(first + height, rows.size)), n)
            reduced = rows[row[:, None], kept + (kept >= left_out[:, None])]
            np.add.at(totals, row, on_scale(quiet_fits(reduced)))
        corrected = n * on_scale(fits) - (n - 1) * (totals / n)
        np.exp(corrected, out=corrected, where=logged)

    fits[free] = corrected
    fits["status"] = "converged"
    for name in free:
        fits.loc[_out_of_range(fits[name], law.parameters[name]), "status"] = "out_of_range"
    failed = ~np.isfinite(corrected).all(axis=1)
    fits.loc[failed, list(law.parameters)] = np.nan
    fits.loc[failed, "status"] = "failed"
    if can_rule_out(law, "jackknife"):
        final = Estimates.of(*fits[list(law.parameters)].to_numpy().T)
        fits["outside_support"] = outside_support(law, Batch.of_rows(np.sort(rows, axis=1)), final)
        warn_of_outside({"the jackknife": fits["outside_support"].sum()}, len(fits))
    return fits


def _out_of_range(values: pd.Series, domain: str | Closed) -> BoolArray:
    if isinstance(domain, Closed):
        return ~values.between(domain.lower, domain.upper).to_numpy()
    return (values.to_numpy() <= 0) & (domain == "positive")
