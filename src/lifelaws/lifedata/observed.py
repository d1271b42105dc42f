"""What any sample shows with no law assumed, in a form to set beside a fitted law."""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike
from ..families.distributions import Distribution
from .kaplan_meier import product_limit, restarts
from .samples import Sample
from .turnbull import likeliest_curve

CURVE = ["survival", "lower", "upper"]


@dataclass(frozen=True)
class Observed:
    """Kaplan-Meier's curve, or Turnbull's where some failures lie in intervals.

    If no unit was watched from new, the data show only the survival beyond the age `start`. The
    curve then begins at the share that has `reached` it, which only a law can give. It covers the
    ages up to `end`, and is `partial` if units that it cannot link to these were left out.
    """

    name: str
    falls: pd.DataFrame  # as `turnbull` gives them
    start: float
    end: float
    reached: float  # NaN if some units failed unseen before the first value
    partial: bool

    def at(self, times: ArrayLike) -> Array:
        """The survival at these times; NaN where the sample says nothing of it."""
        times = np.asarray(times, dtype=float)
        passed = np.searchsorted(self.falls.index, times, side="right")
        survival = np.append(self.reached, self.falls["survival"])[passed]
        unknown = (times > np.append(self.falls["since"], np.inf)[passed]) | (times < self.start)
        return np.where(unknown | (times > self.end) & (survival > 0), np.nan, survival)


_KNOWN: WeakKeyDictionary[Sample, Observed] = WeakKeyDictionary()  # a report asks many times


def observed(sample: Sample, law: Distribution | None = None) -> Observed:
    """With 95% limits. With no `law`, the curve is that of the units which reach its start."""
    if sample not in _KNOWN:
        _KNOWN[sample] = _from_its_start(sample)
    curve = _KNOWN[sample]
    if law is None or curve.start == -np.inf:
        return curve
    reached = float(law.sf(curve.start))
    falls = curve.falls.assign(**{column: reached * curve.falls[column] for column in CURVE})
    return replace(curve, falls=falls, reached=reached)


def _from_its_start(whole: Sample) -> Observed:
    sample = _best_linked(whole)
    if sample.since is None:
        name, falls = "Kaplan-Meier", product_limit(sample, 0.95)
        falls = falls.assign(since=falls.index)[["since", *CURVE]]
    else:
        name, falls = "Turnbull", likeliest_curve(sample, 0.95)
    start, reached = float(sample.entry.min()) or -np.inf, np.nan if sample.left else 1.0
    return Observed(name, falls, start, sample.values.max(), reached, sample is not whole)


def _best_linked(sample: Sample) -> Sample:
    """Where late entry splits the ages into stretches, the one with the most failures."""
    if not sample.entry.any() or not (ages := restarts(sample)).size:
        return sample
    stretch = np.searchsorted(ages, sample.entry, side="right")
    kept = stretch == np.bincount(stretch, sample.counts * ~sample.censored).argmax()
    values, flags, counts = sample.values[kept], sample.censored[kept], sample.counts[kept]
    return Sample(values, flags, counts=counts, entry=sample.entry[kept], since=sample.lower[kept])
