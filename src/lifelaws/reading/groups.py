"""Whether a column parts the units into groups whose lives plainly differ."""

import numpy as np
from scipy.special import chdtrc

from .columns import Column
from .records import Records

MOST_GROUPS = 12
LEVEL = 0.005  # of the log-rank test
RATIO = 1.5  # between the highest and the lowest failure rate, so that size alone is no alarm
STEPS = 1000  # the most times at which the groups are compared


def differing_groups(column: Column, records: Records) -> str | None:
    names = column.marks
    if not 1 < len(names) <= min(MOST_GROUPS, len(column.cells) / 3):
        return None
    numbers = {name: i for i, name in enumerate(names)}
    group = np.array([numbers.get(cell, -1) for cell in column.cells])[records.rows]
    kept, failed = group >= 0, ~records.running
    if not np.intersect1d(group[failed], group[~failed]).size:
        kept &= failed  # failure modes, which the survivors do not have
    times = np.unique(records.times)
    step = np.searchsorted(times[:: len(times) // STEPS + 1], records.times, side="right") - 1
    leaving, deaths = np.zeros((2, STEPS, len(names)))
    np.add.at(leaving, (step[kept], group[kept]), records.counts[kept])
    np.add.at(deaths, (step[kept], group[kept]), (records.counts * failed)[kept])
    at_risk = leaving[::-1].cumsum(axis=0)[::-1]
    total, dead = np.maximum(at_risk.sum(axis=1), 1), deaths.sum(axis=1)
    share = at_risk / total[:, None]
    observed, expected = deaths.sum(axis=0), dead @ share
    weight = dead * (total - dead) / np.maximum(total - 1, 1)
    variance = np.diag(weight @ share) - (share.T * weight) @ share
    statistic = (observed - expected) @ np.linalg.pinv(variance, 1e-9) @ (observed - expected)
    rates = observed[expected > 0] / expected[expected > 0]
    apart = len(rates) > 1 and rates.max() >= RATIO * rates.min()
    if not apart or chdtrc(len(rates) - 1, statistic) > LEVEL:
        return None
    return (
        f"the groups of {column} ({column.held(4)}) were pooled, though their lives plainly differ"
    )
