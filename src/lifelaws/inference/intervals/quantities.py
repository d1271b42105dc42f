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
        alive = np.exp(_log_survival(law, age, spread))

        def left(surviving: Array) -> Array:
            shares = np.minimum(alive * surviving, 1 - 2.0**-53)
            return np.where(alive > 0, np.maximum(law.isf(shares, *spread) - age, 0), 0)

        if p is not None:
            return left(np.array(1 - p))[..., 0]
        u, weights = half_nodes(1 / 6, 4.5)
        return _total((left(u) + left(1 - u)) * weights)

    what = "mean" if p is None else f"B{100 * p:g}"
    return _on_open_scale(f"the {what} life left at age {age:g}", formula, 0.0, inf)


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
    u, weights = half_nodes(1 / 6, 4.5)
    spread = [column[..., None] for column in columns]
    return _total((law.ppf(u, *spread) + law.isf(u, *spread)) * weights)


def _total(terms: Array) -> Array:
    """A sum over `half_nodes`; infinite where the outermost term has not died away."""
    diverges = np.abs(terms[..., -1]) > 1e-4 * np.abs(terms).sum(axis=-1)
    return np.where(diverges, inf, terms.sum(axis=-1))
