"""Samples that can have no estimate, by any method, and the words that say why."""

from collections.abc import Mapping

import numpy as np

from ..estimators.engine import differ, free_parameters
from ..families import Family
from ..lifedata.samples import Sample


def check_sample(sample: Sample, family: Family, fixed: Mapping[str, float]) -> None:
    """Name the cause where a sample can have no estimate in this family."""
    free = len(free_parameters(family, fixed))
    check_support(sample, family)
    failed = ~sample.censored
    if not failed.any():
        raise ValueError(
            "every value is censored, so no estimate exists: a fit needs a failure. "
            "If the Weibull shape is known, lifelaws.weibull.known_shape gives lower limits"
        )
    first = sample.values[failed].min()
    if sample.since is not None:
        _check_intervals(sample, family, free, first)
    if len(sample) < free and sample.n < free:
        raise ValueError(
            f"there are fewer values ({sample.n}) than parameters to estimate ({free})"
        )
    if sample.since is None and free > 1 and not differ(first, sample.values.max()):
        if not differ(sample.values.min(), first) and (len(sample) > 1 or sample.counts[0] > 1):
            raise ValueError(
                f"all values are equal ({first:g}), so their spread cannot be estimated"
            )
        raise ValueError(
            f"no estimate exists when the only failure time ({first:g}) is the largest time; "
            "fix a parameter, or wait for another failure"
        )
    for name, value in fixed.items():
        if family.parameters[name] == "threshold" and value > first:
            raise ValueError(f"{name} is fixed at {value:g}, above the first failure ({first:g})")


def check_support(sample: Sample, family: Family) -> None:
    values, (lower, upper) = sample.values, family.support
    outside = (values <= lower) | (values >= upper)
    if sample.since is not None:  # an interval may reach an end of the support, but not pass it
        outside &= ~((values == upper) & (sample.since < upper) & (sample.since > lower))
        below = np.isfinite(sample.since) & (sample.since < lower)
        values, outside = np.where(below, sample.since, values), outside | below
    if outside.any():
        row, count = int(outside.argmax()), np.count_nonzero(outside)
        value = values[row]
        what = "zero" if value == 0 else f"negative ({value:g})" if value < 0 else f"{value:g}"
        need = f"above {lower:g}" if value <= lower else f"below {upper:g}; rescale the data"
        others = f" (one of {count} such values)" if count > 1 else ""
        raise ValueError(
            f"the value at {sample.place(row)} is {what}{others}, "
            f"but {family.name} needs values {need}"
        )


def _check_intervals(sample: Sample, family: Family, free: int, first: float) -> None:
    """`first` is the earliest age by which some unit is known to have failed."""
    start, end = family.support
    entry = np.where(sample.entry > 0, np.maximum(sample.entry, start), start)
    survived = sample.lower[sample.lower > entry]  # to be alive at entry is no evidence
    if not survived.size:
        raise ValueError(
            "no estimate exists when every unit had failed by its first inspection: "
            "the shorter the lives, the better they fit; inspect some units earlier"
        )
    last = survived.max()
    if free > 1 and not differ(first, last):
        where = f"between {last:g} and {first:g}" if differ(last, first) else f"at about {first:g}"
        late = ", or on entry if that came later" if (sample.entry >= last).any() else ""
        raise ValueError(
            f"no estimate exists when the intervals all share a point: every unit could have "
            f"failed {where}{late}, so the data do not show the spread of the lives; "
            "fix a parameter, or inspect at more ages"
        )
    if not (sample.lower == sample.upper).any():
        ages = np.unique([sample.lower, sample.upper, entry])
        # Late entry gives only ratios of survival, and so one probability fewer.
        shares = np.count_nonzero((ages > start) & (ages < end)) - (entry > start).all()
        if shares < free:
            raise ValueError(
                f"no single estimate exists: these inspections measure the share failed at only "
                f"{shares} age{'s' * int(shares > 1)}, too few for {free} parameters; "
                "fix a parameter, or use a simpler family"
            )
