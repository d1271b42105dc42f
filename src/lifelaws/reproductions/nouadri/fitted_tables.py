"""Verdicts on the thesis's estimates and criteria for its six data sets."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.stats import kstest

from ... import BoundaryWarning, Distribution, Fit, dataset, distribution, fit
from ..._base import Array
from ...families import get_family
from .. import Finding, Slip, Value, judge, noted, printed, uncheckable
from ..sources import Row
from .identities import of_fits


@dataclass(frozen=True)
class Example:
    family: str
    factor: float  # by which the thesis multiplies the data
    classes: int
    estimates: str  # the exhibit that prints its estimates


EXAMPLES = {
    "aircraft_glass": Example("unit_generalized_exponential", 1e-2, 7, "table-7"),
    "turbocharger": Example("unit_generalized_exponential", 1e-1, 6, "table-9"),
    "breast_cancer": Example("weighted_nd", 1, 5, "table-13"),
    "carbon_fibres": Example("weighted_nd", 1, 6, "carbon-fibres-table"),
    "air_conditioning": Example("nadarajah_haghighi", 1e-2, 8, "ch4-table-9"),
    "floyd_river": Example("nadarajah_haghighi", 1e-3, 8, "ch4-table-11"),
}


_OWN = {"alpha": "alpha", "lam": "lam"}
_SHAPE_SCALE = {"alpha": "shape", "lam": "scale"}
# The thesis's name for a law: ours, and our name for each letter of its tables.
LAWS: dict[str, tuple[str, dict[str, str]]] = {
    "uge": ("unit_generalized_exponential", _OWN),
    "ugiw": ("unit_inverse_weibull", {"B": "shape"}),
    "kumaraswamy": ("kumaraswamy", {"n": "a", "s": "b"}),
    "unit_burr3": ("unit_burr_iii", {"k": "alpha", "d": "beta"}),
    "unit_weibull": ("unit_weibull", {"a": "alpha", "b": "beta"}),
    "unit_gompertz": ("unit_gompertz", {"C": "alpha", "D": "beta"}),
    "wnd": ("weighted_nd", {**_OWN, "beta": "beta"}),
    "gev": ("gev", {"mu": "loc", "sigma": "scale", "xi": "xi"}),
    "lognormal": (
        "lognormal",
        {"mu": "mu", "sigma": "sigma", "mu_log": "mu", "sigma_log": "sigma"},
    ),
    "loglogistic": ("log_logistic", {"beta": "shape", "lam": "scale"}),
    "gumbel": ("gumbel", {"alpha": "loc", "lam": "scale"}),
    "normal": ("normal", {"mu": "mu", "sigma": "sigma"}),
    "frechet": ("frechet", {"alpha": "scale", "beta": "shape"}),
    "gamma": ("gamma", {"alpha": "shape", "beta": "shape", "lam": "rate", "n": "rate"}),
    "nadarajah_haghighi": ("nadarajah_haghighi", _OWN),
    "weibull": ("weibull", _SHAPE_SCALE),
    "modified_weibull": ("modified_weibull", _SHAPE_SCALE),
    "exponentiated_exponential": ("generalized_exponential", _OWN),
}
# Headings for `show`. The thesis's letters stay as they are.
NAMES = {key: get_family(name).title for key, (name, _) in LAWS.items()} | {
    "family": "law",
    "alpha": "α",
    "lam": "λ",
    "mu": "μ",
    "sigma": "σ",
    "xi": "ξ",
    "mu_log": "μ",
    "sigma_log": "σ",
    "exponentiated_weibull": "exponentiated Weibull",
    "beta_weibull": "beta-Weibull",
    "beta_pareto": "beta-Pareto",
}

_RULES = {"loglik": "loglik", "aic": "criterion", "bic": "criterion"}
_NO_SPLIT = "Data determine only A·C^B, so A and C depend on starting values that are not given."
_HALF = (
    "a criterion that is least where the cdf is 1/2 everywhere, as it is with B near 0 and "
    "A = ln 2. The Anderson-Darling sum is such a criterion if its second term is not reversed"
)
# The likely cause of a result that differs, by data and law.
_LIKELY = {
    ("aircraft_glass", "unit_burr3"): (
        "a search that stopped on a ridge, along which d runs to infinity"
    ),
    ("aircraft_glass", "ugiw"): _HALF,
    ("turbocharger", "ugiw"): _HALF,
    ("breast_cancer", "wnd"): "a search that stopped on a flat ridge, 0.003 below the maximum",
    ("carbon_fibres", "gev"): "a search that may not make ξ negative; the printed ξ is 0 in effect",
    ("floyd_river", "nadarajah_haghighi"): (
        "a search that halted on a crease of the KS distance, which is larger at the printed point"
    ),
    ("air_conditioning", "modified_weibull"): (
        "a distance from another law or to other data, as in the same row of Table 12. Exchanged "
        "parameters, the other laws' estimates, the undivided times and the floods do not give it"
    ),
}
# Settings that the text does not give, and that we took from its numbers: by data, or by law.
_CHOSEN = {
    "air_conditioning": "the division of the times by 100",
    "floyd_river": "the division of the floods by 1,000, and 2940 (not 1940) for the 38th flood",
    "unit_weibull": "the form of the unit Weibull cdf, which the thesis does not write out",
}
_REPEATED = ("ugiw", "kumaraswamy")  # their Anderson-Darling rows for the glass repeat the MLE's
# Fits that stop short on a flat ridge: the letter that tells how far along it they are.
_RIDGES = {
    ("aircraft_glass", "unit_burr3", "mle"): "d",
    ("aircraft_glass", "unit_burr3", "ad"): "d",
    ("breast_cancer", "wnd", "mle"): "lam",
    ("floyd_river", "nadarajah_haghighi", "lad"): "alpha",
}


_dataset = cache(dataset)


def values(data: str) -> Array:
    """A data set on the scale on which the thesis fits it."""
    return _dataset(data).values * EXAMPLES[data].factor


@cache
def fitted(data: str, family: str, method: str = "mle") -> Fit:
    """A fit on the thesis's scale. Its status tells of a boundary, so there is no warning."""
    with warnings.catch_warnings(action="ignore", category=BoundaryWarning):
        return fit(values(data), family, method)


def criteria(law: Distribution, x: Array, count: int) -> dict[str, float]:
    """The log-likelihood, AIC and BIC of a law with `count` parameters, and its KS distance."""
    loglik = float(law.logpdf(x).sum())
    return {
        "loglik": loglik,
        "aic": 2 * count - 2 * loglik,
        "bic": count * np.log(len(x)) - 2 * loglik,
        "ks": float(kstest(x, law.cdf).statistic),
    }


def judge_fits(exhibit: str) -> list[Finding]:
    """The verdict on every estimate and criterion of an exhibit."""
    findings = []
    for row in printed("nouadri", exhibit).itertuples():
        if row.family == "ugiw" and row.quantity in ("A", "C"):
            findings.append(uncheckable(row, _NO_SPLIT))
            continue
        correct = _pick(row, _results(row, fitted(row.data, LAWS[row.family][0], row.method)))
        likely = _LIKELY.get((row.data, row.family), "")
        chosen = _CHOSEN.get(row.data) or _CHOSEN.get(row.family, "")
        findings.append(judge(row, correct, list(_slips(row)), likely=likely, chosen=chosen))
    return noted(findings, *of_fits(exhibit))


def _results(row: Row, found: Fit, count: int | None = None) -> dict[str, float]:
    """A fit's estimates under the thesis's letters, and its criteria."""
    estimates = {letter: found.params[name] for letter, name in LAWS[row.family][1].items()}
    return estimates | criteria(found.distribution, values(row.data), count or len(found.free))


def _pick(row: Row, results: Mapping[str, float], quantity: str = "") -> Value:
    return Value(results.get(quantity or row.quantity, np.nan), _RULES.get(row.quantity, "search"))


@cache
def printed_law(data: str, law: str, method: str) -> Distribution:
    """The law at the estimates that the thesis prints."""
    rows = printed("nouadri", EXAMPLES[data].estimates)
    rows = rows[(rows.family == law) & (rows.method == method)]
    given, (family, letters) = dict(zip(rows.quantity, rows.value, strict=True)), LAWS[law]
    params = {name: given[letter] for letter, name in letters.items() if letter in given}
    return distribution(family, **params)


@cache
def stopped_on_ridge(data: str, law: str, method: str) -> Fit:
    """The best fit with one parameter held where the thesis's search stopped."""
    family, letters = LAWS[law]
    name = letters[_RIDGES[data, law, method]]
    held = {name: printed_law(data, law, method).params[name]}
    return fit(values(data), family, method, fixed=held)


def _slips(row: Row) -> Iterator[Slip]:
    family, case = LAWS[row.family][0], (row.data, row.family, row.method)
    found, x = fitted(row.data, family, row.method), values(row.data)
    own = _results(row, found)
    count = 3 if row.family == "ugiw" else None
    if count:
        name = "Three parameters are counted, where the law has two that data can determine"
        yield Slip(name, _pick(row, _results(row, found, count)))
    if case in _RIDGES and row.quantity != _RIDGES[case]:
        stopped = _results(row, stopped_on_ridge(*case), len(found.free))
        held = NAMES.get(_RIDGES[case], _RIDGES[case])
        name = f"The search stops on a flat ridge, at the printed {held}"
        yield Slip(name, _pick(row, stopped), f"{held}, which is held at its printed value")
    if row.data == "aircraft_glass" and row.method == "ad" and row.family in _REPEATED:
        repeated = _results(row, fitted(row.data, family), count)
        yield Slip("The maximum likelihood entry is repeated", _pick(row, repeated))
    if case == ("aircraft_glass", "unit_weibull", "ad"):
        yield Slip("a and b are exchanged", _pick(row, {"a": own["b"], "b": own["a"]}))
    if case == ("carbon_fibres", "gev", "mle"):
        gumbel = fitted(row.data, "gumbel")
        limit = {"mu": gumbel.params["loc"], "sigma": gumbel.params["scale"]}
        limit |= criteria(gumbel.distribution, x, 3)
        yield Slip("ξ is kept from going below 0, which gives the Gumbel fit", _pick(row, limit))
    if row.data == "air_conditioning" and row.method == "mle":
        unscaled = _results(row, fit(dataset(row.data), family))
        yield Slip("This estimate is for the data before division by 100", _pick(row, unscaled))
    if case == ("air_conditioning", "modified_weibull", "ks") and row.quantity == "aic":
        yield Slip("The BIC is printed for the AIC", _pick(row, own, "bic"))
    if case == ("floyd_river", "nadarajah_haghighi", "mle") and row.quantity == "lam":
        repeated = _results(row, fitted(row.data, family, "rad"))
        yield Slip("The RAD entry is repeated", _pick(row, repeated))
    if case == ("floyd_river", "nadarajah_haghighi", "cvm") and row.quantity == "lam":
        name = "A 1 is printed for the 0 before the point"
        yield Slip(name, Value(own["lam"] + 1, "search"), "the digit that is changed")
    if row.exhibit == "ch4-table-12":
        at_printed = criteria(printed_law(*case), x, 2)
        yield Slip("It is computed at the printed estimates", _pick(row, at_printed))
    if (row.exhibit, row.method, row.quantity) == ("ch4-table-12", "mps", "ks"):
        name = "The distance is measured to the air-conditioning data"
        for method, words in {"mps": name, "mle": f"{name}, and from the MLE"}.items():
            law = fitted(row.data, family, method).distribution
            distance = _pick(row, criteria(law, values("air_conditioning"), 2))
            yield Slip(words, distance, "the other data set, and which of the two fits is used")
