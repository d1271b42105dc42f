"""What each way of computing a posterior must supply, and the part that several share."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import gammaln, poch

from .._base import Array, BoolArray, Values
from .kernel import NAMES, Kernel, Prior
from .marginals import Empirical, GammaMixture, Marginal
from .priors import GammaPrior, Law
from .ranges import POSITIVE, Range

UNRESOLVED = (
    "the posterior cannot be computed: it is improper, or too nearly improper, or it has sharp "
    "peaks far apart; use firmer priors, such as gamma laws of larger shape and rate"
)


class Route:
    """A posterior for each of some samples. Callers switch floating-point warnings off."""

    doubt = ""  # why the answer cannot be trusted, if so
    draws: pd.DataFrame | None = None
    diagnostics: pd.DataFrame | None = None

    priors: Mapping[str, Law]
    ranges: Mapping[str, Range]

    def exists(self, name: str, power: float = 0.0, tilt: float = 0.0) -> BoolArray:
        """Whether E |theta|^power exp(tilt theta) is finite."""
        raise NotImplementedError

    def log_expectation(self, name: str, power: float = 0.0, tilt: float = 0.0) -> Array:
        """ln E theta^power exp(tilt theta), where it exists; `power` or `tilt` is zero."""
        raise NotImplementedError

    def signed_mean(self, name: str) -> Array:
        """E theta, for a parameter that may be negative."""
        raise NotImplementedError

    def marginal(self, name: str) -> Marginal:
        """The law of the parameter's coordinate in its range."""
        raise NotImplementedError

    def interval(self, name: str, level: float = 0.95, kind: str = "equal_tailed") -> Array:
        return self.marginal(name).interval(self.ranges[name].value, level, kind)

    def reliability(self, time: float) -> tuple[Array, Marginal]:
        """The posterior mean of S(time), and the law of ln(-ln F(time))."""
        raise NotImplementedError


class Collapsed(Route):
    """A posterior for each sample of `kernel`, in which alpha integrates out.

    Stored pickles hold the attributes of these routes, so anything new is a property.
    """

    ranges = dict.fromkeys(NAMES, POSITIVE)

    def __init__(self, kernel: Kernel, prior: Prior) -> None:
        self.kernel, self.prior = kernel, prior

    @property
    def shape(self) -> float:
        """The shape of the gamma law of alpha given lam."""
        return self.kernel.n + self.prior.a0

    @property
    def priors(self) -> Mapping[str, Law]:  # type: ignore[override]
        return {"alpha": GammaPrior(*self.prior[:2]), "lam": GammaPrior(*self.prior[2:])}

    def exists(self, name: str, power: float = 0.0, tilt: float = 0.0) -> BoolArray:
        return self.kernel.proper(self.prior.tilted(name, power, tilt))


class Mixture(Collapsed):
    """Weighted values of u = ln lam, with the exact gamma law of alpha at each."""

    u: Array
    log_weights: Array
    log_d: Array

    def log_factor(self, name: str, power: float, tilt: float) -> Array:
        """The log of the expectation given lam, at each node."""
        if name == "lam":
            return POSITIVE.log_factor(self.u, power, tilt)
        shape, log_rate = self.shape, self.kernel.log_rate(self.log_d, self.prior)
        if not tilt:
            ratio = np.log(poch(shape, power))
            ratio = ratio if np.isfinite(ratio) else gammaln(shape + power) - gammaln(shape)
            return ratio - power * log_rate
        if tilt < 0:
            return -shape * np.logaddexp(0, np.log(-tilt) - log_rate)
        tilted = self.prior.tilted(name, 0, tilt)
        return shape * np.logaddexp(0, np.log(tilt) - self.kernel.log_rate(self.log_d, tilted))

    def log_expectation(self, name: str, power: float = 0.0, tilt: float = 0.0) -> Array:
        return log_average(self.log_factor(name, power, tilt), self.log_weights)

    def gamma_mixture(self, time: float | None = None) -> GammaMixture:
        """The law of ln alpha, or of ln(-ln F(time)), which is alpha times a function of lam."""
        log_rate = self.kernel.log_rate(self.log_d, self.prior)
        if time is not None:
            # Beyond the cap the reliability is 0 to rounding, and no grid could follow its log.
            log_rate = np.minimum(log_rate - self.kernel.log_exponent(self.u, time), 800)
        return GammaMixture(self.shape, np.exp(self.log_weights), log_rate)

    def marginal(self, name: str) -> Marginal:
        if name == "alpha":
            return self.gamma_mixture()
        return Empirical(self.u, np.exp(self.log_weights))

    def reliability(self, time: float) -> tuple[Array, Marginal]:
        law = self.gamma_mixture(time)
        return law.mean_reliability(), law


class Conjugate(Mixture):
    """With lam known there is one node, and the posterior of alpha is a gamma law."""

    def __init__(self, kernel: Kernel, prior: Prior, lam: float) -> None:
        super().__init__(kernel, prior)
        self.u, self.log_weights = np.full((1, 1), np.log(lam)), np.zeros((1, 1))
        self.log_d = kernel.terms(self.u)[0]

    def exists(self, name: str, power: float = 0.0, tilt: float = 0.0) -> BoolArray:
        rate = self.prior.b0 + np.exp(self.log_d[0])
        return (self.shape + power > 0) & ((tilt <= 0) | (tilt < rate))


def log_sum(logs: Array) -> Array:
    """ln sum exp down each column; several times faster than SciPy's on small arrays."""
    top = logs.max(axis=0)
    return top + np.log(np.exp(logs - top).sum(axis=0))


def log_average(logs: Array, log_weights: Values) -> Array:
    """ln of the weighted mean of exp(logs), which keeps its digits when it is close to zero."""
    result = log_sum(logs + log_weights)
    small = np.abs(result) < 1e-2
    if small.any():
        near = np.log1p((np.exp(log_weights) * np.expm1(logs)).sum(axis=0))
        result = np.where(small & np.isfinite(near), near, result)
    return result
