"""What an interval can be for, each on a scale where it may take any real value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np
from scipy.special import expit, logit

from ..._base import Array
from ...families import Family
from ...families.numerics import half_nodes

Formula = Callable[[Family, Sequence[Array]], Array]

_NODES, _WEIGHTS = half_nodes(1 / 6, 4.5)
_SMALL = 1e-5  # of a number: its sum with so small a part holds too few of that part's digits
_UNDERFLOW = 700  # a cumulative hazard beyond which S is no floating-point number
_BEYOND_RATES = 1e13  # one beyond which ln f - ln S, the log hazard rate, is lost in rounding


@dataclass(frozen=True)
class Quantity:
    """`value` is a function of a law's parameters; `back`, increasing, returns it to its units."""

    name: str  # for messages
    value: Formula
    back: Callable[[Array], Array]
    time: float | None = None  # for a reliability
    threshold: bool = False
    age: float | None = None  # for a reliability, of a unit that has survived so far


def _on_open_scale(name: str, formula: Formula, lower: float, upper: float) -> Quantity:
    if np.isfinite(lower) and np.isfinite(upper):
        width = upper - lower
        return Quantity(
            name,
            lambda law, params: logit((formula(law, params) - lower) / width),
            lambda value: lower + width * expit(value),
        )
    if np.isfinite(lower):
        return Quantity(
            name,
            lambda law, params: np.log(formula(law, params) - lower),
            lambda value: lower + np.exp(value),
        )
    return Quantity(name, formula, lambda value: value)


def parameter(family: Family, name: str) -> Quantity:
    index = list(family.parameters).index(name)

    def formula(law: Family, params: Sequence[Array]) -> Array:
        return (law.to_parent(*params) if law is family.closure else params)[index]

    if family.parameters[name] == "positive":
        return _on_open_scale(name, formula, 0.0, inf)
    return Quantity(
        name, formula, lambda value: value, threshold=family.parameters[name] == "threshold"
    )


def quantile(family: Family, p: float) -> Quantity:
    name = f"the B{100 * p:g} life"
    return _on_open_scale(name, lambda law, params: law.ppf(np.array(p), *params), *family.support)


def mean(family: Family) -> Quantity:
    return _on_open_scale("the mean life", _means, *family.support)


def reliability(family: Family, time: float, age: float | None = None) -> Quantity:
    """S(time), or S(time) / S(age), on the scale of -ln(-ln S)."""

    def value(law: Family, params: Sequence[Array]) -> Array:
        later = _log_survival(law, time, params)
        so_far = 0.0 if age is None else _log_survival(law, age, params)
        return -np.log(np.where(later == -inf, inf, so_far - later))

    name = f"the reliability at {time:g}" + ("" if age is None else f" from age {age:g}")
    return Quantity(name, value, lambda value: np.exp(-np.exp(-value)), time, age=age)


def remaining_life(age: float, p: float | None = None) -> Quantity:
    """The mean, or the `p` quantile, of the life left to a unit that has reached `age`."""

    def formula(law: Family, params: Sequence[Array]) -> Array:
        spread = [column[..., None] for column in np.broadcast_arrays(*params)]
        if p is not None:
            return _time_to_gather(-np.log1p(-np.array([p])), law, age, spread)[..., 0]
        hazards = -np.append(np.log1p(-_NODES), np.log(_NODES))
        soon, late = np.split(_time_to_gather(hazards, law, age, spread), 2, axis=-1)
        return _integral(soon + late)

    what = "mean" if p is None else f"B{100 * p:g}"
    return _on_open_scale(f"the {what} life left at age {age:g}", formula, 0.0, inf)


def _time_to_gather(hazard: Array, law: Family, age: float, params: Sequence[Array]) -> Array:
    """The time from `age` in which the cumulative hazard rises by `hazard`."""
    before = -_log_survival(law, age, params)
    after = before + hazard
    ends = law.isf(np.exp(-after), *params)
    if (early := after < _SMALL).any():
        ends = np.where(early, law.ppf(-np.expm1(-after), *params), ends)
    time = ends - age
    # Where that difference has lost its digits, or S underflows, the hazard rate barely changes.
    if (short := (hazard < _SMALL * before) | (after > _UNDERFLOW)).any():
        guess = hazard * _inverse_rate(law, np.array(age), params)
        time = np.where(short, hazard * _inverse_rate(law, age + guess / 2, params), time)
    return np.where(before < _BEYOND_RATES, np.maximum(time, 0), 0)


def _inverse_rate(law: Family, x: Array, params: Sequence[Array]) -> Array:
    return np.exp(law.logsf(x, *params) - law.logpdf(x, *params))


def _log_survival(law: Family, time: float, params: Sequence[Array]) -> Array:
    lower, upper = law.support
    if not lower < time < upper:
        return np.full(np.broadcast(*params).shape, 0.0 if time <= lower else -inf)
    return law.logsf(np.array(time), *params)


def _means(law: Family, params: Sequence[Array]) -> Array:
    """The mean at many parameters: the family's closed form, or else the integral of Q(u)."""
    columns = np.broadcast_arrays(*params)
    exact = [law.moment(1, *point) for point in zip(*(c.ravel() for c in columns), strict=True)]
    if None not in exact:
        return np.array(exact).reshape(columns[0].shape)
    spread = [column[..., None] for column in columns]
    return _integral(law.ppf(_NODES, *spread) + law.isf(_NODES, *spread))


def _integral(values: Array) -> Array:
    """Integrate from `_NODES`. A tail that has not died away by the last goes on as a power."""
    total = values @ _WEIGHTS
    heavy = np.abs(values[..., -1]) * _WEIGHTS[-1] > 1e-12 * (np.abs(values) @ _WEIGHTS)
    if not heavy.any():
        return total
    power = np.log(values[..., -1] / values[..., -2]) / np.log(_NODES[-2] / _NODES[-1])
    counted = (_NODES ** -power[..., None] + (1 - _NODES) ** -power[..., None]) @ _WEIGHTS
    rest = values[..., -1] * _NODES[-1] ** power * (1 / (1 - power) - counted)
    return np.where(heavy, np.where(power < 1 - 1e-9, total + rest, inf), total)
