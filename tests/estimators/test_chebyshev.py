"""The batched linear programme against SciPy's, from no hint, a good one and a useless one."""

import numpy as np
import pytest
from scipy.optimize import linprog

from lifelaws.estimators.chebyshev import chebyshev_step


@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("hint", ["none", "nearby", "random"])
@np.errstate(all="ignore")
def test_the_step_is_the_least_largest_gap(size, hint):
    rng, count, n = np.random.default_rng(size), 25, 12
    gaps, slopes = rng.normal(size=(count, n)), rng.normal(size=(count, size, n))
    down, up = rng.choice([0, 0.1, 3], size=(2, size, count))
    basis = {
        "none": None,
        "nearby": chebyshev_step(gaps + 0.1 * rng.normal(size=gaps.shape), slopes, down, up)[2],
        "random": rng.integers(2 * (n + size), size=(size + 1, count)),
    }[hint]
    step, least, _ = chebyshev_step(gaps, slopes, down, up, basis)
    for k in range(count):
        rows = np.c_[np.r_[slopes[k].T, -slopes[k].T], -np.ones(2 * n)]
        box = [*zip(-down[:, k], up[:, k], strict=True), (None, None)]
        best = linprog(np.eye(size + 1)[-1], rows, np.r_[-gaps[k], gaps[k]], bounds=box).fun
        assert least[k] == pytest.approx(best, abs=1e-9)
        assert np.abs(gaps[k] + step[:, k] @ slopes[k]).max() == pytest.approx(best, abs=1e-9)
