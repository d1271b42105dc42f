"""Parametric bootstrap intervals, for any estimator.

Each resample's error is divided by a yardstick, a standard error that its own fitted law implies.
In a location-scale family, or one in ln x such as the Weibull, that ratio has the same
distribution at all parameters, so the interval is exact for complete and type II samples,
however biased the estimator. Plain percentiles of the refits serve where a refit may be a limit
law, which has no such yardstick.
"""

from functools import cache
from math import ceil

import numpy as np
from scipy.optimize import brentq

from ..._base import Array
from ..._base.levels import tail_areas
from ..._base.limits import MAX_REPLICATIONS, whole_number
from ...estimators.engine import fitted_law
from ...estimators.estimates import FAILED
from ..resampling import needs_weights, resamples, reweighted
from .quantities import Quantity, quantile, remaining_life
from .surface import Surface, Tangents

MOST_FAILED = 0.2  # beyond this share, the refits that are left do not speak for the rest
_CUTS = np.array([0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98])
_REACH = -25.0, 3.3  # the range of ln(-ln S) in which a limit for a reliability is sought


class Bootstrap:
    """The refits of one bootstrap. `failed` counts those left out for having no estimate."""

    def __init__(
        self, surface: Surface, level: float, side: str, replications: int, seed: int
    ) -> None:
        tail, self.one_sided = max(tail_areas(level, side)), side != "two-sided"
        tail = min(tail, 1 - tail)
        least = ceil(round(1 / tail, 6)) - 1
        whole_number(replications, f"replications, at level {level:g},", least, MAX_REPLICATIONS)
        fit = surface.fit
        draw = reweighted if needs_weights(fit) else resamples
        blocks = [
            fitted_law(fit.family, refits)[1][:, refits.status != FAILED]
            for _, refits in draw(fit, replications, seed)
        ]
        refits = surface.points(np.concatenate(blocks, axis=1))
        self.failed = replications - refits.shape[1]
        if self.failed > MOST_FAILED * replications or refits.shape[1] < least:
            raise ValueError(
                f"{self.failed} of {replications} resamples have no estimate by {fit.method}, "
                "too many for a bootstrap interval; try another method or a simpler family"
            )
        self.surface, self.points = surface, np.concatenate([surface.best, refits], axis=1)
        self.tangents = Tangents(surface, self.points)
        self.rank = int((refits.shape[1] + 1) * tail + 1e-6)
        self.covariances = self._covariances() if surface.bounds is None else None

    def _covariances(self) -> Array:
        """At each point, the inverse information of a count in classes cut at fixed probabilities.

        Unlike the Fisher information, this exists where the support moves with a parameter.
        """
        cuts = self.surface.law.ppf(_CUTS[:, None], *self.surface.params(self.points))
        _, moves = self.tangents.of(lambda law, params: law.cdf(cuts[:, None], *params))
        scores = np.diff(moves, axis=0, prepend=0, append=0)
        shares = np.diff(_CUTS, prepend=0, append=1)
        information = np.nan_to_num(np.einsum("cib,cjb,c->bij", scores, scores, 1 / shares))
        return np.linalg.pinv(information, hermitian=True)

    def _ends(self, values: Array) -> Array:
        return np.sort(values)[[self.rank - 1, -self.rank]]

    def limits(self, quantity: Quantity) -> Array:
        if self.covariances is not None and quantity.time is not None:
            return np.array(
                [self._reliability_limit(quantity.time, quantity.age, side) for side in (0, 1)]
            )
        if self.covariances is None:
            values = self.surface.value(quantity, self.points)
        else:
            values, gradients = self.tangents.of(quantity.value)
            yardsticks = np.sqrt(np.einsum("ib,bij,jb->b", gradients, self.covariances, gradients))
            ratios = ((values - values[0]) / yardsticks)[1:]
            if quantity.threshold and (ratios >= 0).all() and not self.one_sided:
                # The estimate can only be too high, so it is the upper limit itself.
                return values[0] - yardsticks[0] * np.array([np.sort(ratios)[-2 * self.rank], 0])
            if np.isfinite(yardsticks[0]) and not np.isnan(ratios).any():
                return values[0] + yardsticks[0] * self._ends(-ratios)
        return self._ends(values[1:])

    def _reliability_limit(self, time: float, age: float | None, side: int) -> float:
        """S(time) exceeds 1 - p exactly when Q(p) exceeds the time, so invert the limits of Q."""

        @cache  # the root finder asks again for the ends of its bracket
        def excess(log_hazard: float) -> float:
            share = -np.expm1(-np.exp(log_hazard))
            life = quantile(self.surface.law, share) if age is None else remaining_life(age, share)
            return float(life.back(self.limits(life)[side]) + (age or 0) - time)

        # Far from the data a limit of Q may turn back, so take the crossing nearest the median.
        near, rising = 0.0, excess(0.0) < 0
        for far in (1.0, 2.0, _REACH[1]) if rising else (-2.0, -5.0, -10.0, _REACH[0]):
            if (excess(far) < 0) != rising:
                return float(-brentq(excess, near, far, xtol=1e-6))
            near = far
        return -np.inf if rising else np.inf
