"""Check intervals against the law that the samples were drawn from."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...families.distributions import Distribution
from . import REPLICATIONS, confidence_limits, quantities

if TYPE_CHECKING:
    from ..results import Fit


def coverage(
    fits: Iterable["Fit"],
    truth: Distribution,
    time: float,
    level: float,
    method: str,
    replications: int = REPLICATIONS,
) -> pd.DataFrame:
    """Count how often the intervals of many fits hold the truth.

    Parameters
    ----------
    fits : iterable of Fit
        Fits to samples that were drawn from `truth`. Each gets its own seed for the bootstrap.
    truth : Distribution
        The true law.
    time : float
        Where the reliability is estimated.
    level : float
        The confidence level, between 0 and 1.
    method : {"wald", "profile", "bootstrap"}
        The kind of interval.
    replications : int
        The number of resamples, if the method is the bootstrap.

    Returns
    -------
    pandas.DataFrame
        A row for each parameter, the B10 life and the reliability. The columns are the shares of
        fits with the truth ``below``, ``inside`` and ``above`` the interval, and with ``no
        interval``.

    Examples
    --------
    >>> import lifelaws as ll
    >>> from lifelaws.inference import coverage
    >>> truth = ll.distribution("exponential", scale=10)
    >>> fits = [ll.fit([mean] * 20, "exponential") for mean in (3, 9, 10, 11)]
    >>> coverage(fits, truth, 5, 0.95, "wald").loc["scale"].to_dict()
    {'below': 0.0, 'inside': 0.75, 'above': 0.25, 'no interval': 0.0}
    """
    family = truth.family
    wanted = [quantities.parameter(family, name) for name in truth.params]
    wanted += [quantities.quantile(family, 0.1), quantities.reliability(family, time)]
    values = {**truth.params, "B10 life": truth.ppf(0.1), "reliability": truth.sf(time)}
    limits = []
    for seed, fit in enumerate(fits):
        try:
            found = confidence_limits(fit, wanted, level, method, replications, seed)
            limits.append(found.to_numpy())
        except ValueError:
            limits.append(np.full((len(wanted), 2), np.nan))
    (lower, upper), true = np.array(limits).transpose(2, 0, 1), np.array(list(values.values()))
    refused = np.isnan(lower) | np.isnan(upper)
    places = {
        "below": (true < lower) & ~refused,
        "inside": (lower <= true) & (true <= upper),
        "above": (true > upper) & ~refused,
        "no interval": refused,
    }
    shares = {place: flags.mean(axis=0) for place, flags in places.items()}
    return pd.DataFrame(shares, pd.Index(values, name="quantity"))
