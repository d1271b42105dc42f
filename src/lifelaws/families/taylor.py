"""Numbers that carry their first and second derivatives, so that a formula gives its own.

A derivative that is zero is left out, and one that is the same for a whole sample stays a row.
So a formula costs little more than its special functions, each of which is computed once.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

import numpy as np
from scipy.special import factorial

from .._base import Array, Values
from .base import Family
from .numerics import Jet, LikelihoodJet, Total, quick_expm1, quick_log1p

_Key = TypeVar("_Key")
_NEAR = 0.02  # within this of 0, the derivatives of a ratio 0/0 come from its series
_ORDERS = np.arange(10.0)


def _sum(*parts: Mapping[_Key, Any]) -> dict[_Key, Any]:
    total: dict[_Key, Any] = {}
    for part in parts:
        for key, term in part.items():
            total[key] = total[key] + term if key in total else term
    return total


def _scaled(part: Mapping[_Key, Any], factor: Values) -> dict[_Key, Any]:
    return {key: term * factor for key, term in part.items()}


@dataclass
class Taylor:
    """A value, its derivative along each coordinate j, and its second along each (j, k), j <= k."""

    value: Any
    first: Mapping[int, Any]
    second: Mapping[tuple[int, int], Any]
    __array_ufunc__ = None  # so that an array on the left leaves the arithmetic to this class

    def __add__(self, other: "Operand") -> "Taylor":
        if not isinstance(other, Taylor):
            return Taylor(self.value + other, self.first, self.second)
        first, second = _sum(self.first, other.first), _sum(self.second, other.second)
        return Taylor(self.value + other.value, first, second)

    def __mul__(self, other: "Operand") -> "Taylor":
        if not isinstance(other, Taylor):
            first, second = _scaled(self.first, other), _scaled(self.second, other)
            return Taylor(self.value * other, first, second)
        crossed = (
            {(min(j, k), max(j, k)): a * (2 * b if j == k else b)}
            for j, a in self.first.items()
            for k, b in other.first.items()
        )
        return Taylor(
            self.value * other.value,
            _sum(_scaled(self.first, other.value), _scaled(other.first, self.value)),
            _sum(_scaled(self.second, other.value), _scaled(other.second, self.value), *crossed),
        )

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Taylor":
        return self * -1.0

    def __sub__(self, other: "Operand") -> "Taylor":
        return self + -other

    def __rsub__(self, other: Values) -> "Taylor":
        return -self + other

    def __truediv__(self, other: "Taylor") -> "Taylor":
        return self * other.inverse()

    def through(self, value: Values, slope: Values, bend: Values) -> "Taylor":
        """A function of this number, from that function's value and two derivatives."""
        bent = _scaled(self.first, bend)
        squares = {(j, k): a * b for j, a in bent.items() for k, b in self.first.items() if j <= k}
        return Taylor(value, _scaled(self.first, slope), _sum(_scaled(self.second, slope), squares))

    def each(self, linear: Callable[[Array], Array]) -> "Taylor":
        """A linear function of this number, such as a sum. It takes all the parts, stacked."""
        value, *rest = linear(np.array([self.value, *self.first.values(), *self.second.values()]))
        second = dict(zip(self.second, rest[len(self.first) :], strict=True))
        return Taylor(value, dict(zip(self.first, rest, strict=False)), second)

    def inverse(self) -> "Taylor":
        ratio = 1 / self.value
        return self.through(ratio, -ratio * ratio, 2 * ratio * ratio * ratio)

    def exp(self) -> "Taylor":
        power = np.exp(self.value)
        return self.through(power, power, power)

    def log(self) -> "Taylor":
        ratio = 1 / self.value
        return self.through(np.log(self.value), ratio, -ratio * ratio)

    def log1p(self) -> "Taylor":
        ratio = 1 / (1 + self.value)
        return self.through(quick_log1p(self.value), ratio, -ratio * ratio)

    def minus_log1mexp(self) -> "Taylor":
        """-ln(1 - exp(-z))."""
        odds = 1 / quick_expm1(self.value)
        return self.through(quick_log1p(odds), -odds, odds * (1 + odds))

    def exprel(self) -> "Taylor":
        """(exp(z) - 1) / z."""
        power = np.exp(self.value)
        return self._over_itself(power - 1, power, power, 1 / factorial(_ORDERS + 1))

    def log1prel(self) -> "Taylor":
        """ln(1 + z) / z."""
        whole = 1 + self.value
        series = (-1) ** _ORDERS / (_ORDERS + 1)
        return self._over_itself(np.log(whole), 1 / whole, -1 / (whole * whole), series)

    def _over_itself(self, value: Array, slope: Array, bend: Array, series: Array) -> "Taylor":
        """f(z) / z, for an f that is 0 at 0."""
        near = np.abs(self.value) < _NEAR
        inverse = 1 / (self.value + near)
        parts = [value * inverse]
        parts.append((slope - parts[0]) * inverse)
        parts.append((bend - 2 * parts[1]) * inverse)
        if near.any():
            small = self.value[near]
            for part in parts:
                part[near] = np.polyval(series[::-1], small)
                series = series[1:] * _ORDERS[1 : len(series)]
        return self.through(*parts)

    def as_jet(self, value: Array) -> Jet:
        """The Jet of `value`, whose logarithm has these derivatives."""
        return Jet(value, [self.first[j] for j in range(len(self.first))], self.second)

    def exp_jet(self) -> Jet:
        """The Jet of this number's exponential."""
        return self.as_jet(np.exp(self.value))

    def jet(self) -> Jet:
        ratio = 1 / self.value
        return self.through(0.0, ratio, -ratio * ratio).as_jet(self.value)

    def summed(self, total: Total) -> LikelihoodJet:
        """The sum over the failures, of a log density."""

        def over(term: Any) -> Array:
            return total(term) if np.ndim(term) == 2 else total() * term

        size, zero = len(self.first), np.zeros(np.shape(self.value)[1:])
        sums = {pair: over(term) + zero for pair, term in self.second.items()}
        hessian = [
            [sums.get((min(j, k), max(j, k)), zero) for k in range(size)] for j in range(size)
        ]
        return over(self.value), [over(self.first[j]) + zero for j in range(size)], hessian


Operand: TypeAlias = Taylor | Values


def variables(family: Family, params: tuple[Array, ...]) -> list[Taylor]:
    """Each parameter, as a function of its own coordinate."""
    return [
        Taylor(value, {j: value}, {(j, j): value})
        if domain == "positive"
        else Taylor(value, {j: 1.0}, {})
        for j, (value, domain) in enumerate(zip(params, family.parameters.values(), strict=True))
    ]


class Differentiable(Family):
    """A family that has its derivatives from three formulas, whose parameters are Taylor numbers.

    They need not be accurate in the far tails: where one gives NaN, a fit does without it.
    """

    exponent_formula: Callable[..., Taylor]  # of prepare(x): minus the log of the `jet_tail`
    density_formula: Callable[..., Taylor]  # of prepare(x): ln f, up to a constant
    quantile_formula: Callable[..., Taylor]  # of a probability

    def tail_jet(self, t: Array, *params: Array) -> Jet:
        return self.exponent_formula(t, *variables(self, params)).jet()

    def likelihood_jet(self, t: Array, total: Total, *params: Array) -> LikelihoodJet:
        return self.density_formula(t, *variables(self, params)).summed(total)

    def quantile_jet(self, p: Array, *params: Array) -> Jet:
        return self.quantile_formula(p, *variables(self, params)).jet()
