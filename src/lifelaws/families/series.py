"""Power series, which give the incomplete gamma and beta functions with their derivatives.

SciPy has no derivative in a shape, and differences would call its slow functions many times over.
Here a sample shares the coefficients of one polynomial, which is far cheaper than one such call.
"""

from collections.abc import Sequence

import numpy as np

from .._base import Array

LEAST_TAIL = 1e-7  # a tail below this is lost in the series for the other one
BLOCK = 8  # terms that one matrix product sums


def orders(needed: Array, values: int) -> tuple[Array, Array]:
    """1, 2, ... as a column; and for each sample, 1 at the terms that it needs and 0 beyond.

    A sample that needs more terms than are worth it, for so many `values`, gets NaN.
    """
    feasible = needed <= min(400, 20 + 6 * values)
    count = BLOCK * (int(np.max(needed, where=feasible, initial=0)) // BLOCK + 1)
    k = np.arange(1.0, count)[:, None]
    return k, np.where(feasible, k <= needed, np.nan)


def polynomials(y: Array, coefficients: Sequence[Array]) -> Array:
    """For each table of coefficients c, as (terms, samples): the sum of c[k - 1] y^k, from k = 1.

    `y` is (values, samples). Blocks of terms are matrix products, and Horner's rule joins them.
    """
    (count, samples), tables = y.shape, len(coefficients)
    powers = np.empty((BLOCK + 1, samples, count))
    powers[0], powers[1] = 1, y.T
    for k in range(2, BLOCK + 1):
        np.multiply(powers[k - 1], powers[1], out=powers[k])
    padded = np.zeros((samples, tables, len(coefficients[0]) + 1))
    for j, table in enumerate(coefficients):
        padded[:, j, 1:] = table.T
    total, block = np.zeros((2, tables, samples, count))
    for first in reversed(range(0, padded.shape[2], BLOCK)):
        part = padded[:, :, first : first + BLOCK]
        np.matmul(part, powers[:BLOCK].transpose(1, 0, 2), out=block.transpose(1, 0, 2))
        total *= powers[BLOCK]
        total += block
    return np.ascontiguousarray(total.transpose(0, 2, 1))
