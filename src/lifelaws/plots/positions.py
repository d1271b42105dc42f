"""Where a sample's failures stand on a plot: a time, and the share failed by then."""

import numpy as np

from .._base import Array
from ..estimators.percentile import rank_positions
from ..estimators.weibull_lines import paper_positions
from ..families.distributions import Distribution
from ..lifedata.kaplan_meier import product_limit
from ..lifedata.observed import observed
from ..lifedata.rows import as_batch
from ..lifedata.samples import Sample, only_by_rows

MOST_EXPANDED = 10_000  # units in counted rows that get a point each


def failure_points(
    sample: Sample, position: str, law: Distribution | None = None
) -> tuple[Array, Array]:
    """The failure times in order, and the share failed at each.

    The shares come from ranks adjusted for censoring, where ranks exist. If no unit was watched
    from new, `law` gives the share that failed before any was.
    """
    if only_by_rows(sample):
        rank_positions(np.ones(1), 1, position)  # refuses an unknown name
        return _from_curve(sample, law)
    if not sample.plain and sample.n > MOST_EXPANDED:
        return _from_counts(sample, position)
    batch = as_batch(sample)
    seen = slice(None) if batch.failed is None else batch.failed[:, 0] == 1
    return batch.x[seen, 0], paper_positions(batch, position)[seen, 0]


def _from_counts(sample: Sample, position: str) -> tuple[Array, Array]:
    """One point for each time, at the middle one of Johnson's ranks for the units failing then."""
    table = product_limit(sample, 0.95)
    at_risk, failed = table["at_risk"].to_numpy(), table["failed"].to_numpy()
    before = np.cumprod(np.append(1, 1 - failed / (at_risk + 1)))[:-1]
    ranks = (sample.n + 1) * (1 - before * (1 - (failed + 1) / 2 / (at_risk + 1)))
    return table.index.to_numpy(), rank_positions(ranks, sample.n, position)


def _from_curve(sample: Sample, law: Distribution | None) -> tuple[Array, Array]:
    """A jump gives its middle, and a fall within an interval gives its end."""
    curve = observed(sample, law)
    times, after = curve.falls.index.to_numpy(), curve.falls["survival"].to_numpy()
    since, before = curve.falls["since"].to_numpy(), np.append(curve.reached, after[:-1])
    shares = 1 - np.where(since == times, (before + after) / 2, after)
    if not (shown := (shares > 0) & (shares < 1)).any():  # one fall, to zero
        return times, 1 - (before + after) / 2
    return times[shown], shares[shown]
