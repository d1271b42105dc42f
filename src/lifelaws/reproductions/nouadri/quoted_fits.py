"""The three laws whose log-likelihoods on the Floyd River the thesis quotes from other work."""

import numpy as np
from scipy.special import betaln

from ... import Family, dataset, fit
from ..._base import Array
from ...families.incomplete import log_lower_beta
from ...families.numerics import log1mexp
from .. import Finding, Slip, Value, breaches, judge, noted, printed


class BetaWeibull(Family):
    """A Weibull cdf passed through a beta cdf. With b = 1 it is the exponentiated Weibull."""

    parameters = {"a": "positive", "b": "positive", "shape": "positive", "scale": "positive"}

    def logpdf(self, x: Array, a: Array, b: Array, shape: Array, scale: Array) -> Array:
        z = (x / scale) ** shape
        return (a - 1) * log1mexp(z) - b * z + np.log(shape * z / x) - betaln(a, b)

    def logcdf(self, x: Array, a: Array, b: Array, shape: Array, scale: Array) -> Array:
        return log_lower_beta(a, b, -np.expm1(-((x / scale) ** shape)))

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """The Weibull law that fits the middle of the sample, roughly."""
        one = np.ones(x.shape[1])
        return [(one, one, one, x[len(x) // 2])]


def beta_pareto_loglik(x: Array, threshold: float) -> float:
    """The beta-Pareto's log-likelihood at its limit, under which ln(x / threshold) is gamma.

    For these floods the likelihood rises all the way to that limit.
    """
    return fit(np.log(x / threshold), "gamma").loglik - float(np.log(x).sum())


def judge_quoted() -> list[Finding]:
    """Verdicts on the three log-likelihoods, which are for the floods in their original units."""
    x = np.sort(dataset("floyd_river").values)
    lognormal = fit(x, "lognormal").loglik  # the beta-Pareto's limit as its threshold falls to 0
    profile = [beta_pareto_loglik(x, t) for t in x[0] * np.geomspace(1e-30, 0.99, 60)]
    logliks = {
        "exponentiated_weibull": fit(x, BetaWeibull, fixed={"b": 1}).loglik,
        "beta_weibull": fit(x, BetaWeibull).loglik,
        "beta_pareto": max(lognormal, *profile),
    }
    dropped = Slip(
        "The threshold is set at the smallest flood, and that flood is left out of the sum",
        Value(beta_pareto_loglik(x[1:], x[0]), "loglik"),
        chosen="the threshold, and the flood that is left out",
    )
    restricted = "Ours is the highest value with the threshold at least 1% below that flood"
    rows = {row.family: row for row in printed("nouadri", "floyd-quoted-logliks").itertuples()}
    likely = "a search that stopped short of the maximum, in the paper that the thesis quotes"
    findings = []
    for law, row in rows.items():
        slips, note = ([dropped], restricted) if law == "beta_pareto" else ([], "")
        findings.append(judge(row, Value(logliks[law], "loglik"), slips, note, likely=likely))
    nested = breaches(
        "the beta-Weibull contains the exponentiated Weibull, so its maximum is no lower",
        [(rows["beta_weibull"], rows["exponentiated_weibull"])],
        lambda wider, narrower: wider.value - narrower.value,
        at_least=True,
    )
    return noted(findings, nested)
