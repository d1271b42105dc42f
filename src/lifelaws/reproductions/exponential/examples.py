"""The results that need no simulation: Pitman's bounds, and the two data sets."""

import numpy as np

from ... import Sample, dataset
from ...exponential import (
    QuantilePivot,
    estimator_closeness,
    linear_estimates,
    mean_interval,
    reliability_interval,
)
from .. import Finding, Slip, Value, breaches, cells, judge, noted, printed

# The memoir gives no scheme for the carriers. This one yields its estimate of 573.4.
CARRIER_REMOVALS = (0, 1, 1, 1, 1, 1, 1, 1, 1, 1)
TAILS = (0.025, 0.975)
_ONE_DIGIT = "the 5% point of a 90% interval, −0.877, with one digit changed"
_PLAN = (
    "the plan of withdrawals, which is not printed. We tried plans until one gave 573.4: it "
    "withdraws one unit at each failure after the first"
)


def closeness_bounds() -> list[Finding]:
    """Section 2.8.2. Each chance is monotone in r, so its bounds are at the ends of r's range."""
    findings = []
    for row in printed("exponential", "section-2.8.2").itertuples():
        first, second = (name.removeprefix("alpha_") for name in (row.first, row.second))
        ends = [estimator_closeness("loc", first, second, r) for r in (row.r_min, 10**7)]
        lower = row.statistic == "lower_bound"
        findings.append(judge(row, Value(min(ends) if lower else max(ends))))
    return findings


def outside_interval(exhibit: str) -> dict[str, str]:
    """A note on each printed mean that lies outside its own interval, and on the two limits."""
    rows = printed("exponential", exhibit).query("quantity in ['theta', 'ci_lower', 'ci_upper']")
    return breaches(
        "an estimate lies within its own interval",
        (tuple(own.itertuples()) for _, own in rows.groupby("n")),
        lambda mean, lower, upper: min(mean.value - lower.value, upper.value - mean.value),
        at_least=True,
    )


def _judged(
    exhibit: str, correct: dict[str, float], slips: dict[str, Slip], chosen: str = ""
) -> list[Finding]:
    """Results are keyed by quantity, and a pivot's quantiles as q0.025 and q0.975."""
    findings = []
    for row in printed("exponential", exhibit).itertuples():
        quantile = row.quantity == "pivot_quantile"
        key = f"q{row.p}" if quantile else row.quantity
        value = Value(correct[key], "table" if quantile or key.startswith("ci") else "closed_form")
        slip = [slips[key]] if key in slips else []
        likely = _ONE_DIGIT if row.value == -0.827 else ""
        findings.append(judge(row, value, slip, likely=likely, chosen="" if quantile else chosen))
    return noted(findings, outside_interval(exhibit))


def _mean_results(sample: Sample) -> dict[str, float]:
    mean, (low, high) = mean_interval(sample), QuantilePivot(sample.n, len(sample)).ppf(TAILS)
    results = {"theta": mean.estimate, "ci_lower": mean.lower, "ci_upper": mean.upper}
    return results | {"q0.025": low, "q0.975": high}


def carriers_complete(exhibit: str) -> list[Finding]:
    """Example 3.1, case 1, or Table 3.9, which repeats it."""
    sample = dataset("personnel_carriers")
    first, scale = sample.values.min(), linear_estimates(sample).at["unbiased", "scale"]
    correct = {"alpha": first, "beta": scale, **_mean_results(sample)}
    summed = Slip("The mean is taken as the minimum plus the unbiased scale", Value(first + scale))
    return _judged(exhibit, correct, {"theta": summed})


def carriers_progressive(exhibit: str) -> list[Finding]:
    """Example 3.1, case 2, or Table 3.10, which repeats it."""
    values = dataset("personnel_carriers").failures[: len(CARRIER_REMOVALS)]
    sample = Sample.progressive(values, CARRIER_REMOVALS)
    estimates = linear_estimates(sample)
    (loc, scale), (first, mle) = estimates.loc["unbiased"], estimates.loc["mle"]
    correct = {"alpha": loc, "beta": scale, **_mean_results(sample)}
    swapped = "These are the maximum likelihood estimates, with their labels exchanged"
    low, high = QuantilePivot(sample.n, len(sample)).ppf([0.05, 0.95])
    ninety, level = "The quantile is that of a 90% interval", "the level of 90%"
    plain = "The interval uses the plain mean of the ten values, with 162 for the scale"
    example = printed("exponential", "example-3.1-progressive")
    upper, lower = values.mean() - first * example.value[example.quantity == "pivot_quantile"]
    slips = {
        "alpha": Slip(swapped, Value(mle)),
        "beta": Slip(swapped, Value(first)),
        "theta": Slip("The two maximum likelihood estimates are added", Value(first + mle)),
        "q0.025": Slip(ninety, Value(low, "table"), level),
        "q0.975": Slip(ninety, Value(high, "table"), level),
        "ci_lower": Slip(plain, Value(lower), "that centre and scale"),
        "ci_upper": Slip(plain, Value(upper), "that centre and scale"),
    }
    locations = cells(printed("exponential", exhibit), "quantity", "alpha")
    statement = "the location is never above the first failure"
    too_late = breaches(statement, locations, lambda loc: first - loc.value, at_least=True)
    return noted(_judged(exhibit, correct, slips, _PLAN), too_late)


def fox_river() -> list[Finding]:
    """Section 3.3.1."""
    sample = dataset("fox_river_progressive")
    loc, scale = linear_estimates(sample).loc["mle"]
    correct = {"alpha": loc, "beta": scale, "reliability": reliability_interval(sample, 1).estimate}
    below = "The exponential formula is applied below the location, where the reliability is 1"
    slips = {"reliability": Slip(below, Value(np.exp(-(1 - loc) / scale)))}
    chances = cells(printed("exponential", "section-3.3.1"), "quantity", "reliability")
    above_one = breaches(
        "a reliability is at most 1", chances, lambda r: 1 - r.value, at_least=True
    )
    return noted(_judged("section-3.3.1", correct, slips), above_one)
