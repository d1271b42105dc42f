"""Shorten a very large sample, without moving its likelihood noticeably.

Warranty data may hold a million units that still work, and a few hundred failures. ln S and ln f
are smooth, so times that lie close together count almost exactly as copies of their mean.
"""

import numpy as np
from scipy.special import expit, logit

from .._base import Array, IntArray
from .samples import Sample

MANY = 20_000  # up to this count, times are left as they are
CUTS = 2000  # between groups: this many by rank, and as many again by value


def condensed(sample: Sample) -> Sample:
    """The failures as they are, and each narrow group of censored times at its mean."""
    loose = sample.censored & (sample.removed == 0)
    if np.count_nonzero(loose) <= MANY or not sample.plain:
        return sample
    means, counts = narrow_groups(np.sort(sample.values[loose]))
    return Sample(
        np.append(sample.values[~loose], means),
        np.append(sample.censored[~loose], np.ones(len(means), dtype=bool)),
        removed=np.append(sample.removed[~loose], counts - 1),
    )


def narrow_groups(times: Array) -> tuple[Array, IntArray]:
    """The mean and the size of each group of these sorted times."""
    spaced = np.geomspace if times[0] > 0 else np.linspace
    cuts = np.append(times[spread_ranks(len(times), CUTS)], spaced(times[0], times[-1], CUTS))
    firsts = np.unique(np.searchsorted(times, np.minimum(cuts, times[-1])))
    counts = np.diff(firsts, append=len(times))
    means = np.add.reduceat(times, firsts) / counts
    return np.clip(means, times[firsts], times[firsts + counts - 1]), counts  # ties stay exact


def spread_ranks(count: int, most: int) -> IntArray:
    """At most `most` ranks among `count`: evenly spaced in the body, and all those at the ends."""
    if count <= most:
        return np.arange(count)
    reach = logit(0.5 / count)
    tails = expit(np.linspace(reach, -reach, most // 2))
    shares = np.append(tails, np.linspace(0, 1, most // 2, endpoint=False))
    return np.unique((shares * count).astype(int))
