"""Formulas of chapter 2, run as printed so that a page can show what each fault does."""

from collections.abc import Collection

import numpy as np
from scipy.integrate import quad
from scipy.special import digamma, polygamma

from ... import fit
from ..._base import Array

LINDLEY_FAULTS = ("bracket", "sign", "w", "letters")


def printed_rate_information(alpha: float, lam: float) -> float:
    """The information on lam in one observation, by the two formulas of section 2.1.3."""
    if alpha <= 2:
        integral = quad(lambda x: x**2 * np.exp(-2 * x) * (-np.expm1(-x)) ** (alpha - 2), 0, 50)[0]
        return float(1 + alpha * (alpha - 1) * integral) / lam**2
    ratio = alpha * (alpha - 1) / (alpha - 2)
    first = ratio * (polygamma(1, 1) - polygamma(1, alpha - 1))
    first += (digamma(alpha - 1) - digamma(1)) ** 2
    second = polygamma(1, 1) - digamma(alpha) + (digamma(alpha) - digamma(1)) ** 2
    return float(1 + first + alpha * second) / lam**2


def lindley(
    x: Array, prior: tuple[float, float, float, float], faults: Collection[str] = ()
) -> tuple[float, float]:
    """The explicit formulas of section 2.2.3.1 at (a0, b0, a1, b1), with the faults named left in.

    "letters" reads the undefined (a, b, c, d) in alphabetical order, as (a0, b0, a1, b1).
    """
    a, b, c, d = prior if "letters" in faults else prior[::-1]
    alpha, lam = fit(x, "generalized_exponential").params.values()
    n, e = len(x), np.exp(-lam * x)
    second, third = np.sum(x**2 * e / (1 - e) ** 2), np.sum(x**3 * e * (1 + e) / (1 - e) ** 3)
    u, v = n / alpha**2, -np.sum(x * e / (1 - e))
    w = n / (alpha if "w" in faults else lam) ** 2 + (alpha - 1) * second
    t11, t12, t22 = np.array([w, v if "sign" in faults else -v, u]) / (u * w - v**2)

    on_alpha, on_lam = (d - 1) / alpha - c, (b - 1) / lam - a
    l30, l03 = 2 * n / alpha**3, 2 * n / lam**3 + (alpha - 1) * third
    mixed = 2 * n / lam**3 + (alpha - 1) * third * t12 if "bracket" in faults else l03 * t12
    skew_alpha = l30 * t11**2 + mixed * t22 - second * (t22 * t11 + 2 * t12**2)
    skew_lam = l30 * t12 * t11 + l03 * t22**2 - 3 * second * t22 * t12
    return (
        float(alpha + skew_alpha / 2 + on_alpha * t11 + on_lam * t12),
        float(lam + skew_lam / 2 + on_alpha * t12 + on_lam * t22),
    )
