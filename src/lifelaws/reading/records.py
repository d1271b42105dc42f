"""What has been read so far of each row of a table."""

import numpy as np

from .._base import Array, BoolArray, IntArray


class Records:
    """`counts` units from each of these `rows` of the table failed in (`lower`, `upper`]."""

    def __init__(self, rows: IntArray, lower: Array, upper: Array, unit: str = "") -> None:
        self.rows, self.lower, self.upper, self.unit = rows, lower, upper, unit
        self.counts, self.entry = np.ones(len(rows)), np.zeros(len(rows))

    @property
    def running(self) -> BoolArray:
        return np.isposinf(self.upper)

    @property
    def times(self) -> Array:
        return np.where(self.running, self.lower, self.upper)

    def keep(self, chosen: BoolArray) -> None:
        vars(self).update({k: v[chosen] for k, v in vars(self).items() if k != "unit"})

    def add_survivors(self, rows: IntArray, times: Array, counts: Array, entry: Array) -> None:
        self.rows, self.counts = np.append(self.rows, rows), np.append(self.counts, counts)
        self.lower, self.entry = np.append(self.lower, times), np.append(self.entry, entry)
        self.upper = np.append(self.upper, np.full(len(rows), np.inf))
