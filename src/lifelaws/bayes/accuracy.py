"""Whether an approximation can be trusted. The exact posterior is cheap, so it is the judge."""

import numpy as np

from .._base import ArrayLike
from .losses import Loss
from .routes import Route

MOST_ERROR = 0.1  # as a share of the exact interval's width


def disagreement(what: str, found: ArrayLike, exact: ArrayLike, positive: bool = True) -> str:
    """Why `found` is too far from `exact`; empty if it is not. Each ends with an interval.

    No number may be off, and the interval may not fall short, by more than MOST_ERROR. For a
    `positive` quantity the log scale counts too, since a lower limit near zero can hardly be off
    on the plain one.
    """
    both = np.array([found, exact])
    errors = np.array([(a - b) / (b[-1] - b[-2]) for a, b in (both, np.log(both))[: 1 + positive]])
    worst = np.fmax.reduce([*np.abs(errors).flat, *(errors[:, -2] - errors[:, -1])])
    if not worst > MOST_ERROR:
        return ""
    size = f"{worst:.0%} of" if worst < 10 else "many times"
    return (
        f"the approximate {what} is too far from the exact one: it is off by {size} the width of "
        f"the credible interval (at most {MOST_ERROR:.0%} is safe); use method='quadrature'"
    )


def first_disagreement(route: Route, exact: Route) -> str:
    """Compare each parameter's 95% interval, and its mean if that exists."""
    for name in route.priors:
        try:
            found, right = (
                [*Loss("squared").estimate(one, name), *one.interval(name)]
                for one in (route, exact)
            )
        except ValueError as refusal:  # Lindley's mean is negative
            return f"the approximation is too far from the exact posterior. {refusal}"
        if not np.isfinite([found[1:], right[1:]]).all():
            return f"the posterior of {name} is too extreme to approximate; use a firmer prior"
        if doubt := disagreement(f"posterior of {name}", found, right, route.ranges[name].low >= 0):
            return doubt
    return ""
