"""One sample of lifetimes, complete or censored."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol, TypeAlias, cast

import numpy as np
from numpy.typing import DTypeLike

from .._base import Array, ArrayLike, BoolArray, IntArray
from .._base.inputs import check_aligned
from .._base.limits import MAX_SAMPLE_SIZE, positive, whole_number
from .columns import (
    checked_ages,
    checked_counts,
    checked_entry,
    checked_flags,
    checked_removals,
    checked_since,
    checked_values,
    refuse_first,
)


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Sample:
    """The lifetimes of one test, complete or censored, in the order given.

    A sample never changes. For inspection records, see `interval`. For a planned test, see
    `type_ii`, `doubly_censored` and `progressive`.

    Parameters
    ----------
    values : array_like
        A finite time for each row: when its unit failed, or was last seen working.
    censored : array_like of bool, optional
        True where a unit was still working at its time.
    counts : array_like of int, optional
        The number of units that each row stands for; by default, 1. A row of 0 is dropped.
    entry : float or array_like, optional
        The age at which each unit came under observation; by default 0, for a unit seen from new.
    since : array_like, optional
        For a failure that was only found at its value, the last age at which the unit was known
        to work. `interval` fills this in.
    removed : array_like of int, optional
        The number of further units withdrawn alive at each value.
    left : int
        The number of units that failed unseen before the smallest value.
    name, unit, credit : str
        What the data are, their unit, and their source. Reports show these.

    Raises
    ------
    ValueError
        If a value, flag or count is not valid, with its position counted from 1; or if two
            pandas Series have different indexes.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.Sample([152, 210, 274, 391], censored=[False, False, True, False])
    <Sample: right censored, 4 units, 3 failures seen>
    >>> ll.Sample([152, 210, 400], censored=[False, False, True], counts=[1, 2, 5000])
    <Sample: right censored, 5003 units, 3 failures seen>
    """

    values: Array
    censored: BoolArray
    removed: IntArray
    left: int
    name: str
    unit: str
    credit: str
    counts: IntArray
    entry: Array
    since: Array | None

    def __init__(
        self,
        values: ArrayLike,
        censored: ArrayLike | None = None,
        *,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        since: ArrayLike | None = None,
        removed: ArrayLike | None = None,
        left: int = 0,
        name: str = "",
        unit: str = "",
        credit: str = "",
    ) -> None:
        check_aligned(
            values=values,
            censored=censored,
            removed=removed,
            counts=counts,
            entry=entry,
            since=since,
        )
        times = checked_values(values)
        size, left = len(times), whole_number(left, "left", 0)
        flags = checked_flags(censored, size)
        if left and flags.any():
            raise ValueError("left cannot be combined with censored flags; use doubly_censored")
        rows: dict[str, Any] = {"values": times, "censored": flags}
        rows["removed"] = checked_removals(removed, size)
        if since is not None:
            rows["since"] = checked_since(since, times, flags)
        if entry is not None:
            ages = rows["entry"] = checked_entry(entry, times, rows.get("since", times))
            if since is not None:  # a unit was working when it entered
                rows["since"] = np.where(ages > 0, np.maximum(rows["since"], ages), rows["since"])
        if counts is not None:
            rows["counts"] = checked_counts(counts, size)
            if not rows["counts"].all():
                rows["_places"] = np.arange(size)
                rows = {key: column[rows["counts"] > 0] for key, column in rows.items()}
        if "since" in rows and (rows["since"] == rows["values"]).all():
            del rows["since"]
        self.__setstate__(rows | {"left": left, "name": name, "unit": unit, "credit": credit})
        if not self.plain and (left or self.removed.any()):
            raise ValueError(
                "`removed` and `left` cannot be combined with counts, entry ages or intervals; "
                "give those units rows of their own"
            )

    def __setstate__(self, state: dict[str, Any]) -> None:
        size = len(state["values"])
        usual = {"counts": np.ones(size, dtype=np.int64), "entry": np.zeros(size), "since": None}
        if usual.keys().isdisjoint(state):
            vars(self)["plain"] = True
        vars(self).update(usual | state)
        for array in vars(self).values():
            if isinstance(array, np.ndarray):
                array.setflags(write=False)  # a copied array is writeable again

    @classmethod
    def interval(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        **labels: Any,
    ) -> "Sample":
        """Units that each failed after `lower` and by `upper`, as inspections find them.

        Parameters
        ----------
        lower : array_like
            The last age at which each unit was known to work. For one that had failed before it
            was first seen, give 0; or -inf, if some bounds are negative.
        upper : array_like
            The first age at which it was known to have failed. For one still running, give inf.
            Where the two bounds are equal, the time of failure is exact.
        counts : array_like of int, optional
            The number of units that each row stands for; by default, 1.
        entry : float or array_like, optional
            The age at which each unit came under observation; by default, 0.
        **labels
            `name`, `unit` and `credit`, as for `Sample`.

        Returns
        -------
        Sample
            Its `values` are the upper bounds, or the lower ones for units still running.

        Raises
        ------
        ValueError
            If a bound, a count or an entry age is not valid, with its position counted from 1.

        Examples
        --------
        >>> import lifelaws as ll
        >>> from math import inf
        >>> ll.Sample.interval([100, 200, 400, 800], [200, 400, 800, inf], counts=[1, 2, 1, 5])
        <Sample: interval censored, 9 units, 4 failures seen>
        """
        check_aligned(lower=lower, upper=upper, counts=counts, entry=entry)
        low = checked_ages(lower, "lower")
        high = checked_ages(upper, "upper", len(low))
        if not ((low < 0) & (low > -np.inf) | (high < 0)).any():
            low = np.where((low == 0) & (high > 0), -np.inf, low)
        running = high == np.inf
        times = np.where(running, low, high)
        blank = "the bounds at position {at} say nothing of the unit's life; leave that row out"
        refuse_first(running & (low == -np.inf), blank)
        return cls(times, running, counts=counts, entry=entry, since=low, **labels)

    @classmethod
    def type_ii(cls, values: ArrayLike, n: int) -> "Sample":
        """The first failures among `n` units, from a test stopped at the last of them.

        Parameters
        ----------
        values : array_like
            The failure times, in any order.
        n : int
            The number of units on test.

        Returns
        -------
        Sample
            The failures in order, with the other units withdrawn at the last.

        Raises
        ------
        ValueError
            If there are more failures than units.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.Sample.type_ii([152, 210, 274], n=12)
        <Sample: type II, 12 units, 3 failures seen>
        """
        count = len(checked_values(values))
        if whole_number(n, "n", 1) < count:
            raise ValueError(f"{count} failures cannot come from n = {n} units")
        return cls.doubly_censored(values, right=n - count)

    @classmethod
    def doubly_censored(cls, values: ArrayLike, left: int = 0, right: int = 0) -> "Sample":
        """Consecutive failures, from a test whose first and last failures were not seen.

        Parameters
        ----------
        values : array_like
            The failure times that were seen, in any order.
        left : int
            The number of units that failed before the first of them.
        right : int
            The number of units still working at the last.

        Returns
        -------
        Sample
            The failures in order, with both counts.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.Sample.doubly_censored([152, 210, 274], left=2, right=3)
        <Sample: doubly censored, 8 units, 3 failures seen>
        """
        ordered = np.sort(checked_values(values))
        removed = np.zeros(len(ordered), dtype=int)
        removed[-1] = whole_number(right, "right", 0)
        return cls(ordered, removed=removed, left=left)

    @classmethod
    def progressive(cls, values: ArrayLike, removed: ArrayLike) -> "Sample":
        """Failure times in increasing order, with the units withdrawn at each.

        Parameters
        ----------
        values : array_like
            The failure times, in increasing order.
        removed : array_like of int
            The number of units withdrawn at each.

        Returns
        -------
        Sample
            The failures, with their withdrawals.

        Raises
        ------
        ValueError
            If the times are out of order, or the counts do not match them.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.Sample.progressive([152, 210, 274], removed=[2, 0, 4])
        <Sample: progressive, 9 units, 3 failures seen>
        """
        falls = np.flatnonzero(np.diff(checked_values(values)) < 0)
        if falls.size:
            raise ValueError(
                "progressive failure times must be in increasing order, but the value at "
                f"position {falls[0] + 2} is below the one before it"
            )
        return cls(values, removed=removed)

    @property
    def n(self) -> int:
        """The number of units on test, seen to fail or not."""
        return int(self.counts.sum()) + int(self.removed.sum()) + self.left

    @property
    def lower(self) -> Array:
        """For each row, the last age known to be survived; -inf where there is none."""
        return self.values if self.since is None else self.since

    @property
    def upper(self) -> Array:
        """For each row, the age by which it had failed; inf where it was still running."""
        return np.where(self.censored, np.inf, self.values)

    @property
    def failure_count(self) -> int:
        """The number of units whose rows record a failure, at an exact time or in an interval."""
        return int(self.counts[~self.censored].sum())

    @property
    def failures(self) -> Array:
        """The exact failure times, in increasing order, each as often as it is counted."""
        exact = self.lower == self.upper
        return np.sort(np.repeat(self.values[exact], self.counts[exact]))

    @cached_property
    def plain(self) -> bool:
        """Whether each row is one unit, watched from new, with no failure in an interval."""
        return not only_by_rows(self) and bool(self.counts.max() == 1)

    @property
    def kind(self) -> str:
        """How the units were observed.

        One of complete, right_censored, type_ii, doubly_censored and progressive; or else
        interval_censored if any failure has no exact time, and late_entry if any unit entered late.
        """
        if self.since is not None:
            return "interval_censored"
        if self.entry.any():
            return "late_entry"
        if self.censored.any():
            return "right_censored"
        if self.removed[self.values < self.values.max()].any():
            return "progressive"
        if self.left:
            return "doubly_censored"
        return "type_ii" if self.removed.any() else "complete"

    def scaled(self, factor: float) -> "Sample":
        """The same sample with every time multiplied by `factor`.

        Parameters
        ----------
        factor : float
            A positive number.

        Returns
        -------
        Sample
            A new sample, whose `unit` is blank.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.Sample([30, 90], unit="minutes").scaled(1 / 60).values.tolist()
        [0.5, 1.5]
        """
        factor = positive(factor, "factor")
        since = None if self.since is None else self.since * factor
        values, entry = self.values * factor, self.entry * factor
        return replace(self, values=values, entry=entry, since=since, unit="")

    def place(self, index: int) -> str:
        """Say where a value stands, in the words that error messages use.

        Parameters
        ----------
        index : int
            Its index in `values`, from 0.

        Returns
        -------
        str
            Its position, counted from 1; for a sample read from a file, its line too.

        Examples
        --------
        >>> import lifelaws as ll
        >>> ll.Sample([152, 210, 274]).place(2)
        'position 3'
        """
        places = vars(self).get("_places")  # where rows with a count of 0 were dropped
        return f"position {(index if places is None else places[index]) + 1}"

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        if self.kind != "complete":
            raise ValueError(
                "an array would lose this sample's censoring or late entry; give the sample itself "
                "to lifelaws.fit, or take its .values or .failures"
            )
        return np.array(unit_by_unit(self, "an array").values, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        label = f" {self.name}" if self.name else ""
        kind = self.kind.replace("_ii", " II").replace("_", " ")
        return f"<Sample{label}: {kind}, {self.n} units, {self.failure_count} failures seen>"


class CensoredData(Protocol):
    """What marks `scipy.stats.CensoredData`, which is slow to import."""

    def num_censored(self) -> int: ...


SampleLike: TypeAlias = Sample | CensoredData | ArrayLike


def as_sample(data: SampleLike, censored: ArrayLike | None = None) -> Sample:
    """A Sample from a Sample, list, array, Series or `scipy.stats.CensoredData`."""
    if not (isinstance(data, Sample) or hasattr(data, "num_censored")):
        return Sample(cast(ArrayLike, data), censored)
    if censored is not None:
        raise ValueError("these data carry their own censoring; leave out `censored`")
    if isinstance(data, Sample):
        return cast(Sample, vars(data).get("compact", data))  # the counted rows of a file
    parts = vars(data)  # SciPy offers no public way to read a CensoredData back
    exact, left, right, spans = (parts[k] for k in ("_uncensored", "_left", "_right", "_interval"))
    values = np.concatenate([exact, left, spans[:, 1], right])
    since = np.concatenate([exact, np.full(len(left), -np.inf), spans[:, 0], right])
    return Sample(values, np.arange(len(values)) >= len(values) - len(right), since=since)


def as_given(data: SampleLike, sample: Sample) -> Sample:
    """What a result hands back: the caller's own Sample, or else the one made from the data."""
    return data if isinstance(data, Sample) else sample


def only_by_rows(sample: Sample) -> bool:
    """Whether the sample has intervals or late entry, so that values and flags cannot hold it."""
    return sample.since is not None or bool(sample.entry.any())


def unit_by_unit(
    sample: Sample, method: str, advice: str = "use lifelaws.fit with method 'mle'"
) -> Sample:
    """The same data as a `plain` sample, for a method that reads only values and flags.

    Intervals and late entry have no such form: the error names `method`, and one that serves.
    """
    if sample.plain:
        return sample
    if only_by_rows(sample):
        what = "late entry" if sample.since is None else "failures known only within intervals"
        raise ValueError(f"{method} cannot take {what}; {advice}")
    if sample.n > MAX_SAMPLE_SIZE:
        raise ValueError(
            f"{method} takes the units one by one, and {sample.n:,} are above the limit of "
            f"{MAX_SAMPLE_SIZE:,}; {advice}"
        )
    values, flags = (np.repeat(a, sample.counts) for a in (sample.values, sample.censored))
    return Sample(values, flags, name=sample.name, unit=sample.unit, credit=sample.credit)
