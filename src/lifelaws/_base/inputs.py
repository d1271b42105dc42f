"""Refuse arrays that NumPy would convert, or pair up, in a way that the caller did not mean."""

import datetime
import itertools

import numpy as np
import pandas as pd

from . import Array, ArrayLike

_CALENDAR = (np.timedelta64, np.datetime64, datetime.timedelta, datetime.date, pd.Period)


def check_plain(given: ArrayLike, name: str) -> None:
    """A duration or a date would become a count of ticks, whose length nobody chose."""
    raw = np.asarray(given)
    kinds = set(map(type, raw.flat)) if raw.dtype == object else {raw.dtype.type}
    for kind in kinds:
        if issubclass(kind, _CALENDAR):
            raise ValueError(
                f"{name} must be plain numbers, not of type {kind.__name__}; subtract the start "
                "from a date, and divide a duration by its unit, such as np.timedelta64(1, 'h')"
            )
        if issubclass(kind, complex | np.complexfloating):
            raise ValueError(f"{name} must be plain numbers, not of type {kind.__name__}")


def as_floats(given: ArrayLike, name: str) -> Array:
    check_plain(given, name)
    return np.asarray(given, dtype=float)


def check_aligned(**named: object) -> None:
    """Entries are paired by position, so any pandas labels must say the same."""
    labelled = [(k, v) for k, v in named.items() if isinstance(v, pd.Series | pd.DataFrame)]
    for (first, one), (second, other) in itertools.combinations(labelled, 2):
        if not one.index.equals(other.index):
            raise ValueError(f"`{first}` and `{second}` have different indexes; align them")
        if one.ndim == other.ndim == 2 and _shuffled(one.columns, other.columns):
            raise ValueError(f"`{first}` and `{second}` differ in column order; align them")


def _shuffled(labels: pd.Index, others: pd.Index) -> bool:
    return set(labels) == set(others) and not labels.equals(others)
