"""A lead on Table 12: spacings computed from a weighted ND cdf that lacks one square."""

import numpy as np
import pandas as pd
from scipy.special import digamma, polygamma

from ... import Family, draw_samples, fit_many
from ..._base import Array
from ...studies import summarise
from .worked_slips import cdf_without_square

# The β of each block's heading, and the true values. The second block's biases imply β = 2.6.
_BLOCKS = {
    1.5: {"alpha": 0.1, "beta": 1.5, "lam": 0.09},
    2.5: {"alpha": 0.3, "beta": 2.6, "lam": 0.2},
}
_SIZES = (20, 30, 50, 100, 150)


class UnsquaredND(Family):
    """The cdf that gives the class probabilities of the thesis's worked tests."""

    parameters = {"alpha": "positive", "beta": "positive", "lam": "positive"}

    def logcdf(self, x: Array, alpha: Array, beta: Array, lam: Array) -> Array:
        return np.log(cdf_without_square(x, alpha, beta, lam))

    def logpdf(self, x: Array, alpha: Array, beta: Array, lam: Array) -> Array:
        c = lam**beta
        y, q = alpha * (1 + c) * x**beta, c / (1 + 3 * c) / (alpha * (1 + c))
        return np.log(beta * y**2 * (1 - 2 * q + q * y) / x) - y

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """The ND whose logarithm has the sample's mean and variance."""
        beta = np.sqrt(polygamma(1, 2)) / np.log(x).std(axis=0)
        return [(np.exp(digamma(2) - beta * np.log(x).mean(axis=0)), beta, np.full_like(beta, 0.1))]


def unsquared_study(replications: int, seed: int) -> pd.DataFrame:
    """The estimates of α and β from right samples and the wrong cdf, with λ held at the truth."""
    rows = []
    for heading, truth in _BLOCKS.items():
        for n in _SIZES:
            samples = draw_samples("weighted_nd", truth, n, replications, seed)
            fits = fit_many(samples, UnsquaredND, "mps", fixed={"lam": truth["lam"]})
            for name in ("alpha", "beta"):
                cell = {**truth, "beta": heading, "n": n, "method": "mps", "parameter": name}
                rows.append(cell | summarise(fits[name].to_numpy(), truth[name]))
    return pd.DataFrame(rows)
