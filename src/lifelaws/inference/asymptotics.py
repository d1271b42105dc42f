"""Large-sample covariances of estimators."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import polygamma

from .._base import Array
from .._base.limits import whole_number
from ..estimators.engine import free_parameters
from ..estimators.exponentiated import PLAIN
from ..families.distributions import Distribution, checked_law, known_values
from ..families.exponentiated import GeneralizedExponential, cumulant


def asymptotic_covariance(
    law: Distribution, n: int = 1, method: str = "mle", known: str | Sequence[str] = ()
) -> pd.DataFrame:
    """The covariance of the estimates from a large complete sample.

    Parameters
    ----------
    law : Distribution
        The true law.
    n : int
        The sample size.
    method : {"mle", "moments"}
        Maximum likelihood serves any regular family. Moments serve the generalized exponential and
        the generalized Rayleigh.
    known : str or sequence of str
        Parameters that are not estimated.

    Returns
    -------
    pandas.DataFrame
        A row and a column for each estimated parameter.

    Raises
    ------
    ValueError
        If the method does not serve this family, or the information is singular.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.asymptotic_covariance(ll.distribution("weibull", shape=2, scale=10), n=50).round(3)
           shape  scale
    shape  0.049  0.051
    scale  0.051  0.554
    """
    family = checked_law(law).family
    free = free_parameters(family, known_values(law, known))
    index = [list(family.parameters).index(name) for name in free]
    if method == "mle":
        information = law.fisher_information()[np.ix_(index, index)]
        size = np.sqrt(np.diag(information))
        scaled = information / np.outer(size, size)
        if not np.isfinite(scaled).all() or np.linalg.cond(scaled) > 1e11:
            raise ValueError(f"the Fisher information of {law} is singular or infinite")
        covariance = np.linalg.inv(information)
    elif (
        method == "moments" and isinstance(family, GeneralizedExponential) and family.name in PLAIN
    ):
        covariance = _moment_covariance(law.params["alpha"], law.params["lam"], family.power, index)
    else:
        raise ValueError(
            f"there is no asymptotic covariance for method {method!r} on {family.name}; "
            "use 'mle', or measure it with simulate"
        )
    return pd.DataFrame(covariance / whole_number(n, "n", 1), index=free, columns=free)


def _moment_covariance(alpha: float, lam: float, power: int, free: list[int]) -> Array:
    """The delta method on the mean and variance of (lam x)^power, or on the mean alone."""
    k1, k2, k3, k4 = (float(cumulant(order, alpha)) for order in (1, 2, 3, 4))
    statistics = np.array([[k2, k3], [k3, k4 + 2 * k2**2]])[: len(free), : len(free)]
    by_alpha = polygamma([1, 2], alpha + 1) * [1, -1]
    slopes = np.column_stack([by_alpha, [-power * k1 / lam, -2 * power * k2 / lam]])
    inverse = np.linalg.inv(slopes[: len(free), free])
    return inverse @ statistics @ inverse.T
