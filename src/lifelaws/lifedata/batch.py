"""What every estimator takes: many samples at once, as the columns of a matrix."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from .._base import Array, IntArray, Values

BLOCK_VALUES = 200_000  # values that an estimator is given at once
CHUNK_VALUES = 50_000  # values in one evaluation, so that its arrays stay in the cache
_TIMES = ("x", "since", "entry")
_COUNTS = ("failed", "withdrawn", "early", "found", "entered")


@cache
def keep_freed_memory() -> None:
    """Call before work on large arrays. Only the first call does anything.

    Freeing one large block, never touched, teaches glibc to keep freed memory. Otherwise it hands
    each temporary array back to the system, and page faults cost as much as the arithmetic.
    """
    np.empty(4_000_000)


@dataclass(frozen=True)
class Batch:
    """Samples of one size, each a sorted column of `x`, so that parameters broadcast over them.

    `failed` counts the failures at each time (None: one at each). `withdrawn` counts the units
    last seen working at each time (None: complete samples). `left` units failed unseen before
    the first time. In a `plain` batch that is all, and `failed` is 0 or 1.

    Field data may also have `early` units, which failed at some time up to x; `found` units,
    which failed in (`since`, x]; and `entered` units, which came under observation at `entry`.
    Where such a count is 0, its age is x, so that any formula can be evaluated there.
    """

    x: Array
    failed: Array | None = None
    withdrawn: Array | None = None
    left: int = 0
    plain: bool = True
    early: Array | None = None
    found: Array | None = None
    since: Array | None = None
    entered: Array | None = None
    entry: Array | None = None

    @classmethod
    def of_rows(
        cls, x: Array, failed: Array | None = None, withdrawn: Array | None = None, left: int = 0
    ) -> "Batch":
        """From sorted rows, laid out in memory so that NumPy's inner loops are long."""
        lay_out = np.ascontiguousarray if x.shape[1] <= 200 else np.asfortranarray
        flags, counts = (a if a is None else lay_out(a.T) for a in (failed, withdrawn))
        return cls(lay_out(x.T), flags, counts, left)

    @property
    def size(self) -> int:
        """The number of samples."""
        return int(self.x.shape[1])

    @property
    def complete(self) -> bool:
        return self.withdrawn is None

    @property
    def has_intervals(self) -> bool:
        """Whether some rows hold failures with no exact time."""
        return self.early is not None or self.found is not None

    @cached_property
    def failing(self) -> Array | None:
        """The failures in each row, exact or not; None for one in each."""
        if self.failed is None or not self.has_intervals:
            return self.failed
        return sum((a for a in (self.early, self.found) if a is not None), self.failed)

    def failure_count(self) -> Values:
        return len(self.x) if self.failing is None else self.failing.sum(axis=0)

    def evidence(self) -> Values:
        """Roughly how many exact failures would say as much, to scale a likelihood by.

        Where nearly all units fail in one interval, only the others tell laws apart.
        """
        if self.failing is None or self.failed is None or not self.has_intervals:
            return self.failure_count()
        others = self.leaving().sum(axis=0) - (self.failing - self.failed).max(axis=0)
        return np.minimum(self.failure_count(), np.maximum(others, 1))

    def leaving(self) -> Array:
        """The units that leave the test in each row, failed or withdrawn."""
        if self.withdrawn is None:
            return np.ones_like(self.x)
        return self.withdrawn + (1.0 if self.failing is None else self.failing)

    def first_failure(self) -> Array:
        """The earliest time by which a unit had failed; infinite where none has."""
        if self.failing is None:
            return self.x[0]
        return np.where(self.failing, self.x, np.inf).min(axis=0)

    def typical(self) -> Array:
        """A time for each row, in order, from which to guess starting values."""
        return self.x if self.since is None else np.sort(self.x / 2 + self.since / 2, axis=0)

    def take(self, columns: IntArray) -> "Batch":
        """The samples at these indices."""
        if self.size == len(columns) == 1:
            return self
        return self._changed(_TIMES + _COUNTS, lambda array: take_columns(array, columns))

    def with_times(self, change: Callable[[Array], Array]) -> "Batch":
        """The same units, with a function applied to every time."""
        return self._changed(_TIMES, change)

    def with_counts(self, change: Callable[[Array], Array]) -> "Batch":
        """The same times in every column that a function makes of each count."""
        weighted = self._changed(_COUNTS, change)
        shape = weighted.leaving().shape
        return weighted.with_times(lambda times: np.broadcast_to(times, shape))

    def _changed(self, names: tuple[str, ...], change: Callable[[Array], Array]) -> "Batch":
        parts = {name: getattr(self, name) for name in _TIMES + _COUNTS}
        parts |= {name: change(parts[name]) for name in names if parts[name] is not None}
        return Batch(left=self.left, plain=self.plain, **parts)


def take_columns(array: Array, columns: IntArray) -> Array:
    """Select columns and keep the memory layout; a run is not copied."""
    if len(columns) and (columns[1:] - columns[:-1] == 1).all():
        return array[:, columns[0] : columns[-1] + 1]
    return array[:, columns] if array.strides[0] < array.strides[1] else array.take(columns, axis=1)


def column_total(*factors: Values) -> Array:
    """Sum a product down each sample. A factor is a matrix, a row of values or a number."""
    if len(factors) == 1 and getattr(factors[0], "ndim", 0) >= 2:
        return np.add.reduce(factors[0], axis=-2)
    matrices = [f for f in factors if isinstance(f, np.ndarray) and f.ndim >= 2]
    if len(matrices) > 2:
        matrices = [matrices[0] * matrices[1], *matrices[2:]]
    if len(matrices) == 1:
        total = np.add.reduce(matrices[0], axis=-2)
    else:
        total = np.einsum(",".join(["...ij"] * len(matrices)) + "->...j", *matrices)
    for factor in factors:
        if getattr(factor, "ndim", 0) < 2:
            total = total * factor
    return total
