"""Tables 3.3 to 3.8, in which each row comes from one sample that was not printed.

A row prints two statistics that are sufficient. They are judged as random draws, and the rest
of the row, which follows from them, as closed forms.
"""

import numpy as np

from ... import draw_samples
from ..._base import Array
from ...exponential import QuantilePivot
from .. import Finding, Sampled, Slip, Value, breaches, judge, noted, printed, uncheckable
from ..sources import Row
from .examples import TAILS, outside_interval

CENSORED_UNITS = 8
_SUM = "The mean is taken as the sum of the two printed estimates"
_DIFFERENCE = "The location is subtracted from the scale, not added to it"
_MIRRORED = "The pivot's quantiles, to three decimals, are added to the mean, not subtracted"
_FROM_MINIMUM = "the mean, rebuilt with the printed location taken as the sample's minimum"
_NO_DRAW = (
    "The sample is not printed. This is the true scale and no draw: the row's interval takes it "
    "as exactly 1."
)
_FIRST_FAILURES = (
    "only the first 8 failures are used, without the units still running. That gives so wide a "
    "range that it proves nothing"
)
_FULL_MEAN = (
    "the complete-sample quantiles are added to the mean of all n values. The interval's width "
    "is theirs, but its centre needs the unprinted sample"
)
_FROM_ROW = "Ours follows from the row's printed estimates"
_SCHEME = "We read the scheme as type II, with the last 8 units censored"


def single_sample_table(exhibit: str, replications: int, seed: int) -> list[Finding]:
    """Findings for one of Tables 3.3 to 3.8."""
    findings = []
    for n, rows in printed("exponential", exhibit).groupby("n"):
        first = rows.iloc[0]
        truth = {"loc": first.alpha, "scale": first.beta}
        x = draw_samples("two_parameter_exponential", truth, n, replications, seed)
        cells = {row.quantity: row for row in rows.itertuples()}
        judge_row = _censored if "r" in rows else _unbiased if first.method else _complete
        findings += judge_row(cells, np.asarray(x))
    return noted(findings, outside_interval(exhibit))


def _mirrored(mean: float, scale: float, n: int, chosen: str = "") -> list[Slip]:
    ends = mean + scale * QuantilePivot(n).ppf(TAILS).round(3)
    return [Slip(_MIRRORED, Value(end), chosen) for end in ends]


def _limits(
    cells: dict[str, Row], mean: float, scale: float, pivot: QuantilePivot
) -> list[tuple[Row, Value]]:
    """Each printed limit with the right one. The memoir reads its quantiles from a table."""
    limits = zip(("ci_lower", "ci_upper"), pivot.ppf(TAILS[::-1]), strict=True)
    return [(cells[name], Value(mean - scale * q, "table")) for name, q in limits]


def _judge_limits(cells: dict[str, Row], mean: float, n: int, slips: list[Slip]) -> list[Finding]:
    limits = _limits(cells, mean, cells["beta"].value, QuantilePivot(n))
    return [judge(*limit, [slip], _FROM_ROW) for limit, slip in zip(limits, slips, strict=True)]


def _sum_breach(cells: dict[str, Row], statement: str, share: float) -> dict[str, str]:
    """A note on the row's mean, unless it is the location plus this share of the scale."""
    estimates = (cells["theta"], cells["alpha"], cells["beta"])
    found = breaches(
        statement,
        [estimates],
        lambda mean, loc, scale: mean.value - loc.value - share * scale.value,
    )
    return {key: note for key, note in found.items() if key == cells["theta"].id}


def _unbiased_scale(x: Array) -> Array:
    return (x - x[:, :1]).sum(axis=1) / (x.shape[1] - 1)


def _complete(cells: dict[str, Row], x: Array) -> list[Finding]:
    """The minimum and the unbiased scale, from which the sample mean follows."""
    n, first, scale = x.shape[1], cells["alpha"].value, cells["beta"].value
    mean = first + scale * (n - 1) / n
    findings = [
        judge(cells["alpha"], Sampled.of(x[:, 0])),
        judge(cells["beta"], Sampled.of(_unbiased_scale(x))),
        judge(cells["theta"], Value(mean), [Slip(_SUM, Value(first + scale))], _FROM_ROW),
        *_judge_limits(cells, mean, n, _mirrored(mean, scale, n)),
    ]
    return noted(findings, _sum_breach(cells, "mean = minimum + (1 − 1/n) scale", 1 - 1 / n))


def _unbiased(cells: dict[str, Row], x: Array) -> list[Finding]:
    """The three unbiased estimates. The interval follows from the mean and the scale."""
    n, (loc, scale, mean) = x.shape[1], (cells[name].value for name in ("alpha", "beta", "theta"))
    slips = _mirrored(mean, scale, n)
    if mean < loc:  # no sample gives this, so recover the mean from the other two
        mean, slips = loc + scale, _mirrored(loc + scale * (n - 1) / n, scale, n, _FROM_MINIMUM)
    subtracted = Slip(_DIFFERENCE, Value(scale - loc))
    scales, constant = _unbiased_scale(x), scale == cells["beta"].beta
    findings = [
        judge(cells["alpha"], Sampled.of(x[:, 0] - scales / n)),
        uncheckable(cells["beta"], _NO_DRAW)
        if constant
        else judge(cells["beta"], Sampled.of(scales)),
        judge(cells["theta"], Sampled.of(x.mean(axis=1)), [subtracted]),
        *_judge_limits(cells, mean, n, slips),
    ]
    if constant:  # exact, though printed with one digit
        cells = cells | {"beta": cells["beta"]._replace(printed=f"{scale:.6f}")}
    return noted(findings, _sum_breach(cells, "mean = unbiased location + unbiased scale", 1))


def _censored(cells: dict[str, Row], x: Array) -> list[Finding]:
    """The maximum likelihood estimates from a censored test."""
    n, first, scale = x.shape[1], cells["alpha"].value, cells["beta"].value
    failures = n - CENSORED_UNITS
    lived = np.minimum(x, x[:, [failures - 1]]) - x[:, :1]
    short = Sampled.of(lived[:, :CENSORED_UNITS].mean(axis=1)).agrees(cells["beta"].printed)
    likely = _FIRST_FAILURES if short else "a scheme other than the one that we read"
    unbiased = scale * failures / (failures - 1)
    mean = first + unbiased * (n - 1) / n
    limits = _limits(cells, mean, unbiased, QuantilePivot(n, failures))
    return [
        judge(cells["alpha"], Sampled.of(x[:, 0])),
        judge(cells["beta"], Sampled.of(lived.sum(axis=1) / failures), [], _SCHEME, likely=likely),
        judge(cells["theta"], Value(mean), [Slip(_SUM, Value(first + scale))], _FROM_ROW),
        *(judge(*limit, [], _FROM_ROW, likely=_FULL_MEAN) for limit in limits),
    ]
