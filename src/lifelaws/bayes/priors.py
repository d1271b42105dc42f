"""The prior on one parameter: a gamma law given by two numbers, or any continuous SciPy law."""

from collections.abc import Mapping, Sequence
from math import inf
from typing import Any, NamedTuple, Protocol

import numpy as np

from .._base import Array
from ..families.domains import Closed, checked_value


class Law(Protocol):
    """What is used of a frozen SciPy law."""

    def logpdf(self, x: Any, /) -> Any: ...
    def support(self) -> Any: ...
    def median(self) -> Any: ...


class GammaPrior(NamedTuple):
    """The density theta^(shape - 1) exp(-rate theta), which is improper if either number is 0."""

    shape: float
    rate: float

    def logpdf(self, x: Array, /) -> Array:
        return (self.shape - 1) * np.log(x) - self.rate * x

    def support(self) -> tuple[float, float]:
        return 0.0, inf

    def median(self) -> float:
        """Roughly; it serves only as a place to start from."""
        return self.shape / self.rate if self.shape and self.rate else 1.0


def checked_priors(prior: object, names: Sequence[str]) -> dict[str, Law]:
    """Validate a mapping from each of `names` to a pair (shape, rate) or a frozen SciPy law."""
    if not isinstance(prior, Mapping) or set(prior) != set(names):
        example = dict.fromkeys(names, (1, 1))
        raise ValueError(
            f"the prior must give a gamma (shape, rate), or a frozen SciPy law, for "
            f"{' and '.join(names)} and nothing else, as in {example}, not {prior!r}"
        )
    return {name: _checked(name, prior[name]) for name in names}


def _checked(name: str, given: Any) -> Law:
    given = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(given, list | tuple) and len(given) == 2:
        roles = zip(("shape", "rate"), given, strict=True)
        return GammaPrior(
            *(checked_value(f"the prior {k} of {name}", v, Closed(0)) for k, v in roles)
        )
    discrete = hasattr(getattr(given, "dist", None), "pmf")
    if discrete or callable(given) or not all(hasattr(given, a) for a in ("logpdf", "support")):
        raise ValueError(
            f"the prior on {name} must be a pair (shape, rate) or a frozen continuous SciPy law, "
            f"such as scipy.stats.lognorm(0.5, scale=2), not {given!r}"
        )
    ends = np.array(given.support(), dtype=float)
    if ends.shape != (2,) or not ends[0] < ends[1]:
        raise ValueError(
            f"the prior on {name}, {described(given)}, is not one valid law; check its arguments"
        )
    law: Law = given
    return law


def is_proper(prior: Law) -> bool:
    return not isinstance(prior, GammaPrior) or min(prior) > 0


def described(prior: Any) -> str:
    if isinstance(prior, tuple):
        return f"gamma({prior[0]:g}, {prior[1]:g})"
    if not hasattr(prior, "dist"):
        return str(prior)
    arguments = [*map(str, prior.args), *(f"{k}={v}" for k, v in prior.kwds.items())]
    return f"{prior.dist.name}({', '.join(arguments)})"
