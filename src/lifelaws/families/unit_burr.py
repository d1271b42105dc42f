"""The unit Burr III law, F(x) = (1 + ((1 - x) / x)^beta)^-alpha."""

import numpy as np
from scipy.special import expit, log_expit, logit

from .._base import Array, Values
from .domains import Closed
from .invertible import Invertible
from .numerics import TINY, log1mexp, log1mexp_of_log
from .reparameterised import Reparameterised
from .taylor import Differentiable, Taylor

_SHARP = 1e-30  # stands for a blur of 0 in derivatives, where TINY would overflow


def _rounding(t: Array, blur: Taylor) -> Taylor:
    """ln(1 + exp(t / blur)) less its corner, max(t / blur, 0)."""
    return (((blur + _SHARP).inverse() * -np.abs(t)).exp()).log1p()


class UnitBurrClosure(Invertible, Differentiable):
    """power = alpha beta and blur = 1 / beta. At blur 0, F = (x / (1 - x))^power up to x = 1/2."""

    parameters = {"power": "positive", "blur": Closed(0.0, lower_limit="power-of-odds")}
    support = (0.0, 1.0)
    jet_tail = "lower"
    jets_from = 10  # among the rival minima of fewer values, differences miss less often

    def to_parent(self, power: Array, blur: Array) -> tuple[Array, ...]:
        return power * blur, 1 / blur

    def bounds(self, power: Array, blur: Array) -> tuple[Values, Values]:
        return 0.0, np.where(blur > 0, 1.0, 0.5)

    def logcdf(self, x: Array, power: Array, blur: Array) -> Array:
        blur = blur + TINY
        return power * blur * log_expit(logit(x) / blur)

    def logsf(self, x: Array, power: Array, blur: Array) -> Array:
        z = logit(x) / (blur + TINY)
        log_exponent = np.where(z > 40, -z, np.log(-log_expit(z)))
        return log1mexp_of_log(np.log(power * (blur + TINY)) + log_exponent)

    def logpdf(self, x: Array, power: Array, blur: Array) -> Array:
        body = self.logcdf(x, power, blur) + log_expit(-logit(x) / (blur + TINY))
        return np.log(power) - np.log(x) - np.log1p(-x) + body

    def from_log_tail(self, log_u: Array, power: Array, blur: Array) -> Array:
        blur = blur + TINY
        return expit(log_u / power - blur * log1mexp(-log_u / (power * blur)))

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """The limit law, and a logistic spread; each with its maximum likelihood power."""
        t = logit(x)
        spread = np.where(t[-1] > t[0], t.std(axis=0) * np.sqrt(3) / np.pi, 1.0)
        return [
            (-1 / ((blur + TINY) * log_expit(t / (blur + TINY))).mean(axis=0), blur)
            for blur in (np.where(t[-1] < 0, 0.0, spread / 4), spread)
        ]

    def prepare(self, x: Array) -> Array:
        return -logit(x)

    def exponent_formula(self, t: Array, power: Taylor, blur: Taylor) -> Taylor:
        return (_rounding(t, blur) * blur + np.maximum(t, 0)) * power

    def density_formula(self, t: Array, power: Taylor, blur: Taylor) -> Taylor:
        corner = power * np.maximum(t, 0) + (blur + _SHARP).inverse() * np.maximum(-t, 0)
        return power.log() - (corner + _rounding(t, blur) * (1 + power * blur))

    def quantile_formula(self, p: Array, power: Taylor, blur: Taylor) -> Taylor:
        sharp = power.inverse() * -np.log(p)
        return (1 + (sharp - (sharp / (blur + _SHARP)).minus_log1mexp() * blur).exp()).inverse()


class UnitBurrIII(Reparameterised):
    name = "unit_burr_iii"
    title = "unit Burr III"
    parameters = {"alpha": "positive", "beta": "positive"}
    support = (0.0, 1.0)
    closure = UnitBurrClosure()

    def to_closure(self, alpha: Array, beta: Array) -> tuple[Array, ...]:
        return alpha * beta, 1 / beta


FAMILIES = [UnitBurrIII()]
