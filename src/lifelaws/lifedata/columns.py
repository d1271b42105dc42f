"""Check the columns that a Sample is made of. An error names the position of the fault."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import Array, ArrayLike, BoolArray, IntArray
from .._base.inputs import check_plain
from .._base.limits import MAX_SAMPLE_SIZE, whole_number

MAX_UNITS = 10**12  # in a sample with counts, whose cost follows its rows


def _as_array(given: ArrayLike, name: str) -> NDArray[Any]:
    try:
        return np.asarray(given)
    except ValueError:
        if hasattr(given, "censored"):  # a Sample, which says why it is no array
            raise
        raise ValueError(f"{name} must be one flat list, with no lists inside it") from None


def checked_values(given: ArrayLike) -> Array:
    if isinstance(given, str | bytes):
        raise ValueError("the data must be numbers, not text; to read a file, use read_sample")
    if np.ma.is_masked(given):
        raise ValueError("the data have masked values; remove them, or mark them as censored")
    raw = _as_array(given, "the data")
    if raw.ndim == 0:
        kind = type(given).__name__
        raise ValueError(f"the data must be a list, array or Series of numbers, not of type {kind}")
    if raw.ndim == 2 and raw.shape[1] == 1:
        raw = raw[:, 0]
    if raw.ndim != 1:
        raise ValueError(
            f"the data must be one list of numbers, not of shape {raw.shape}; "
            "for a matrix of samples, use fit_many"
        )
    if raw.size == 0:
        raise ValueError("the sample has no values")
    if raw.size > MAX_SAMPLE_SIZE:
        raise ValueError(
            f"the sample has {raw.size:,} values, above the limit of {MAX_SAMPLE_SIZE:,}"
        )
    check_plain(raw, "the data")
    if raw.dtype == bool:
        raise ValueError(f"the data must be plain numbers, not of type {raw.dtype}")
    try:
        values = raw.astype(float)
    except OverflowError:
        raise ValueError("the data hold a number beyond floating point; rescale them") from None
    except (TypeError, ValueError):
        for position, item in enumerate(raw.tolist(), start=1):
            try:
                float(item)
            except (TypeError, ValueError):
                raise ValueError(f"{item!r} at position {position} is not a number") from None
        raise
    if not np.isfinite(values).all():
        bad = int(np.argmin(np.isfinite(values)))
        what = "NaN (missing)" if np.isnan(values[bad]) else "infinite"
        raise ValueError(f"the value at position {bad + 1} is {what}")
    return values


def _column(given: ArrayLike, name: str, wanted: str, length: int | None) -> NDArray[Any]:
    """One flat list of plain items, of this `length` if one is given. A masked item is None."""
    column = _as_array(given, name)
    if column.ndim != 1:
        raise ValueError(f"{name} must be {wanted}, not of shape {column.shape}")
    if length not in (None, len(column)):
        raise ValueError(f"{name} has {column.size} entries for {length} values")
    check_plain(column, name)
    return np.array(np.ma.asarray(given).tolist()) if np.ma.is_masked(given) else column


def checked_flags(given: ArrayLike | None, length: int) -> BoolArray:
    if given is None:
        return np.zeros(length, dtype=bool)
    flags = _column(given, "censored", "one list of flags", length)
    if flags.dtype != bool:
        for position, flag in enumerate(flags.tolist(), start=1):
            if not isinstance(flag, int | float | np.bool_) or flag not in (0, 1):
                raise ValueError(
                    f"censored must be true or false (1 or 0), not {flag!r} at position {position}"
                )
    return flags.astype(bool)


def checked_removals(given: ArrayLike | None, length: int) -> IntArray:
    """Counts of units withdrawn, one for each of `length` values."""
    if given is None:
        return np.zeros(length, dtype=int)
    removed = _column(given, "removed", "a list with a count for each failure", length)
    return _whole_numbers(removed, "removed", MAX_SAMPLE_SIZE)


def checked_counts(given: ArrayLike, length: int) -> IntArray:
    """The number of units in each of `length` rows."""
    column = _column(given, "counts", "a list with a count for each row", length)
    counts = _whole_numbers(column, "the count", MAX_UNITS)
    whole_number(counts.sum(dtype=float), "the sum of the counts", 1, MAX_UNITS)
    return counts


def _whole_numbers(column: NDArray[Any], name: str, most: int) -> IntArray:
    numeric = column.dtype.kind in "iuf"
    if not numeric or not ((column >= 0) & (column <= most) & (column == column.round())).all():
        for position, count in enumerate(column.tolist(), start=1):
            whole_number(count, f"{name} at position {position}", 0, most)
    return column.astype(np.int64)


def checked_ages(given: ArrayLike, name: str, length: int | None = None) -> Array:
    """Bounds or entry ages, which may be infinite. One number stands for all `length` rows."""
    raw = _as_array(given, name)
    if raw.ndim == 0 and length is not None:
        raw = np.full(length, raw)
    raw = _column(raw, name, "one list of numbers", length)
    if raw.dtype.kind not in "iuf":
        for position, item in enumerate(raw.tolist(), start=1):
            try:
                float(None if isinstance(item, bool) else item)  # type: ignore[arg-type]
            except (TypeError, ValueError, OverflowError):
                message = f"{name} at position {position} is {item!r}, which is not a number"
                raise ValueError(message) from None
    ages = raw.astype(float)
    missing = np.isnan(ages) | (np.ma.asarray(given).mask if np.ma.is_masked(given) else False)
    hint = "inf for a unit still running" if name == "upper" else "0 for the start of life"
    refuse_first(missing, f"{name} at position {{at}} is NaN (missing); write {hint}")
    return ages


def refuse_first(faults: BoolArray, message: str, *columns: Array) -> None:
    """Raise the message for the first fault, filled in with its position and its row's values."""
    if faults.any():
        row = int(faults.argmax())
        raise ValueError(message.format(*(f"{c[row]:.15g}" for c in columns), at=row + 1))


def checked_since(given: ArrayLike, times: Array, censored: BoolArray) -> Array:
    """The age at which each unit was last known to work."""
    since = checked_ages(given, "since", len(times))
    above = "the lower bound at position {at} ({}) is above its upper bound ({})"
    refuse_first(since > times, above, since, times)
    running = "the unit at position {at} is still running at {}, so `since` must equal that, not {}"
    refuse_first(censored & (since < times), running, times, since)
    return since


def checked_entry(given: ArrayLike, times: Array, since: Array) -> Array:
    """The age at which each unit came under observation. It was alive then."""
    entry = checked_ages(given, "entry", len(times))
    age = "the entry age at position {at} ({})"
    refuse_first(entry < 0, age + " is negative", entry)
    late = entry > 0
    refuse_first(late & (entry >= times), age + " is not before the unit's time ({})", entry, times)
    inside = late & (entry > since) & (since > 0)
    refuse_first(inside, age + " is after the unit's lower bound ({})", entry, since)
    return entry
