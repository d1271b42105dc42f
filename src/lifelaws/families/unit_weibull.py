"""Two laws on (0, 1) under which a transform of x follows the Gumbel law."""

import numpy as np
from scipy.special import expit, logit

from .._base import Array
from .extreme_value import GUMBEL
from .reparameterised import Reparameterised
from .standardised import ShapeScale, Transform


class UnitWeibullByScale(ShapeScale):
    """F(x) = exp(-(-scale ln x)^beta)."""

    parameters = {"beta": "positive", "scale": "positive"}
    standard = GUMBEL
    support = (0.0, 1.0)
    transform = Transform(
        GUMBEL.ppf,
        lambda t: np.exp(GUMBEL.logcdf(t)),
        lambda x: -np.log(x) - np.log(-np.log(x)),
        lambda t: (-(-t).exp()).exp_jet(),
    )

    def to_parent(self, beta: Array, scale: Array) -> tuple[Array, ...]:
        return scale**beta, beta


class UnitWeibull(Reparameterised):
    """F(x) = exp(-alpha (-ln x)^beta)."""

    title = "unit Weibull"
    parameters = {"alpha": "positive", "beta": "positive"}
    support = (0.0, 1.0)
    closure = UnitWeibullByScale()

    def to_closure(self, alpha: Array, beta: Array) -> tuple[Array, ...]:
        return beta, alpha ** (1 / beta)


class UnitInverseWeibull(ShapeScale):
    """F(x) = exp(-(scale (1 - x) / x)^shape): the odds follow a Fréchet law.

    It is often written exp(-A (C (1 - x) / x)^B). No sample can tell A from C, so this family
    has the two parameters that can be estimated: shape = B and scale = C A^(1 / B).
    """

    title = "unit inverse Weibull"
    standard = GUMBEL
    support = (0.0, 1.0)
    transform = Transform(
        logit, expit, lambda x: -np.log(x) - np.log1p(-x), lambda t: (-(-t).exp().log1p()).exp_jet()
    )


FAMILIES = [UnitWeibull(), UnitInverseWeibull()]
