"""What every layer uses: array types, checks of arguments, progress, and results as text."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Array", "ArrayLike", "BoolArray", "IntArray", "Params", "Values"]

Array: TypeAlias = NDArray[np.float64]
BoolArray: TypeAlias = NDArray[np.bool_]
IntArray: TypeAlias = NDArray[np.integer[Any]]
Values: TypeAlias = Array | float  # what a formula broadcasts over
Params: TypeAlias = Sequence[Values] | Array  # a law's parameters, in order
