"""Run an estimator over a batch, setting aside the samples that can have no estimate."""

import numpy as np

from .._base import Array, BoolArray, Values
from ..families import Family
from ..lifedata.batch import BLOCK_VALUES, Batch, keep_freed_memory
from .estimates import CONVERGED, FAILED, Estimates, Fixed
from .registry import get_estimator

_ROUNDING = 4 * np.finfo(float).eps


def free_parameters(family: Family, fixed: Fixed) -> list[str]:
    free = [name for name in family.parameters if name not in fixed]
    if not free:
        raise ValueError(f"every parameter of {family.name} is fixed, so there is nothing to fit")
    return free


def estimate(
    family: Family, batch: Batch, method: str, fixed: Fixed, **options: object
) -> Estimates:
    """An estimate and a status for every sample. A sample that failed has only NaNs."""
    chosen = get_estimator(family, method)
    assert batch.plain or chosen.field_data
    chosen.check(batch.complete, options)
    usable = _usable(family, batch, len(free_parameters(family, fixed))).nonzero()[0]
    keep_freed_memory()
    result, width = Estimates.failed(family, batch.size), max(1, BLOCK_VALUES // len(batch.x))
    for first in range(0, len(usable), width):
        columns = usable[first : first + width]
        with np.errstate(all="ignore"):
            result.put(columns, chosen.function(family, batch.take(columns), fixed, **options))
    floors = [[0.0 if domain == "positive" else -np.inf] for domain in family.parameters.values()]
    valid = (result.params > floors) & (result.params < np.inf)
    if not valid.all():
        for row, name in zip(valid, family.parameters, strict=True):
            if (lost := ~row & (result.status == CONVERGED)).any():
                result.status[lost] = FAILED
                if result.closure_params is not None:
                    result.reason = f"{name} lies beyond floating-point numbers; rescale the data"
    if (failed := (result.status == FAILED).nonzero()[0]).size:
        result.params[:, failed] = np.nan
        if result.closure_params is not None:
            result.closure_params[:, failed] = np.nan
    return result


def fitted_law(family: Family, estimates: Estimates) -> tuple[Family, Array]:
    """The family and parameters in which to evaluate fits, those at a limit law included."""
    if family.closure is not None and estimates.closure_params is not None:
        return family.closure, estimates.closure_params
    return family, estimates.params


def differ(low: Values, high: Values) -> BoolArray:
    """Whether `high` exceeds `low` by more than rounding, as 0.1 + 0.2 does not exceed 0.3."""
    with np.errstate(all="ignore"):
        return high - low > _ROUNDING * np.abs(high)


def _usable(family: Family, batch: Batch, free: int) -> BoolArray:
    """Sorting puts a NaN last, so the two ends of a sample speak for all of it."""
    lower, upper = family.support
    first = batch.first_failure()
    enough = len(batch.x) >= free if batch.complete else True
    spread = free > 1 and not batch.has_intervals  # `fit` has its own checks for intervals
    informative = differ(first, batch.x[-1]) if spread else np.isfinite(first)
    return (batch.x[0] > lower) & (batch.x[-1] < upper) & informative & enough
