"""The posterior density of any family's parameters: the likelihood times the priors."""

from collections.abc import Mapping
from copy import copy
from math import inf
from typing import TypeAlias

import numpy as np

from .._base import Array, Values
from ..estimators.estimates import Fixed
from ..estimators.likelihood import log_likelihood
from ..families import Family
from ..families.domains import Closed
from ..families.numerics import log_minus_log1mexp
from ..lifedata.batch import CHUNK_VALUES, Batch, keep_freed_memory
from .priors import GammaPrior, Law, described
from .ranges import Range

Point: TypeAlias = Mapping[str, Array]  # the coordinates of each free parameter; they broadcast


class Density:
    """The log posterior of one sample up to a constant, with a coordinate for each free parameter.

    The coordinates are those of `ranges`, and `start` is a guess at where the mass lies.
    """

    doubt = ""  # why the prior is probably not the one that was meant

    def __init__(
        self, family: Family, batch: Batch, priors: Mapping[str, Law], fixed: Fixed
    ) -> None:
        self.family, self.batch, self.priors = family, batch, dict(priors)
        self.fixed = {name: np.float64(value) for name, value in fixed.items()}
        self.ranges: dict[str, Range] = {}
        self.start: dict[str, float] = {}
        self._factors: dict[str, tuple[float, float]] = {}
        guesses = dict(zip(family.parameters, family.starts(batch.typical())[0], strict=True))
        for name, prior in priors.items():
            places = np.array([guesses[name][0], prior.median()], dtype=float)
            self.ranges[name] = self._range(name, places[np.isfinite(places)][0])
            points = np.append(self.ranges[name].coordinate(places), 0.0)
            self.start[name] = points[np.abs(points) < 600][0]
            if isinstance(prior, GammaPrior) and places[0] < 0:
                self.doubt = (
                    f"a pair is a gamma prior, which keeps {name} positive, but the data put it "
                    f"near {places[0]:.3g}; use a prior such as scipy.stats.norm(mean, deviation)"
                )
        keep_freed_memory()

    def _range(self, name: str, guess: float) -> Range:
        """The values that the family, the data and the prior all allow."""
        domain, prior = self.family.parameters[name], self.priors[name]
        low, high = (domain.lower, domain.upper) if isinstance(domain, Closed) else (-inf, inf)
        low = 0.0 if domain == "positive" else low
        high = float(self.batch.first_failure()[0]) if domain == "threshold" else high
        first, last = map(float, prior.support())
        if not max(low, first) < min(high, last):
            raise ValueError(
                f"the prior on {name}, {described(prior)}, lies between {first:g} and {last:g}, "
                f"but {name} must lie between {low:g} and {high:g}"
            )
        if max(low, first) > -inf or min(high, last) < inf:
            return Range(max(low, first), min(high, last))
        spread = 0.0 if domain == "real" else float(np.ptp(self.batch.x))
        return Range(-inf, inf, guess, spread or 1.0)

    def tilted(self, name: str, power: float, tilt: float) -> "Density":
        """This density times |theta|^power exp(tilt theta), for the parameter theta named."""
        other, prior = copy(self), self.priors[name]
        if isinstance(prior, GammaPrior):  # where the tilt may cancel the rate exactly
            other.priors = self.priors | {name: GammaPrior(prior.shape + power, prior.rate - tilt)}
        else:
            other._factors = {name: (power, tilt)}
        return other

    def __call__(self, point: Point) -> Array:
        """The log density; -inf where a formula breaks down."""
        values, total = self._values(point), np.zeros(())
        for name, span in self.ranges.items():
            total = total + self.priors[name].logpdf(values[name]) + span.log_slope(point[name])
            if name in self._factors:
                total = total + span.log_factor(point[name], *self._factors[name])
        # The likelihood is the cost, so it is left out where the prior is zero.
        possible = np.isfinite(total)
        params = [np.broadcast_to(value, total.shape)[possible] for value in values.values()]
        logs, width = np.empty(len(params[0])), max(1, CHUNK_VALUES // len(self.batch.x))
        for first in range(0, len(logs), width):
            run = slice(first, first + width)
            part = [value[run, None, None] for value in params]
            logs[run] = log_likelihood(self.family, self.batch, part)[:, 0]
        if self.batch.entry is not None:
            # Late entry divides by a survival. Where that is so small, the ratio is all rounding.
            log_survival = self.family.logsf(self.batch.entry.min(keepdims=True)[0], *params)
            logs[~(log_survival > -1e9)] = -inf
        total[possible] += logs
        return np.where(np.isfinite(total), total, -inf)

    def log_exponent(self, point: Point, time: float) -> Array:
        """ln(-ln F(time)), held where the reliability is 0 or 1 to rounding."""
        log_s = self.family.logsf(np.array(time), *self._values(point).values())
        return np.clip(np.nan_to_num(log_minus_log1mexp(np.log(-log_s)), nan=-inf), -750, 4)

    def _values(self, point: Point) -> dict[str, Values]:
        """Every parameter, in the family's order."""
        values = self.fixed | {name: self.ranges[name].value(y) for name, y in point.items()}
        return {name: values[name] for name in self.family.parameters}
