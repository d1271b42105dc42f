"""The relations that the thesis's tables must obey, whatever samples or data lie behind them."""

import re
from collections.abc import Iterator
from itertools import combinations, permutations, product

import numpy as np
import pandas as pd

from .. import breaches, cells, printed
from ..agreement import last_digit
from ..identities import breaking
from ..sources import Row

HALF_WIDTH = 1.96  # the thesis's "AW" is this multiple of the root MSE
SAMPLES = 10_000  # behind each of its simulated numbers

Notes = dict[str, str]  # a sentence by id
_THREE_PARAMETERS = ("ugiw", "wnd", "gev")
_FLOODS = 39  # the one sample size that the thesis does not print


def of_estimators(exhibit: str) -> Iterator[Notes]:
    """Breaches in a table of means, biases and MSEs."""
    rows = printed("nouadri", exhibit)

    def error(mean: Row) -> float:
        return float(mean.value - getattr(mean, mean.quantity))

    pairs = list(cells(rows, "statistic", "bias", "mean"))
    statement = "bias = mean − true value"
    signed = breaches(f"{statement} (in sign only)", pairs, lambda b, m: b.value - error(m))
    yield signed | breaches(statement, pairs, lambda b, m: abs(b.value) - abs(error(m)))
    yield breaches(
        "MSE ≥ bias²",
        cells(rows, "statistic", "mse", "bias"),
        lambda mse, bias: mse.value - bias.value**2,
        at_least=True,
    )
    if "aw" in set(rows.statistic):
        yield breaches(
            "AW = 1.96 √MSE",
            cells(rows, "statistic", "aw", "mse"),
            lambda aw, mse: aw.value - HALF_WIDTH * mse.value**0.5,
        )


def of_levels(exhibit: str) -> Iterator[Notes]:
    """Breaches in a table of rejection rates."""
    rows = printed("nouadri", exhibit)
    rising = rows.sort_values("level").groupby(["n", "method", "quantity"])
    yield breaches(
        "a test rejects no less often at a higher level",
        (pair for _, line in rising for pair in combinations(line.itertuples(), 2)),
        lambda low, high: high.value - low.value,
        at_least=True,
    )
    yield breaches(
        "a share of 10,000 samples is a multiple of 0.0001",
        ((row,) for row in rows.itertuples()),
        lambda rate: -abs(rate.value - round(rate.value * SAMPLES) / SAMPLES),
        at_least=True,
    )
    yield breaches(
        "Q² = Y² at the MLE, so that on the same samples and classes Tables 4 and 5 would agree",
        cells(printed("nouadri", "table-4", "table-5"), "quantity", "Q2", "Y2"),
        lambda q2, y2: q2.value - y2.value,
    )


def of_fits(exhibit: str) -> Iterator[Notes]:
    """Breaches among the criteria of fitted laws."""
    rows = printed("nouadri", exhibit)
    if "aic" not in set(rows.quantity):
        return

    def gap(criterion: Row, loglik: Row) -> float:
        n = _FLOODS if pd.isna(criterion.n) else criterion.n
        price = 2 if criterion.quantity == "aic" else np.log(n)
        count = 3 if criterion.family in _THREE_PARAMETERS else 2
        return float(criterion.value + 2 * loglik.value - count * price)

    yield breaches("AIC = 2p − 2 log-likelihood", cells(rows, "quantity", "aic", "loglik"), gap)
    yield breaches("BIC = p ln n − 2 log-likelihood", cells(rows, "quantity", "bic", "loglik"), gap)
    yield breaches(
        "no method has a higher likelihood than the MLE",
        _against(rows[rows.quantity == "loglik"], "mle"),
        lambda best, other: best.value - other.value,
        at_least=True,
    )
    yield breaches(
        "no method has a smaller KS distance than the KS estimate",
        _against(rows[rows.quantity == "ks"], "ks"),
        lambda best, other: other.value - best.value,
        at_least=True,
    )


def _against(rows: pd.DataFrame, method: str) -> Iterator[tuple[Row, Row]]:
    """Each law's result by one method, paired with its result by every other."""
    for _, law in rows.groupby("family"):
        yield from (pair for pair in permutations(law.itertuples(), 2) if pair[0].method == method)


def of_tests(exhibit: str) -> Iterator[Notes]:
    """Breaches among the statistics of a worked test, or among its matrices."""
    rows = printed("nouadri", exhibit).query("statistic == 'value'")
    entries = {row.quantity: row for row in rows.itertuples() if row.method == rows.method.iloc[0]}

    def having(*names: str) -> list[tuple[Row, ...]]:
        return [tuple(entries[name] for name in names)] if set(names) <= set(entries) else []

    yield breaches(
        "Y² = U² + S²", having("Y2", "U2", "S2"), lambda y, u, s: y.value - u.value - s.value
    )
    yield breaches("Q² = Y² at the MLE", having("Q2", "Y2"), lambda q, y: q.value - y.value)
    places = product(("I_n", "J"), combinations("123", 2))
    yield breaches(
        "an information matrix is symmetric",
        [pair for m, (i, j) in places for pair in having(f"{m}[{i},{j}]", f"{m}[{j},{i}]")],
        lambda above, below: above.value - below.value,
    )
    yield breaches(
        "grouping adds no information, so the diagonal of I is at least that of J",
        [pair for i in "123" for pair in having(f"I_n[{i},{i}]", f"J[{i},{i}]")],
        lambda whole, grouped: whole.value - grouped.value,
        at_least=True,
    )
    yield breaches(
        "the score is zero at the MLE",
        [(row,) for name, row in entries.items() if name[0] == "W" and row.method == "mle"],
        lambda score: score.value,
    )
    if "B[1,1]" in entries:
        yield from _of_slopes(list(entries.values()))


def _of_slopes(entries: list[Row]) -> Iterator[Notes]:
    """The sums over classes. Their terms are too many to round one by one, so slack is added up."""

    def vector(pattern: str) -> list[Row]:
        return [row for row in entries if re.match(pattern, row.quantity)]

    def slack(row: Row) -> float:
        return last_digit(row.printed)

    def misses(entry: Row, first: list[Row], second: list[Row], factor: float = 1) -> bool:
        """Whether an entry is not this multiple of the inner product of two vectors."""
        terms = list(zip(first, second, strict=True))
        total = sum(a.value * b.value for a, b in terms)
        room = sum(abs(a.value) * slack(b) + abs(b.value) * slack(a) for a, b in terms)
        own_room = 1.5 * slack(entry)  # the unit that `breaches` allows, and half for rounding
        return bool(abs(entry.value - factor * total) > factor * room + own_room)

    b, z = {i: vector(rf"B\[\d+,{i}]") for i in "123"}, vector(r"[ZV]\[")
    wrong_j = [j for j in vector(r"J\[") if misses(j, b[j.quantity[2]], b[j.quantity[4]])]
    wrong_l = [row for row in vector(r"L\[") if misses(row, b[row.quantity[2]], z, row.n**0.5)]
    yield breaking("J = BᵀB", wrong_j)
    yield breaking("L = √n BᵀZ", wrong_l)
    if vector(r"Z\["):  # the classes are equiprobable
        for name, terms in [*(("each column of B", column) for column in b.values()), ("Z", z)]:
            if abs(sum(row.value for row in terms)) > sum(map(slack, terms)):
                yield breaking(f"with equiprobable classes, {name} adds up to 0", terms)
