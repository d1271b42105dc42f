"""The steps that give the matrices and statistics printed in the thesis's worked tests."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from ... import Distribution
from ..._base import Array, Values

# For each symbol: the slip in words, and what it gives.
Slipped: TypeAlias = dict[str, tuple[str, Array]]

OUTER = "The outer product of the summed score, divided by n, stands for the information"
_ENDS = "The end classes stop at the smallest and largest values"
_BY_ROWS = "B is computed by columns and filled by rows"
_CDF = "The cdf (3.4) lacks the square on α + αλ^β"


def equal_widths(x: Array, classes: int) -> Array:
    """The edges of classes of equal width, from the smallest value to the largest."""
    return np.linspace(x.min(), x.max(), classes + 1)


def _slopes(
    formula: Callable[..., Array], x: Array, params: Iterable[float], step: float = 1e-6
) -> Array:
    """Derivatives in each parameter, as columns. The step is a share of the parameter."""
    point = np.array(list(params))
    steps = step * np.diag(point)
    return np.array(
        [(formula(x, *point + h) - formula(x, *point - h)) / (2 * h.max()) for h in steps]
    ).T


def _statistics(b: Array, about_b: str, z: Array, score: Array, n: int) -> Slipped:
    """The formulas of chapter 1 on a scrambled B and an information matrix of rank one."""
    b = b.T.reshape(b.shape)
    information, grouped, inverse = np.outer(score, score) / n, b.T @ b, np.linalg.inv
    corrected = z - b @ np.linalg.pinv(information, rcond=1e-9) @ score / np.sqrt(n)
    lost, seen = b @ inverse(information - grouped) @ b.T, b @ inverse(grouped) @ b.T
    both = "The formula is applied to the printed B, residuals and rank-one information"
    return {
        "B": (f"{_BY_ROWS}. {about_b}", b),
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


def unit_law(x: Array, law: Distribution, classes: int) -> Slipped:
    estimates, n = law.params.values(), len(x)
    edges = np.concatenate([x[:1], law.ppf(np.arange(1, classes) / classes), x[-1:]])
    counts, p = np.histogram(x, edges)[0], np.diff(law.cdf(edges))
    dp = np.diff(_slopes(law.family.cdf, edges, estimates), axis=0)
    z = (counts - n * p) / np.sqrt(n * p)
    score = _slopes(law.family.logpdf, x, estimates).sum(axis=0)
    score[1] += np.sum(x / (1 - x))
    about_b = f"{_ENDS}, but p = 1/k stays under the root"
    return _statistics(dp * np.sqrt(classes), about_b, z, score, n) | {
        "Z": (_ENDS, z),
        "L": (_ENDS, counts / p @ dp),
        "W": ("The score in λ lacks its term −x/(1 − x)", score),
    }


def cdf_without_square(x: Array, alpha: Values, beta: Values, lam: Values) -> Array:
    """The weighted ND's cdf (3.4), less the square on α + αλ^β."""
    c = lam**beta
    y = alpha * (1 + c) * x**beta
    return 1 - (c / (1 + 3 * c) * y * x**beta + y + 1) * np.exp(-y)


def weighted_nd(x: Array, law: Distribution, classes: int) -> Slipped:
    alpha, beta, lam = estimates = law.params.values()
    edges, n = equal_widths(x, classes), len(x)
    counts, p = np.histogram(x, edges)[0], np.diff(cdf_without_square(edges, alpha, beta, lam))
    slopes = _slopes(cdf_without_square, edges, estimates)
    dp = np.column_stack([np.diff(slopes[:, 0]), slopes[1:, 1:]])
    z = (counts - n * p) / np.sqrt(n * p)
    score = _slopes(law.family.logpdf, x, estimates).sum(axis=0)
    score[1] += 2 * np.sum(alpha * (lam * x) ** beta * np.log(lam * x))
    derivatives = f"{_CDF}, and its derivatives in β and λ are taken at the upper class limit alone"
    about_b = f"{derivatives}; p = 1/k stands under the root"
    return _statistics(dp * np.sqrt(classes), about_b, z, score, n) | {
        "V": (f"{_CDF}. {_ENDS}", z),
        "L": (f"{derivatives}; every class is divided by the first one's p", counts @ dp / p[0]),
        "W": (
            "The score is taken at the printed estimates, which are not quite the maximum, and "
            "its entry for β has the sign of (3.17)",
            score,
        ),
    }


def nadarajah_haghighi(x: Array, law: Distribution, classes: int) -> Slipped:
    def mean_score(x: Array, *params: float) -> Array:
        return _slopes(law.family.logpdf, x, params).mean(axis=0)

    estimates, n = law.params.values(), len(x)
    information = -_slopes(mean_score, x, estimates, step=1e-3).T
    edges = np.append(law.ppf(np.arange(1, classes) / classes), x[-1])
    counts, expected = np.histogram(x, edges)[0], n / classes
    counts[-1] += n - counts.sum()
    dp = np.diff(_slopes(law.family.cdf, edges, estimates), axis=0)
    grouped, score = classes * dp.T @ dp, classes * counts @ dp
    correction = score @ np.linalg.solve(information - grouped, score) / n
    dropped = "The first class is left out, and the last stops at the largest value"
    moved = f"{dropped} but takes the first one's count too"
    off_peak = "The observed information is taken at the printed estimates, where λ is not the MLE"
    return {
        "I_n": (off_peak, information),
        "J": (dropped, grouped),
        "L": (moved, score),
        "Y2": (moved, np.sum((counts - expected) ** 2 / expected) + correction),
    }


# By the thesis's name for its law.
CHAPTERS = {"uge": unit_law, "wnd": weighted_nd, "nadarajah_haghighi": nadarajah_haghighi}
