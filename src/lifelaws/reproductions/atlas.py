"""The study behind the atlas: every estimator on the same samples, by a bounded error."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from .._base import Array, IntArray
from .._base.progress import with_progress
from ..estimators.engine import estimate, fitted_law
from ..estimators.estimates import BOUNDARY, FAILED
from ..families import get_family
from ..lifedata.batch import Batch
from ..studies import mean_with_error, summarise
from ..studies.simulation import draw_samples
from .tournament import METHODS as GENERAL

QUANTITIES = ("shape", "scale", "b10", "b90")
CLEAR_GAP = 3  # paired standard errors; more than 2, since the leader is picked among many
CLEAR_SUM = 2  # standard errors; the sum holds the luck that all the methods share
MOST_FAILED = 0.01  # a method that fails on a larger share of the samples is not ranked
_MOMENTS = ("moments", "lmoments")  # run only where the law's moments need no quadrature
METHODS = {
    "weibull": (*GENERAL, *_MOMENTS, "regression", "gumbel_menon", "dubey", "lloyd_lipow"),
    "generalized_exponential": GENERAL + _MOMENTS,
    "generalized_rayleigh": GENERAL + _MOMENTS,
}


def atlas(
    families: Sequence[str],
    alphas: Sequence[float],
    sizes: Sequence[int],
    replications: int,
    seed: int,
) -> pd.DataFrame:
    """A row for each family, shape, sample size and method. The second parameter is 1.

    For each quantity q, `q_bias` and `q_rmse` are the mean and the root mean square of
    200 (estimate - truth) / (estimate + truth), over the fits that did not fail. Each has an
    `_mcse`, and a `_rank` from `ranks`.
    """
    cells = list(dict.fromkeys(product(families, alphas, sizes)))
    frames = [
        _cell(*cell, replications, seed) for cell in with_progress(cells, len(cells), "atlas")
    ]
    return pd.concat(frames, ignore_index=True)


def _cell(name: str, alpha: float, n: int, replications: int, seed: int) -> pd.DataFrame:
    family, levels = get_family(name), np.array([[0.1], [0.9]])
    params = dict(zip(family.parameters, (float(alpha), 1.0), strict=True))
    truth = np.vstack([alpha, 1, family.ppf(levels, *params.values())])
    batch = Batch.of_rows(np.asarray(draw_samples(family, params, n, replications, seed)))
    rows, errors = [], []
    for method in METHODS.get(name, GENERAL):
        fits = estimate(family, batch, method, {})
        law, fitted = fitted_law(family, fits)
        with np.errstate(all="ignore"):
            ratio = np.vstack([fits.params, law.ppf(levels, *fitted)]) / truth
        errors.append(200 - 400 / (1 + ratio))  # this form also takes an infinite estimate
        counts = {"limit": np.sum(fits.status == BOUNDARY), "failed": np.sum(fits.status == FAILED)}
        rows.append({"law": name, "alpha": alpha, "n": n, "method": method} | counts)
    frame = pd.DataFrame(rows)
    for quantity, own in zip(QUANTITIES, np.stack(errors, axis=1), strict=True):
        summary = pd.DataFrame(summarise(row, 0) for row in own)
        for measure, losses in {"bias": own, "rmse": own**2}.items():
            frame[f"{quantity}_{measure}"] = summary[measure]
            frame[f"{quantity}_{measure}_mcse"] = summary[f"{measure}_mcse"]
            frame[f"{quantity}_{measure}_rank"] = ranks(losses)
    return frame


def ranks(values: Array) -> IntArray:
    """Which row's mean is nearest to 0: 1 for it and its ties, 2 if beaten, 0 if not ranked.

    Rows are methods and columns are samples, with NaN for a failed fit. One mean is farther from 0
    than another when their sum and their difference have the same sign; a row is beaten if both
    are clear, on the samples that it shares with the leader.
    """
    ranked = np.isnan(values).mean(axis=1) <= MOST_FAILED
    means = np.array([_mean(row)[0] for row in values])
    leader = values[np.argmin(np.where(ranked, np.abs(means), np.inf))]
    gaps = np.array([[_mean(row - leader), _mean(row + leader)] for row in values])
    needed = gaps[..., 1] * (CLEAR_GAP, CLEAR_SUM)
    beaten = (np.sign(means)[:, None] * gaps[..., 0] > needed).all(axis=1)
    return np.where(ranked, 1 + beaten, 0)


def _mean(values: Array) -> tuple[float, float]:
    return mean_with_error(values[~np.isnan(values)])
