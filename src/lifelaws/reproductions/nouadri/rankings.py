"""Which law fits a data set best, and how firmly."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..._base import Array, IntArray
from ...estimators.engine import estimate, fitted_law
from ...estimators.estimates import BOUNDARY, FAILED
from ...estimators.likelihood import log_likelihood
from ...families import Family, get_family
from ...lifedata.batch import Batch
from .fitted_tables import criteria, fitted, values

HEADINGS = {"loglik": "log-likelihood", "aic": "AIC", "bic": "BIC", "ks": "KS"}


def ranking(data: str, families: Sequence[str], method: str = "mle") -> pd.DataFrame:
    """The criteria of several laws on one of the thesis's data sets, lowest AIC first."""
    fits, x = [fitted(data, family, method) for family in families], values(data)
    rows = [
        {"law": one.family.title} | criteria(one.distribution, x, len(one.free)) for one in fits
    ]
    return pd.DataFrame(rows).set_index("law").sort_values("aic").rename(columns=HEADINGS)


def resampled_ranking(
    data: str, families: Sequence[str], replications: int, seed: int
) -> pd.DataFrame:
    """`ranking`, with the number of bootstrap resamples in which each law has the lowest AIC.

    A boundary fit competes as its limit law, and a failed fit cannot win. Both are counted.
    """
    x = values(data)
    resamples = np.random.default_rng(seed).choice(x, (replications, len(x)))
    batch, laws = Batch.of_rows(np.sort(resamples, axis=1)), [get_family(f) for f in families]
    aic, status = map(np.array, zip(*(_aic(law, batch) for law in laws), strict=True))
    wins = (aic == aic.min(axis=0)) & np.isfinite(aic)
    counts = {
        "wins": wins.sum(axis=1),
        "boundary": (status == BOUNDARY).sum(axis=1),
        "failed": (status == FAILED).sum(axis=1),
    }
    frame = ranking(data, families)[["log-likelihood", "AIC", "KS"]]
    return frame.join(pd.DataFrame(counts, index=[law.title for law in laws]))


def _aic(family: Family, batch: Batch) -> tuple[Array, IntArray]:
    estimates = estimate(family, batch, "mle", {})
    law, params = fitted_law(family, estimates)
    with np.errstate(all="ignore"):
        aic = 2 * len(family.parameters) - 2 * log_likelihood(law, batch, list(params))
    return np.where(estimates.status == FAILED, np.inf, aic), estimates.status
