"""What every estimator returns: an estimate and a status for each sample."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .._base import Array, IntArray, Values
from ..families import Family

Fixed: TypeAlias = Mapping[str, float]  # the parameters that are known, by name

STATUSES = ("converged", "boundary", "failed")
CONVERGED, BOUNDARY, FAILED = range(3)


@dataclass
class Estimates:
    """A column of `params` and a `status` for each sample."""

    params: Array
    status: IntArray
    # Why a sample that failed has no estimate, in words for the user.
    reason: str = "no estimate exists for this sample"
    # The same fits in the parameters of the family's closure, where the search ran there.
    closure_params: Array | None = None
    criterion: Array | None = None  # the least value that a search found

    @classmethod
    def of(cls, *params: Values, reason: str = reason) -> "Estimates":
        """From closed forms, with every parameter in order. A NaN marks its sample as failed."""
        stacked = np.array(np.broadcast_arrays(*params), dtype=float)
        return cls(stacked, np.where(np.isfinite(stacked).all(axis=0), CONVERGED, FAILED), reason)

    @classmethod
    def failed(cls, family: Family, count: int, reason: str = reason) -> "Estimates":
        """No estimate for any of `count` samples, until some are `put` in."""
        return cls(np.full((len(family.parameters), count), np.nan), np.full(count, FAILED), reason)

    def put(self, columns: IntArray, part: "Estimates") -> None:
        """Take the estimates of these samples, and the reason, from a fit of them alone."""
        self.params[:, columns], self.status[columns] = part.params, part.status
        self.reason = part.reason
        if part.closure_params is not None:
            if self.closure_params is None:
                self.closure_params = np.full_like(self.params, np.nan)
            self.closure_params[:, columns] = part.closure_params


def require_known(name: str, family: Family, fixed: Fixed) -> None:
    """Refuse an unbiased estimator that exists only where this parameter is known."""
    if name not in fixed:
        what = "the shape" if name == "shape" else name
        raise ValueError(
            f"the unbiased estimator of {family.name} needs {what} known: "
            f"pass fixed={{{name!r}: ...}} to a fit, or known=[{name!r}] to a study"
        )
