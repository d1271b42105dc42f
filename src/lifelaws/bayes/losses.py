"""Losses, and the estimate that makes each one least on average over the posterior."""

import numpy as np

from .._base import Array
from .._base.limits import one_of
from ..families.domains import checked_value
from .priors import GammaPrior
from .routes import Route

LOSSES = ("squared", "absolute", "linex", "weighted_quadratic")


class Loss:
    """A loss by name. `c` is zero unless it is LINEX, and `power` unless it is weighted."""

    def __init__(self, name: str, c: float | None = None, power: float | None = None) -> None:
        self.name, self.c, self.power = one_of(name, "loss", LOSSES), 0.0, 0.0
        for option, value, owner in (("c", c, "linex"), ("power", power, "weighted_quadratic")):
            if value is not None and name != owner:
                raise ValueError(f"{option} belongs to the loss {owner!r}, not to {name!r}")
        if c == 0:
            raise ValueError("c must not be zero; LINEX then becomes the loss 'squared'")
        if name == "linex":
            self.c = checked_value("c", 1 if c is None else c, "real")
        if name == "weighted_quadratic":
            self.power = checked_value("power", -1 if power is None else power, "real")

    def needs(self) -> list[tuple[float, float]]:
        """The (power, tilt) of each E theta^power exp(tilt theta) in the estimate."""
        if self.name == "absolute":
            return []
        return [(0.0, -self.c)] if self.c else [(self.power + 1, 0.0), (self.power, 0.0)]

    def estimate(self, route: Route, parameter: str) -> Array:
        """The estimate for each sample; NaN where an expectation that it needs is infinite."""
        if self.name == "absolute":
            return route.ranges[parameter].value(route.marginal(parameter).quantile(0.5))
        if route.ranges[parameter].low < 0 and not self.c:
            if self.power:
                raise ValueError(
                    f"{self.name} loss needs a positive parameter, and {parameter} may be negative"
                )
            return np.where(route.exists(parameter, 1.0), route.signed_mean(parameter), np.nan)

        def log_expectation(power: float, tilt: float) -> Array:
            exists = route.exists(parameter, power, tilt)
            return np.where(exists, route.log_expectation(parameter, power, tilt), np.nan)

        logs = [log_expectation(*term) if any(term) else np.zeros(1) for term in self.needs()]
        return -logs[0] / self.c if self.c else np.exp(logs[0] - logs[1])

    def obstacle(self, route: Route, parameter: str) -> str:
        """For one sample: which expectation is infinite, in words; empty if none is."""
        for power, tilt in self.needs():
            if not route.exists(parameter, power, tilt)[0]:
                what = f"exp({tilt:g} {parameter})" if tilt else f"{parameter}^{power:g}"
                remedy = f"a larger prior {'shape' if power < 0 else 'rate'}"
                if not isinstance(route.priors[parameter], GammaPrior):
                    remedy = "a prior with lighter tails"
                return (
                    f"the posterior expectation of {what.removesuffix('^1')} does not exist (it is "
                    f"infinite); {remedy} for {parameter} would make it finite"
                )
        return ""
