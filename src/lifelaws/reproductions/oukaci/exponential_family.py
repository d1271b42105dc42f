"""Table 1.1: thirteen laws, each written as exp(eta . T(x) - A + B(x))."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import betaln, comb, gammaln

from ..._base import Array


class Row(NamedTuple):
    law: Any  # SciPy's, which knows nothing of the table
    density: Callable[[Array], Array]  # the column "density", as printed
    exponent: Callable[[Array], Array]  # eta . T - A + B, from the last four columns as printed


def rows(theta: float = 1.7, a: float = 2.0, p: float = 0.3, m: int = 5) -> dict[str, Row]:
    """The table at a parameter theta, a second one a, a probability p and m trials."""
    ln, exp, t, tau = np.log, np.exp, theta, 2 * np.pi
    logit = ln(p / (1 - p))
    return {
        "Poisson": Row(
            stats.poisson(t),
            lambda x: exp(-t) * t**x / exp(gammaln(x + 1)),
            lambda x: ln(t) * x - t - gammaln(x + 1),
        ),
        "Bernoulli": Row(
            stats.bernoulli(p), lambda x: p**x * (1 - p) ** (1 - x), lambda x: logit * x + ln(1 - p)
        ),
        "Binomial": Row(
            stats.binom(m, p),
            lambda x: comb(m, x) * p**x * (1 - p) ** (1 - x),
            lambda x: logit * x + m * ln(1 - p) + ln(comb(m, x)),
        ),
        "Exponential": Row(
            stats.expon(scale=1 / t), lambda x: t * exp(-t * x), lambda x: -t * x + ln(t)
        ),
        "Generalized exponential": Row(
            stats.exponweib(t, 1, scale=1 / a),
            lambda x: t * a * exp(-a * x) / (1 - exp(-a * x)) ** -(t - 1),
            lambda x: (t - 1) * ln(1 - exp(-a * x)) + ln(t * a) - a * x,
        ),
        "Pareto": Row(
            stats.pareto(t, scale=a),
            lambda x: t * a**t / x ** (t + 1),
            lambda x: -(t + 1) * ln(x) + ln(t * a**t),
        ),
        "Normal, variance 1": Row(
            stats.norm(t),
            lambda x: exp(-((x - t) ** 2) / 2) / tau**0.5,
            lambda x: t * x - (t**2 + ln(tau)) / 2 - x**2 / 2,
        ),
        "Normal, mean 0": Row(
            stats.norm(0, t**0.5),
            lambda x: exp(-(x**2) / (2 * t)) / (tau * t) ** 0.5,
            lambda x: -(x**2) / (2 * t) - ln(tau * t) / 2,
        ),
        "Weibull": Row(
            stats.weibull_min(a, scale=1 / t),
            lambda x: -a * t * (a * t) ** (a - 1) / exp(-((t * x) ** a)),
            lambda x: -(t**a) * x**a - a * (1 - a * t) * ln(a * t),
        ),
        "Chi-square": Row(
            stats.chi2(t),
            lambda x: 0.5 ** (t / 2) / exp(gammaln(t / 2)) * x ** (t / 2 - 1) * exp(-x / 2),
            lambda x: (t / 2 - 1) * ln(x) + t / 2 * ln(0.5) - gammaln(t / 2) - x / 2,
        ),
        "Gamma": Row(
            stats.gamma(a, scale=1 / t),
            lambda x: t**a / exp(gammaln(a)) * x ** (a - 1) * exp(-t * x),
            lambda x: (a - 1) * ln(x) - t * x + a * ln(t) - gammaln(a),
        ),
        "Beta": Row(
            stats.beta(a, t),
            lambda x: x ** (a - 1) * (1 - x) ** (t - 1) / exp(betaln(a, t)),
            lambda x: (a - 1) * ln(x) + (t - 1) * ln(1 - x) - betaln(a, t),
        ),
        "Normal": Row(
            stats.norm(a, t),
            lambda x: exp(-((x - a) ** 2) / (2 * t**2)) / (t * tau**0.5),
            lambda x: a / t**2 * x - x**2 / (2 * t**2) - (a**2 / t**2 + ln(tau * t**2)) / 2,
        ),
    }


def check(table: Mapping[str, Row]) -> pd.DataFrame:
    """Whether each row's two forms equal SciPy's density, at 19 quantiles and to ten digits."""
    results = {}
    for name, (law, density, exponent) in table.items():
        x = law.ppf(np.arange(1, 20) / 20)
        true = law.pmf(x) if hasattr(law, "pmf") else law.pdf(x)
        forms = {"density": density(x), "η, T, B and A": np.exp(exponent(x))}
        results[name] = {key: np.allclose(f, true, 1e-10, 0) for key, f in forms.items()}
    return pd.DataFrame(results).T.rename_axis("law")
