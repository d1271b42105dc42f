"""Lay a Sample out for computation: as its distinct rows, or as the one column of a Batch."""

from typing import NamedTuple

import numpy as np

from .._base import Array, IntArray
from .batch import Batch
from .samples import Sample, unit_by_unit


class Rows(NamedTuple):
    """`counts` units each entered at `entry`, and failed in (`lower`, `upper`]."""

    lower: Array
    upper: Array
    entry: Array
    counts: IntArray


def distinct_rows(sample: Sample) -> Rows:
    """Any sample as rows that differ, in order, with `removed` and `left` in rows of their own."""
    stops = sample.values[sample.removed > 0]
    lower = np.concatenate([sample.lower, stops, [-np.inf]])
    upper = np.concatenate([sample.upper, np.full(len(stops), np.inf), [sample.values.min()]])
    entry = np.concatenate([sample.entry, np.zeros(len(stops) + 1)])
    counts = np.concatenate([sample.counts, sample.removed[sample.removed > 0], [sample.left]])
    order = np.lexsort((entry, upper, lower))
    order = order[counts[order] > 0]
    table = np.array([lower, upper, entry])[:, order]
    firsts = np.flatnonzero(np.append(True, (table[:, 1:] != table[:, :-1]).any(axis=0)))
    lower, upper, entry = table[:, firsts]
    return Rows(lower, upper, entry, np.add.reduceat(counts[order], firsts))


def as_batch(sample: Sample) -> Batch:
    """The sample as the one column of a Batch, failures before censored times at a tie."""
    sample = unit_by_unit(sample, "this method")
    flagged = np.count_nonzero(sample.censored)
    if not (flagged or sample.left or np.count_nonzero(sample.removed)):
        return Batch(np.sort(sample.values)[:, None])
    order = np.lexsort((sample.censored, sample.values))[:, None]
    censored = sample.censored[order].astype(float)
    failed = 1 - censored if flagged else None
    return Batch(sample.values[order], failed, censored + sample.removed[order], sample.left)


def likelihood_batch(sample: Sample, support: tuple[float, float]) -> Batch:
    """Any sample as the one column of a Batch, whose length follows its rows and not its units.

    An interval that reaches an end of the family's `support` is open on that side.
    """
    return as_batch(sample) if sample.plain else rows_batch(distinct_rows(sample), support)


def rows_batch(rows: Rows, support: tuple[float, float]) -> Batch:
    """These rows as the one column of a Batch that is not `plain`."""
    order = np.argsort(np.where(rows.upper >= support[1], rows.lower, rows.upper), kind="stable")
    lower, upper, entry, units = (column[order, None].astype(float) for column in rows)
    running, early = upper >= support[1], lower <= support[0]
    found, late = (lower < upper) & ~running & ~early, entry > max(support[0], 0)
    x = np.where(running, lower, upper)
    parts = {"early": units * early} if early.any() else {}
    if found.any():
        parts |= {"found": units * found, "since": np.where(found, lower, x)}
    if late.any():
        parts |= {"entered": units * late, "entry": np.where(late, entry, x)}
    return Batch(x, units * (lower == upper), units * running, 0, False, **parts)
