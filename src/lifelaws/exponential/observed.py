"""A sample reduced to the statistics on which exact inference rests."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._base import Array
from ..estimators.engine import differ
from ..families.domains import checked_value
from ..inference.pivots import failures_and_risks, normalised_spacings
from ..lifedata.samples import SampleLike, as_sample, unit_by_unit
from .order_statistics import OrderStatistics, checked_model
from .quantile_pivot import FirstFailure


@dataclass(frozen=True, eq=False)
class Observed:
    """Consecutive ordered values, after `left` unseen ones, with the number at risk at each."""

    values: Array
    at_risk: Array
    left: int
    loc: float | None

    @property
    def spacings(self) -> int:
        """How many spacings are seen: the first is not, unless the location is known."""
        return len(self.values) - (self.loc is None)

    @property
    def first_failure(self) -> FirstFailure:
        """The law of the first value's distance from a quantile, over `total`."""
        return FirstFailure(float(self.at_risk[0]), self.left, self.spacings)

    @cached_property
    def total(self) -> float:
        """The total time on test since the known location, or else since the first value."""
        origin = self.values[0] if self.loc is None else self.loc
        return float(normalised_spacings(self.values, self.at_risk, origin).sum())


def observe(
    data: SampleLike, model: OrderStatistics | None, loc: float | None, *, gaps_only: bool = False
) -> Observed:
    """Check that exact inference applies. `gaps_only` says that the location plays no part."""
    sample = unit_by_unit(as_sample(data), "exact inference for the exponential law")
    if loc is not None and sample.left:
        raise ValueError(
            "with early failures unseen, a known location gives no exact pivot; leave out `loc`"
        )
    if model is None:
        values, at_risk = failures_and_risks(sample)
    else:
        values, at_risk = sample.values, checked_model(model).at_risk[sample.left :]
        if sample.censored.any() or sample.removed.any():
            raise ValueError("these data carry their own censoring; leave out `model`")
        if sample.left and not gaps_only:
            raise ValueError("with `model`, this method needs the values from the first rank on")
        if len(values) > len(at_risk):
            raise ValueError(f"the data reach rank {sample.n}, but the model ends at {len(model)}")
        if (np.diff(values) < 0).any():
            raise ValueError("with `model`, the values must be in increasing order")
    if loc is not None and checked_value("loc", loc, "real") > values[0]:
        raise ValueError(f"loc is {loc:g}, above the first failure ({values[0]:g})")
    seen = Observed(values, at_risk[: len(values)], sample.left, loc)
    if seen.spacings == 0:
        raise ValueError("one failure cannot give both a location and a scale; pass a known `loc`")
    with np.errstate(all="ignore"):
        if not differ(values[0] if loc is None else loc, values[-1]):
            raise ValueError(
                f"all failure times are equal ({values[0]:g}), so the scale cannot be estimated"
            )
        if not np.isfinite(seen.total):
            raise ValueError("the total time on test overflows; rescale the data")
    return seen
