"""The values that a parameter may take."""

from dataclasses import dataclass
from math import inf, isfinite

from .._base.limits import is_real

# "location" is a real number in the units of the data; "threshold" is a location at which
# the support begins.
KINDS = ("positive", "real", "location", "threshold")


@dataclass(frozen=True)
class Closed:
    """A range that includes its finite ends, each of which is a named limit law."""

    lower: float
    upper: float = inf
    lower_limit: str = ""
    upper_limit: str = ""


def checked_value(name: str, value: object, domain: str | Closed) -> float:
    """Return a parameter's value as a float, or say why its domain excludes it."""
    if isinstance(value, bool) or not is_real(value) or not isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    number = float(value)
    if domain == "positive" and number <= 0:
        raise ValueError(f"{name} must be positive, not {number:g}")
    if isinstance(domain, Closed) and not domain.lower <= number <= domain.upper:
        raise ValueError(f"{name} must lie in [{domain.lower:g}, {domain.upper:g}], not {number:g}")
    return number
