"""The general estimators on equal terms: the same samples, and errors that every fit has."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from .._base import Array
from ..estimators.engine import estimate, fitted_law
from ..estimators.estimates import BOUNDARY, FAILED, Estimates
from ..families import Family, get_family
from ..lifedata.batch import Batch
from ..studies import mean_with_error
from ..studies.simulation import draw_samples

METHODS = ("mle", "mps", "ad", "rad", "lad", "wls", "ls", "cvm", "ks", "percentile")
_LEVELS = (np.arange(10)[:, None] + 0.5) / 10


def tournament(
    families: Sequence[str],
    alphas: Sequence[float],
    sizes: Sequence[int],
    replications: int,
    seed: int,
    share: float = 0.0,
    factor: float = 1.0,
) -> pd.DataFrame:
    """Each method's errors, a row for each family, shape, sample size, method and measure.

    A family's first parameter is its shape, and its second is 1. Each value is multiplied by
    `factor` with probability `share`. `ratio` is the RMSE over that of maximum likelihood, on the
    samples that both could fit. The shape has no RMSE where some of its estimates are infinite.
    """
    rows = []
    for name, alpha, n in product(families, alphas, sizes):
        family, truth = get_family(name), (float(alpha), 1.0)
        params = dict(zip(family.parameters, truth, strict=True))
        x = np.asarray(draw_samples(family, params, n, replications, seed), dtype=np.float64)
        spoiled = np.random.default_rng([seed, n]).random(x.shape) < share
        batch = Batch.of_rows(np.sort(np.where(spoiled, _times(family, x, factor), x), axis=1))
        fits = {method: estimate(family, batch, method, {}) for method in METHODS}
        squares = {method: _squared_errors(family, truth, one) for method, one in fits.items()}
        for method, one in fits.items():
            cell = {"family": name, "alpha": alpha, "n": n, "method": method}
            counts = {"boundary": np.sum(one.status == BOUNDARY)}
            counts |= {"failed": np.sum(one.status == FAILED)}
            for measure, own in squares[method].items():
                errors = _against(own, squares["mle"][measure])
                rows.append(cell | {"measure": measure} | errors | counts)
    return pd.DataFrame(rows)


def _times(family: Family, x: Array, factor: float) -> Array:
    """On the unit interval, it is the odds that are multiplied."""
    return x * factor / (1 + x * (factor - 1)) if family.support[1] == 1 else x * factor


def _squared_errors(family: Family, truth: tuple[float, ...], fits: Estimates) -> dict[str, Array]:
    """Of the cdf, averaged over the true law; and of the logs of two quantiles and of the shape."""
    law, params = fitted_law(family, fits)
    with np.errstate(all="ignore"):
        cdf = law.cdf(family.ppf(_LEVELS, *truth), *params)
        b10, b90 = (law.ppf(p, *params) / family.ppf(p, *truth) for p in np.array([[0.1], [0.9]]))
        return {
            "cdf": ((cdf - _LEVELS) ** 2).mean(axis=0),
            "B10": np.log(b10) ** 2,
            "B90": np.log(b90) ** 2,
            "shape": np.log(fits.params[0] / truth[0]) ** 2,
        }


def _against(own: Array, reference: Array) -> dict[str, float]:
    """The RMSE and its ratio to the reference's, with errors by the delta method on the pairs."""
    both = ~np.isnan(own + reference)
    own, reference = own[both], reference[both]
    if len(own) < 2 or np.isinf(own + reference).any():
        return dict.fromkeys(("rmse", "rmse_mcse", "ratio", "ratio_mcse"), np.nan)
    (mse, mse_mcse), base = mean_with_error(own), reference.mean()
    ratio = np.sqrt(mse / base)
    return {
        "rmse": np.sqrt(mse),
        "rmse_mcse": mse_mcse / (2 * np.sqrt(mse)),
        "ratio": ratio,
        "ratio_mcse": ratio / 2 * mean_with_error(own / mse - reference / base)[1],
    }
