"""The five annex programs: what each should compute, and what its listing does.

The listings draw from the Weibull law of shape 2 and scale 1, which is the generalized Rayleigh
with alpha = lam = 1. They print no seed, and draw single values where a sample is needed. So
none of their numbers is a draw of the estimator that it names, and none is `consistent`.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ... import distribution, draw_samples, fit_many
from ..._base import Array
from .. import Finding, Sampled, Slip, Value, judge, printed, uncheckable
from ..sources import Row
from .performance import FAMILY

TRUTH = {"alpha": 1.0, "lam": 1.0}
DRAWS = 20_000  # behind each sampling distribution: ten fall beyond each end of its central 99.9%
NLM_STEP = 1e-6  # the forward difference of R's nlm at its default of 12 digits


def stopped_early(x: Array, alpha: float | None) -> tuple[Array, Array]:
    """The shape and rate of each sample, after Program 1's five steps from 3 with the right map."""
    y, mu = x**2, np.full((len(x), 1), 3.0)

    def shape() -> Array:
        return -1 / np.log(-np.expm1(-mu * y)).mean(axis=1, keepdims=True)

    with np.errstate(all="ignore"):
        for _ in range(5):
            pull = ((alpha or shape()) - 1) * y / np.expm1(mu * y)
            mu = 1 / (y - pull).mean(axis=1, keepdims=True)
        return shape()[:, 0], np.sqrt(mu[:, 0])


def program_1(draw: Array) -> Array:
    """Five steps from 3, on one value in place of a sample, and then a fourth root."""
    square, mu = draw**2, np.full_like(draw, 3.0)
    with np.errstate(all="ignore"):
        for _ in range(5):
            mu = 2 / (square - square / np.expm1(mu * square))
        return np.sqrt(np.sqrt(mu))


def program_2(draw: Array, n: int) -> Array:
    """One step from 1, on one value, with the listing's own version of the map h."""
    tail = np.exp(-(draw**2))
    weighted = draw**2 * tail
    return np.abs(weighted / np.log1p(-tail) + draw / n + weighted / (1 - tail) / n) ** -0.5


def program_3(n: int) -> float:
    """One step of size f'/f'' from 0.5, on the series (3.14) cut after n + 1 terms."""
    start, step, j = 0.5, 1e-4, np.arange(n + 1)
    below, middle, above = (
        np.sum(1 / (j + alpha + 1) ** 2 - 1 / (j + 1) ** 2)
        for alpha in (start - step, start, start + step)
    )
    return float(start - step / 2 * (above - below) / (above - 2 * middle + below))


def listed_objective(draw: Array, n: int, weighted: bool) -> Array:
    """Programs 4 and 5 at their start: the term i = 1 alone, read as the brackets stand."""
    weight = (n + 1) ** 2 * (n + 2) * n if weighted else 1
    return weight * (-np.expm1(-(draw**2)) - 1 / n + 1) ** 2


def _single_draws() -> Array:
    """Two independent rows of draws from the listings' law."""
    return distribution(FAMILY, **TRUTH).rvs((2, DRAWS), 0)


def _judge_fixed_point(row: Row) -> Finding:
    samples = draw_samples(FAMILY, TRUTH, row.n, DRAWS)
    draw = _single_draws()[0]
    if row.known == "alpha":
        fits, listed = fit_many(samples, FAMILY, fixed={"alpha": 2.0}), program_1(draw)
    else:
        fits, listed = fit_many(samples, FAMILY), program_2(draw, row.n)
    correct = Sampled.of(fits.lam)
    if correct.agrees(row.printed):
        reason = "It lies within the MLE's range, but is no draw of the MLE, which needs a sample"
        return uncheckable(row, f"The listing's single random value is not printed. {reason}.")
    slip = Slip("The listing, run as printed on a single random value", Sampled.of(listed))
    return judge(row, correct, [slip])


def _judge_newton(row: Row) -> Finding:
    name = "The listing takes one step from 0.5, of size f′/f″ and not f/f′"
    note = "It reads no data: the only root of the equation that it is given, (3.14), is 0"
    return judge(row, Value(0.0), [Slip(name, Value(program_3(row.n)))], note)


def _judge_minimisation(rows: pd.DataFrame) -> Iterator[Finding]:
    n, method = int(rows.n.iloc[0]), rows.method.iloc[0]
    samples = draw_samples(FAMILY, TRUTH, n, DRAWS)
    fits = fit_many(samples, FAMILY, method)
    alpha, lam = (fits[[name]].to_numpy() for name in TRUTH)
    position = np.arange(1, n + 1) / (n + 1)
    weight = (n + 2) / (position * (1 - position)) if method == "wls" else 1
    minimum = (weight * ((-np.expm1(-((lam * samples) ** 2))) ** alpha - position) ** 2).sum(axis=1)
    first, second = listed_objective(_single_draws(), n, method == "wls")

    unprinted = "The random draws that steered the search are not printed."
    for row in rows.itertuples():
        if row.quantity in TRUTH:
            start = "The search stopped within 0.5% of its start (1, 1), which is also the truth"
            yield uncheckable(row, f"{unprinted} {start}, so this is no draw of the estimator.")
        elif row.quantity == "minimum":
            name = "The listed objective keeps one term, and subtracts i/n − 1 for i/(n + 1)"
            yield judge(row, Sampled.of(minimum), [Slip(name, Sampled.of(first))])
        elif row.quantity == "iterations":
            yield uncheckable(row, unprinted)
        else:
            name = "Each call of the objective draws a new value, so its differences are noise"
            noise = Sampled.of((second - first) / NLM_STEP)
            yield judge(row, Value(0.0, "search"), [Slip(name, noise)])


def judge_program(number: int) -> list[Finding]:
    """The findings on the printed output of one of the five programs."""
    rows = printed("rayleigh", f"annex-{'aabcc'[number - 1]}-program-{number}")
    if number <= 2:
        return [_judge_fixed_point(row) for row in rows.itertuples()]
    if number == 3:
        return [_judge_newton(row) for row in rows.itertuples()]
    blocks = (_judge_minimisation(block) for _, block in rows.groupby("n"))
    return [finding for block in blocks for finding in block]
