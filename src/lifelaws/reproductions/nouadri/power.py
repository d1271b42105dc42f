"""The power of tests of fit, with each held to the same level by simulation."""

import numpy as np
import pandas as pd

from ... import goodness_of_fit_many
from ..._base import Array


def five_statistics(samples: Array, family: str, classes: int) -> pd.DataFrame:
    """Y², U², S² and A² at the MLE, and Q² at the Anderson-Darling estimate, for each sample."""
    at_mle = goodness_of_fit_many(samples, family, ["nrr", "dn", "mcculloch", "ad"], "mle", classes)
    at_ad = goodness_of_fit_many(samples, family, "singh", "ad", classes)
    return at_mle["statistic"].join(at_ad["statistic"])[["nrr", "dn", "mcculloch", "singh", "ad"]]


def power(null: pd.DataFrame, alternative: pd.DataFrame, level: float) -> pd.DataFrame:
    """For each column, the share of `alternative` above the upper `level` point of `null`.

    The standard error has two parts: the binomial one, and the change in power when the simulated
    critical value moves by its own standard error. Samples without a statistic are `untested`.
    """
    rows = []
    for test in null:
        reference, values = null[test].dropna().to_numpy(), alternative[test].dropna().to_numpy()
        rate = mcse = np.nan
        if reference.size and values.size:
            shifts = np.sqrt(level * (1 - level) / reference.size) * np.array([-1, 0, 1])
            limits = np.quantile(reference, np.clip(1 - level + shifts, 0, 1), method="higher")
            high, rate, low = (values > limits[:, None]).mean(axis=1)
            mcse = np.sqrt(rate * (1 - rate) / values.size + ((high - low) / 2) ** 2)
        untested = len(null) + len(alternative) - reference.size - values.size
        rows.append({"test": test, "power": rate, "mcse": mcse, "untested": untested})
    return pd.DataFrame(rows)
