"""Morice (1968): how each printed number is recomputed.

The annex's 50 lifetimes were never published. Its printed estimates are therefore inputs here,
and what it derives from them is checked.
"""

from collections.abc import Callable
from itertools import count, pairwise
from math import log10

import numpy as np
from scipy.special import chdtri, ndtri, polygamma

from ... import asymptotic_covariance, distribution, weibull
from .. import Finding, Slip, Value, breaches, cells, judge, noted, printed, uncheckable
from ..sources import Row

__all__ = ["findings", "gumbel_menon_variance", "likelihood_variance", "printed_scales"]

_TARGETS = {"beta": "shape", "eta": "scale"}
_NO_DATA = "The 50 lifetimes were never published."
_FROM_SCALE = "Computed from the printed estimate of the scale."
_FROM_GRAPH = (
    "Morice reads it off a graph; ours is computed from the printed estimate of the scale."
)


def likelihood_variance(target: str, other_known: bool = False) -> float:
    """The variance constant of the MLE, in the units of `weibull.percentile_variance`."""
    law = distribution("weibull", shape=1, scale=1)
    known = [name for name in law.params if other_known and name != target]
    return float(asymptotic_covariance(law, known=known).loc[target, target])


def gumbel_menon_variance(target: str) -> float:
    """The same constant, by the delta method on the mean and deviation of the log lifetimes."""
    k2, k3, k4 = polygamma([1, 2, 3], 1)  # cumulants of the log of an exponential
    shape = (k4 + 2 * k2**2) / (4 * k2**2)
    scale = k2 + np.euler_gamma * k3 / k2 + np.euler_gamma**2 * shape
    return float({"shape": shape, "scale": scale}[target])


def printed_scales() -> dict[float, float]:
    """The annex's estimates of the scale from its grouped data, by assumed shape."""
    rows = printed("morice", "annex-beta-sensitivity").query("quantity == 'eta'")
    return dict(zip(rows.beta, rows.value, strict=True))


def _annex_test(row: Row) -> weibull.KnownShape:
    """The annex's test, in cycles."""
    scale = printed("morice", "annex-estimates").value.iloc[-1]
    return weibull.KnownShape(shape=row.beta, scale=scale, failures=row.n)


def _constant(row: Row) -> Finding:
    if row.quantity == "euler_gamma":
        return judge(row, Value(np.euler_gamma))
    if row.estimator == "gumbel_menon":
        return judge(row, Value(gumbel_menon_variance(_TARGETS[row.quantity])))
    is_percentile, known = row.quantity not in _TARGETS, row.known == "beta"
    target = _TARGETS[row.target if is_percentile else row.quantity]
    best = weibull.optimal_percentiles(target, known)
    if is_percentile:
        return judge(row, Value(best[row.quantity == "p2"], "search"))
    variance = weibull.percentile_variance(best, target, known)
    if row.statistic == "efficiency_percent":
        return judge(row, Value(100 * likelihood_variance(target, known) / variance))
    return judge(row, Value(variance))


def _interval(row: Row) -> Finding:
    test, side = _annex_test(row), "two-sided" if row.sides == 2 else "lower"
    end = row.quantity.removeprefix("ci_")
    if row.of == "eta":
        limit = getattr(test.scale_interval(row.level, side), end)
        return judge(row, Value(limit, "table"), note=_FROM_SCALE)
    if row.of == "life":
        interval = test.quantile_interval(1 - row.R, row.level, side)
    else:
        interval = test.reliability_interval(row.t, row.level, side)
    likely = (
        "an error of reading. Where a curve is flat, a small error in height is a large one in age"
    )
    return judge(row, Value(getattr(interval, end), "graph"), note=_FROM_GRAPH, likely=likely)


def _required_scale(row: Row) -> float:
    """The scale of a lot whose reliability at t0 is exactly R0."""
    return float(row.t0 / distribution("weibull", shape=row.beta, scale=1).isf(row.R0))


def _acceptance(row: Row) -> Finding:
    if row.quantity == "eta_prime":
        bound = _annex_test(row).scale_interval(1 - row.gamma0, "lower").lower
        return judge(row, Value(bound, "table"), note=_FROM_SCALE)
    if row.quantity == "eta0":
        return judge(row, Value(_required_scale(row)))
    if row.quantity == "df":
        return judge(row, Value(2 * row.n))
    plan = weibull.acceptance_plan(row.R0, row.R, row.gamma0, n=row.n)
    accepted = float(plan.acceptance_probability(row.R))
    value = 1 - accepted if row.quantity == "gamma1" else accepted
    return judge(row, Value(value, "graph"), note="Morice reads it off a graph.")


def _sample_size(row: Row) -> Finding:
    above, below = -log10(row.R0), -log10(row.R1)
    ratios = {"ratio_numerator": above, "ratio_denominator": below, "ratio": above / below}
    if row.quantity in ratios:
        likely = "a misprint of the last digit, which changes neither the ratio nor the plan"
        return judge(row, Value(ratios[row.quantity]), likely=likely)

    def fisher(df: int, tail: float) -> float:
        return float((np.sqrt(2 * df - 1) - ndtri(tail)) ** 2 / 2)

    factor, target = 2 if row.quantity == "df" else 1, round(above / below, 2)
    rounded, slips = "The target ratio is rounded to two decimals", []
    for name, upper in {
        rounded: chdtri,
        f"{rounded}, with Fisher's approximation to chi-square": fisher,
    }.items():
        sizes = (
            n for n in count(5) if upper(2 * n, row.gamma0) <= target * upper(2 * n, 1 - row.gamma1)
        )
        slips.append(Slip(name, Value(factor * next(sizes), "table")))
    plan = weibull.acceptance_plan(row.R0, row.R1, row.gamma0, row.gamma1)
    note = "Ours is the smallest plan that meets both risks"
    likely = (
        "a small error in the ratio of quantiles, which falls by only 0.001 for each extra unit"
    )
    return judge(row, Value(factor * plan.n, "table"), slips, note, likely=likely)


def _sensitivity(row: Row) -> Finding:
    if row.quantity == "eta":
        return uncheckable(row, "Neither the 50 lifetimes nor their nine classes were published.")
    if row.quantity == "eta0":
        return judge(row, Value(_required_scale(row) / row.unit))
    test = weibull.KnownShape(shape=row.beta, scale=printed_scales()[row.beta], failures=row.n)
    return judge(
        row, Value(test.scale_interval(1 - row.gamma0, "lower").lower, "table"), note=_FROM_SCALE
    )


_JUDGES: dict[str, Callable[[Row], Finding]] = {
    "asymptotic-constants": _constant,
    "annex-estimates": lambda row: uncheckable(row, _NO_DATA),
    "annex-intervals": _interval,
    "annex-acceptance": _acceptance,
    "annex-sample-size": _sample_size,
    "annex-beta-sensitivity": _sensitivity,
}


def identities() -> list[dict[str, str]]:
    """The breaches of each relation that the annex's numbers must obey among themselves."""
    sizes, limits = printed("morice", "annex-sample-size"), printed("morice", "annex-intervals")
    risks = cells(
        printed("morice", "annex-acceptance"), "quantity", "acceptance_probability", "gamma1"
    )
    scales = printed("morice", "annex-beta-sensitivity").query("quantity == 'eta'")
    ends = [
        tuple(end.itertuples()) for _, end in limits.groupby(["of", "t", "quantity"], dropna=False)
    ]
    two_sided = limits[(limits.sides == 2) & limits["repeat"].isna()]
    lives, etas = (two_sided[two_sided.of == name].itertuples() for name in ("life", "eta"))
    return [
        breaches(
            "ratio = numerator / denominator",
            cells(sizes, "quantity", "ratio", "ratio_numerator", "ratio_denominator"),
            lambda ratio, above, below: ratio.value - above.value / below.value,
        ),
        breaches(
            "degrees of freedom = 2n",
            cells(sizes, "quantity", "df", "sample_size"),
            lambda df, n: df.value - 2 * n.value,
        ),
        breaches("the two chances add up to 1", risks, lambda a, b: a.value + b.value - 1),
        breaches(
            "a limit is the same wherever it is printed",
            [pair for end in ends for pair in pairwise(end)],
            lambda first, second: first.value - second.value,
        ),
        breaches(
            "limit for the life = limit for the scale × (−ln R)^(1/β)",
            zip(lives, etas, strict=True),
            lambda life, eta: life.value - eta.value * (-np.log(life.R)) ** (1 / life.beta),
        ),
        breaches(
            "the estimate of the scale rises with the assumed shape",
            pairwise(scales.itertuples()),
            lambda first, second: second.value - first.value,
            at_least=True,
        ),
    ]


def findings(exhibit: str) -> list[Finding]:
    """The verdicts on one exhibit, at the article's own settings."""
    return noted(map(_JUDGES[exhibit], printed("morice", exhibit).itertuples()), *identities())
