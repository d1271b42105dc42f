"""The log-logistic law, S(x) = 1 / (1 + (x / scale)^shape)."""

import numpy as np
from scipy.special import log_expit, logit

from .._base import Array
from .numerics import quick_log1p
from .standardised import ShapeScale, Standard, from_hazard


def _density(z: Array) -> tuple[Array, Array, Array]:
    whole = 1 + np.exp(z)
    survival = 1 / whole
    return z - 2 * np.log(whole), 2 * survival - 1, 2 * survival * (survival - 1)


def _exponent(z: Array) -> tuple[Array, Array, Array]:
    odds = np.exp(z)
    hazard = odds / (1 + odds)
    return from_hazard(quick_log1p(odds), hazard, 1 - 2 * hazard)


class LogLogistic(ShapeScale):
    title = "log-logistic"
    standard = Standard.symmetric(
        lambda z: 2 * log_expit(abs(z)) - abs(z), log_expit, logit, _density, _exponent
    )

    def moment(self, order: int, shape: float, scale: float) -> float:
        return float(scale**order / np.sinc(order / shape)) if order < shape else np.inf


FAMILIES = [LogLogistic()]
