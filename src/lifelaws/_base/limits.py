"""Sizes beyond which a request is refused at once, and the checks that apply them."""

import numbers
from collections.abc import Collection
from typing import TypeGuard

import numpy as np

MAX_SAMPLE_SIZE = 10_000_000
MAX_REPLICATIONS = 10_000_000
# Data files
MAX_FILE_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 500_000_000  # an xlsx workbook is a zip archive
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 20_000_000
MAX_GRID_BYTES = 100_000
MAX_SWEEP_CELLS = 200


def is_real(value: object) -> TypeGuard[numbers.Real]:
    """Whether a value is a plain number. NumPy counts a duration as an integer."""
    return isinstance(value, numbers.Real) and not isinstance(value, np.timedelta64)


def whole_number(value: object, name: str, least: int, most: int = MAX_SAMPLE_SIZE) -> int:
    """Return `value` as an int, or say why it is not a whole number in the range."""
    if isinstance(value, bool) or not is_real(value) or value % 1 != 0:
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    number = int(float(value)) if not isinstance(value, numbers.Integral) else int(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if number > most:
        raise ValueError(f"{name} is {number:,}, above the limit of {most:,}")
    return number


def probability(value: object, name: str) -> float:
    """Return `value` as a float, or say why it is not strictly between 0 and 1."""
    if not is_real(value) or not 0 < float(value) < 1:
        raise ValueError(f"{name} must be strictly between 0 and 1, not {value!r}")
    return float(value)


def positive(value: object, name: str) -> float:
    """Return `value` as a float, or say why it is not a positive, finite number."""
    if not is_real(value) or not 0 < float(value) < float("inf"):
        raise ValueError(f"{name} must be a positive, finite number, not {value!r}")
    return float(value)


def checked_seed(seed: object) -> int:
    return whole_number(seed, "seed", 0, 2**128)


def one_of(value: object, name: str, choices: Collection[str]) -> str:
    """Return `value`, or list the words that it may be."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return value
