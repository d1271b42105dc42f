"""The steps that give the matrices and statistics printed in the thesis's worked tests."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

import numpy as np

from ..._base import Array, Values
from ...families import get_family
from ...families.distributions import distribution

# For each symbol: the slip in words, and what it gives.
Slipped: TypeAlias = dict[str, tuple[str, Array]]

OUTER = "The outer product of the summed score, divided by n, stands for the information"
_ENDS = "The end classes stop at the smallest and largest values"
_BY_ROWS = "B is computed by columns and filled by rows"
_CDF = "The cdf (3.4) lacks the square on α + αλ^β"


def equal_widths(x: Array, classes: int) -> Array:
    """The edges of classes of equal width, from the smallest value to the largest."""
    return np.linspace(x.min(), x.max(), classes + 1)


def _slopes(formula: Callable[..., Array], x: Array, estimates: Mapping[str, float]) -> Array:
    """Derivatives in each parameter, as columns."""
    point = np.array(list(estimates.values()))
    steps = 1e-6 * np.diag(point)
    return np.array(
        [(formula(x, *point + h) - formula(x, *point - h)) / (2 * h.max()) for h in steps]
    ).T


def _statistics(b: Array, z: Array, score: Array, n: int) -> Slipped:
    """The formulas of chapter 1 on a scrambled B and an information matrix of rank one."""
    b = b.T.reshape(b.shape)
    information, grouped, inverse = np.outer(score, score) / n, b.T @ b, np.linalg.inv
    corrected = z - b @ np.linalg.pinv(information, rcond=1e-9) @ score / np.sqrt(n)
    lost, seen = b @ inverse(information - grouped) @ b.T, b @ inverse(grouped) @ b.T
    both = "The formula is applied to the printed B, residuals and rank-one information"
    return {
        "B": ("", b),
        "I_n": (OUTER, information),
        "J": ("J is formed from the printed, rearranged B", grouped),
        "U2": ("The formula is applied to the printed B and residuals", z @ z - z @ seen @ z),
        "S2": (both, z @ (lost + seen) @ z),
        "Y2": (f"{both}, with the correction subtracted", z @ z - z @ lost @ z),
        "Q2": (
            f"{both}, through a generalized inverse",
            corrected @ corrected + corrected @ lost @ corrected,
        ),
    }


def unit_law(x: Array, estimates: Mapping[str, float], classes: int) -> Slipped:
    law, n = distribution("unit_generalized_exponential", **estimates), len(x)
    edges = np.concatenate([x[:1], law.ppf(np.arange(1, classes) / classes), x[-1:]])
    counts, p = np.histogram(x, edges)[0], np.diff(law.cdf(edges))
    dp = np.diff(_slopes(law.family.cdf, edges, estimates), axis=0)
    z = (counts - n * p) / np.sqrt(n * p)
    score = _slopes(law.family.logpdf, x, estimates).sum(axis=0)
    score[1] += np.sum(x / (1 - x))
    values = _statistics(dp * np.sqrt(classes), z, score, n)
    return values | {
        "B": (f"{_BY_ROWS}. {_ENDS}, but p = 1/k stays under the root", values["B"][1]),
        "Z": (_ENDS, z),
        "L": (_ENDS, counts / p @ dp),
        "W": ("The score in λ lacks its term −x/(1 − x)", score),
    }


def cdf_without_square(x: Array, alpha: Values, beta: Values, lam: Values) -> Array:
    """The weighted ND's cdf (3.4), less the square on α + αλ^β."""
    c = lam**beta
    y = alpha * (1 + c) * x**beta
    return 1 - (c / (1 + 3 * c) * y * x**beta + y + 1) * np.exp(-y)


def weighted_nd(x: Array, estimates: Mapping[str, float], classes: int) -> Slipped:
    alpha, beta, lam = estimates.values()
    edges, n = equal_widths(x, classes), len(x)
    counts, p = np.histogram(x, edges)[0], np.diff(cdf_without_square(edges, alpha, beta, lam))
    slopes = _slopes(cdf_without_square, edges, estimates)
    dp = np.column_stack([np.diff(slopes[:, 0]), slopes[1:, 1:]])
    z = (counts - n * p) / np.sqrt(n * p)
    score = _slopes(get_family("weighted_nd").logpdf, x, estimates).sum(axis=0)
    score[1] += 2 * np.sum(alpha * (lam * x) ** beta * np.log(lam * x))
    values = _statistics(dp * np.sqrt(classes), z, score, n)
    derivatives = f"{_CDF}, and its derivatives in β and λ are taken at the upper class limit alone"
    return values | {
        "B": (f"{_BY_ROWS}. {derivatives}; p = 1/k stands under the root", values["B"][1]),
        "V": (f"{_CDF}. {_ENDS}", z),
        "L": (f"{derivatives}; every class is divided by the first one's p", counts @ dp / p[0]),
        "W": (
            "The score is taken at the printed estimates, which are not quite the maximum, and "
            "its entry for β has the sign of (3.17)",
            score,
        ),
    }


def nadarajah_haghighi(x: Array, estimates: Mapping[str, float], classes: int) -> Slipped:
    law, n = distribution("nadarajah_haghighi", **estimates), len(x)
    point = np.array(list(estimates.values()))

    def mean_score(at: Array) -> Array:
        return _slopes(law.family.logpdf, x, dict(zip(estimates, at, strict=True))).mean(axis=0)

    steps = 1e-3 * np.diag(point)
    information = np.array(
        [(mean_score(point - h) - mean_score(point + h)) / (2 * h.max()) for h in steps]
    )
    edges = np.append(law.ppf(np.arange(1, classes) / classes), x[-1])
    counts, expected = np.histogram(x, edges)[0], n / classes
    counts[-1] += n - counts.sum()
    dp = np.diff(_slopes(law.family.cdf, edges, estimates), axis=0)
    grouped, score = classes * dp.T @ dp, classes * counts @ dp
    correction = score @ np.linalg.solve(information - grouped, score) / n
    dropped = "The first class is left out, and the last stops at the largest value"
    moved = f"{dropped} but takes the first one's count too"
    return {
        "I_n": (
            "The observed information is taken at the printed estimates, where λ is not the MLE",
            information,
        ),
        "J": (dropped, grouped),
        "L": (moved, score),
        "Y2": (moved, np.sum((counts - expected) ** 2 / expected) + correction),
    }


CHAPTERS = {
    "unit_generalized_exponential": unit_law,
    "weighted_nd": weighted_nd,
    "nadarajah_haghighi": nadarajah_haghighi,
}
