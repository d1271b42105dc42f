"""Fit several families to one sample, and rank them by AIC."""

import warnings
from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._base import ArrayLike
from .._base.alerts import BoundaryWarning, SupportWarning
from .._base.progress import with_progress
from ..families import Family, FamilyLike, catalogue, get_family
from ..inference.existence import check_sample
from ..inference.fitting import fit
from ..inference.intervals import support_moves
from ..inference.results import Fit
from ..inference.support import sample_loglik
from ..lifedata.condensing import condensed
from ..lifedata.samples import Sample, SampleLike, as_sample

Families = FamilyLike | Iterable[FamilyLike] | None

COLUMNS = ["k", "loglik", "aic", "aicc", "bic", "delta_aic", "weight", "status", "same_as", "note"]
# Twice the log-likelihood that a needless parameter gains has mean 1, and AIC charges it 2.
# For a sharp end of the support the mean is 2, so the ranking charges 4.
SHARP_END_CHARGE = 2.0
_SHARES = np.array([0.001, 0.02, 0.2, 0.5, 0.8, 0.98, 0.999])


def compare(
    data: SampleLike, families: Families = None, censored: ArrayLike | None = None
) -> pd.DataFrame:
    """Fit each family by maximum likelihood, and rank them by AIC.

    The order is that of `delta_aic`, the distance from the best AIC, in which an estimated
    threshold is charged as two parameters. A fit that is the same law as a simpler one names it in
    `same_as` and has no weight. A family that cannot be fitted comes last, with the status "failed"
    and its reason.

    Parameters
    ----------
    data : Sample or array_like
        The lifetimes.
    families : str, Family or a list of them, optional
        By default, the laws of positive lifetimes, with the unit laws if every value is below 1.
        Laws with a threshold, or on the whole line, take part only when named.
    censored : array_like of bool, optional
        True where the unit was still working.

    Returns
    -------
    pandas.DataFrame
        A row for each family, best first. The columns are `k` (parameters estimated), `loglik`,
        `aic`, `aicc`, `bic`, `delta_aic`, the Akaike `weight`, `status`, `same_as` and `note`.

    Raises
    ------
    ValueError
        If no family can be fitted.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ranking = ll.compare(ll.dataset("turbocharger"), ["exponential", "weibull"])
    >>> ranking["delta_aic"].round(1).to_dict()
    {'weibull': 0.0, 'exponential': 59.7}
    """
    sample = as_sample(data, censored)
    return ranking(fit_each(sample, candidates(sample, families)))


def candidates(sample: Sample, families: Families) -> list[Family]:
    """The families that `lifelaws.compare` would fit to a sample.

    Parameters
    ----------
    sample : Sample
        The data.
    families : str, Family, a list of them, or None
        The families to take, once each. None gives those that suit the sample.

    Returns
    -------
    list of Family
        The families.

    Raises
    ------
    ValueError
        If the list is empty, two families share a name, or no lifetime law can fit the data.

    Examples
    --------
    >>> import lifelaws as ll
    >>> from lifelaws.goodness import candidates
    >>> candidates(ll.dataset("turbocharger"), ["weibull", "gamma", "weibull"])
    [<family weibull(shape, scale)>, <family gamma(shape, rate)>]
    """
    if families is None:
        return _suited_to(sample)
    listed = [families] if isinstance(families, str) else families
    chosen: dict[str, Family] = {}
    for given in listed if isinstance(listed, Iterable) else [listed]:
        family = get_family(given)
        first = chosen.setdefault(family.name, family)
        if type(first) is not type(family) or repr(vars(first)) != repr(vars(family)):
            raise ValueError(f"two different families are called {family.name!r}; rename one")
    if not chosen:
        raise ValueError("families is empty; leave it out to compare all that suit the data")
    return list(chosen.values())


def _suited_to(sample: Sample) -> list[Family]:
    # Data that no two-parameter law can fit are refused, or the exponential would win unopposed.
    any_law = copy(get_family("weibull"))
    any_law.name = "a lifetime law"
    check_sample(sample, any_law, {})
    supports = [(0, np.inf), (0, 1)] if sample.values.max() < 1 else [(0, np.inf)]
    return [f for support in supports for f in catalogue().values() if f.support == support]


def fit_each(sample: Sample, families: list[Family]) -> dict[str, Fit | str]:
    """Fit several families by maximum likelihood, without stopping at one that fails.

    Parameters
    ----------
    sample : Sample
        The data.
    families : list of Family
        The families, as `candidates` gives them.

    Returns
    -------
    dict
        By name, each family's `Fit`, or a sentence that says why it has none.

    Examples
    --------
    >>> import lifelaws as ll
    >>> from lifelaws.goodness import candidates, fit_each
    >>> sample = ll.Sample([2, 4, 9])
    >>> fit_each(sample, candidates(sample, "exponential"))["exponential"].params
    {'scale': 5.0}
    """
    outcomes: dict[str, Fit | str] = {}
    short = condensed(sample)
    for family in with_progress(families, len(families), "families"):
        try:
            check_sample(sample, family, {})  # positions in a message are those of the full sample
            found = quiet_fit(short, family)
            if short is not sample:
                loglik = sample_loglik(found.distribution, sample)
                found = replace(found, sample=sample, loglik=loglik)
        except ValueError as error:
            outcomes[family.name] = str(error)
        except Exception as error:  # a fault in the caller's own family
            outcomes[family.name] = f"{type(error).__name__}: {error}"
        else:
            finite = np.isfinite(found.loglik)
            outcomes[family.name] = found if finite else f"the log-likelihood is {found.loglik}"
    return outcomes


def quiet_fit(sample: Sample, family: Family, **how: Any) -> Fit:
    """A fit without its warnings, for callers that report a boundary or a ruled-out value."""
    with warnings.catch_warnings(action="ignore", category=BoundaryWarning):
        warnings.simplefilter("ignore", SupportWarning)
        return fit(sample, family, **how)


def ranking(outcomes: dict[str, Fit | str]) -> pd.DataFrame:
    """The table that `compare` returns."""
    fits = {name: one for name, one in outcomes.items() if isinstance(one, Fit)}
    if not fits:
        reasons = "; ".join(dict.fromkeys(map(str, outcomes.values())))
        raise ValueError(f"no family could be fitted: {reasons}")
    twins, scores = _twins(fits), {name: charged_aic(one) for name, one in fits.items()}
    for name, original in twins.items():  # rounding must not put a copy ahead
        scores[name] = max(scores[name], scores[original])
    best = min(scores.values())
    odds = {name: np.exp((best - scores[name]) / 2) for name in fits if name not in twins}
    rows: dict[str, dict[str, Any]] = {}
    for name in sorted(fits, key=lambda name: (scores[name], name in twins)):
        one = fits[name]
        rows[name] = {
            "k": len(one.free),
            **{column: getattr(one, column) for column in ("loglik", "aic", "aicc", "bic")},
            "delta_aic": scores[name] - best,
            "weight": odds.get(name, 0.0) / sum(odds.values()),
            "status": one.status,
            "same_as": twins.get(name, ""),
            "note": _note(one, twins.get(name)),
        }
    for name, reason in outcomes.items():
        if name not in fits:
            rows[name] = {"status": "failed", "same_as": "", "note": reason}
    frame = pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="family"), COLUMNS)
    return frame.astype({"k": "Int64"})


def charged_aic(one: Fit) -> float:
    return one.aic + SHARP_END_CHARGE * _has_sharp_end(one)


def _has_sharp_end(one: Fit) -> bool:
    """Whether the cdf leaves an estimated end of the support faster than a square does."""
    if not support_moves(one):
        return False
    law = one.distribution
    for end, widest, quantile in zip(
        law.support(), one.family.support, (law.ppf, law.isf), strict=True
    ):
        if end != widest:
            near, far = np.abs(quantile([1e-5, 1e-4]) - end)
            if far >= near * 10**0.5:
                return True
    return False


def _twins(fits: dict[str, Fit]) -> dict[str, str]:
    """For each fit that repeats the law of a simpler or earlier one, the name of that one."""
    originals: list[str] = []
    twins = {}
    for name in sorted(fits, key=lambda name: (len(fits[name].free), fits[name].limit is not None)):
        same = [other for other in originals if _same_law(fits[name], fits[other])]
        if same:
            twins[name] = same[0]
        else:
            originals.append(name)
    return twins


def _same_law(one: Fit, other: Fit) -> bool:
    if abs(one.loglik - other.loglik) > 1e-3:
        return False
    shares = one.distribution.cdf(other.distribution.ppf(_SHARES))
    return bool(np.abs(shares - _SHARES).max() < 1e-4)


def _note(one: Fit, twin: str | None) -> str:
    notes = []
    if one.limit is not None:
        notes.append(f"at the boundary, the {one.limit} limit")
    if twin is not None:
        notes.append(f"the same law as {twin}")
    if _has_sharp_end(one):
        notes.append("an end of its support is estimated, which adds 2 to delta_aic")
    return "; ".join(notes)
