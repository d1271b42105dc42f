"""The study that section 3.5.2 describes: Bayes against maximum likelihood, on the same samples."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline
from scipy.special import ndtri

from ... import draw_samples, fit_many, posterior_many
from ..._base import Array
from ...families import get_family
from ...studies import mean_with_error, summarise

FAMILY = "generalized_exponential"
Prior = Mapping[str, tuple[float, float]]


@cache
def _relative_errors() -> CubicSpline:
    """The standard errors of ln alpha and ln lam in one observation, against ln alpha."""
    log_alphas, errors = np.sinh(np.linspace(-3, 6, 200)), []
    for alpha in np.exp(log_alphas):
        information = get_family(FAMILY).information(alpha, 1.0) * np.outer([alpha, 1], [alpha, 1])
        errors.append(np.sqrt(np.diag(np.linalg.inv(information))))
    return CubicSpline(log_alphas, errors)


def fisher_half_widths(alphas: Array, n: int, level: float) -> Array:
    """Half the width of `fisher_interval` over the MLE, as columns for alpha and lam."""
    return ndtri((1 + level) / 2) * _relative_errors()(np.log(alphas)) / np.sqrt(n)


def run_cell(
    truth: Mapping[str, float],
    n: int,
    priors: Mapping[str, Prior],
    level: float,
    replications: int,
    seed: int,
) -> pd.DataFrame:
    """A row for each parameter and method: "mle", and the posterior mean under each prior."""
    x = draw_samples(FAMILY, truth, n, replications, seed)
    mle = fit_many(x, FAMILY)
    bayes = {name: posterior_many(x, FAMILY, prior, cdf_at=truth) for name, prior in priors.items()}
    rows = []
    for (name, true), half in zip(
        truth.items(), fisher_half_widths(mle.alpha, n, level).T, strict=True
    ):
        covered = {"mle": np.abs(true / mle[name] - 1) <= half}
        covered |= {k: np.abs(f[f"{name}_cdf"] - 0.5) <= level / 2 for k, f in bayes.items()}
        for method, frame in ({"mle": mle} | bayes).items():
            rows.append(
                {**truth, "n": n, "parameter": name, "method": method}
                | summarise(frame[name], true)
                | _against(frame[name].to_numpy(), mle[name].to_numpy(), true)
                | {"coverage": covered[method].mean()}
            )
    frame = pd.DataFrame(rows)
    return frame.assign(unstable=(frame.failed > 0) | ~(frame.mse_mcse <= frame.mse / 5))


def _against(estimates: Array, mle: Array, true: float) -> dict[str, float]:
    """Paired comparisons with the MLE, where both exist. A gain is a smaller loss."""
    pair = np.array([estimates, mle])
    pair = pair[:, np.isfinite(pair).all(axis=0)]
    with np.errstate(all="ignore"):
        squared, logged = (pair - true) ** 2, np.log(pair / true) ** 2
        measures = {
            "mse_gain": squared[1] - squared[0],
            "log_mse": logged[0],
            "log_mse_gain": logged[1] - logged[0],
            "closer": squared[0] < squared[1],
        }
        return {
            key: value
            for name, values in measures.items()
            for key, value in zip((name, f"{name}_mcse"), mean_with_error(values), strict=True)
        }


def winners(rows: pd.DataFrame, measure: str) -> pd.Series:
    """Who has the smaller "mse" or "log_mse" in each row, by four paired standard errors."""
    gain, margin = rows[f"{measure}_gain"], 4 * rows[f"{measure}_gain_mcse"]
    return pd.Series(
        np.select([gain > margin, gain < -margin], ["Bayes", "MLE"], "tie"), rows.index
    )
