"""The batched linear programme against SciPy's."""

import numpy as np
import pytest
from scipy.optimize import linprog

from lifelaws.estimators.chebyshev import chebyshev_step


@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("seed", [0, 10, 20])
@np.errstate(all="ignore")
def test_the_step_is_the_least_largest_gap(size, seed):
    rng, count, n = np.random.default_rng(seed + size), 25, 12
    gaps, slopes = rng.normal(size=(count, n)), rng.normal(size=(count, size, n))
    down, up = rng.choice([0, 0.1, 3], size=(2, size, count))
    step, least = chebyshev_step(gaps, slopes, down, up)
    for k in range(count):
        rows = np.c_[np.r_[slopes[k].T, -slopes[k].T], -np.ones(2 * n)]
        box = [*zip(-down[:, k], up[:, k], strict=True), (None, None)]
        best = linprog(np.eye(size + 1)[-1], rows, np.r_[-gaps[k], gaps[k]], bounds=box).fun
        assert least[k] == pytest.approx(best, abs=1e-9)
        assert np.abs(gaps[k] + step[:, k] @ slopes[k]).max() == pytest.approx(best, abs=1e-9)
