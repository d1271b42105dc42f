"""The lifetime laws. Each module here lists its laws in `FAMILIES`, and needs no other entry."""

import difflib
import importlib
import pkgutil
from functools import cache
from typing import TypeAlias

from .base import Family

__all__ = ["Family", "catalogue"]

FamilyLike: TypeAlias = str | Family | type[Family]


@cache
def catalogue() -> dict[str, Family]:
    """Every built-in family.

    Returns
    -------
    dict of Family
        The families by name, in alphabetical order.

    Examples
    --------
    >>> from lifelaws.families import catalogue
    >>> catalogue()["weibull"]
    <family weibull(shape, scale)>
    """
    modules = [
        importlib.import_module(f"{__name__}.{m.name}") for m in pkgutil.iter_modules(__path__)
    ]
    families = [family for module in modules for family in getattr(module, "FAMILIES", ())]
    return {family.name: family for family in sorted(families, key=lambda f: f.name)}


def get_family(family: FamilyLike) -> Family:
    """The family with this name, or the caller's own, given as a class or an instance."""
    if isinstance(family, Family):
        return family
    if isinstance(family, type) and issubclass(family, Family):
        return family()
    if isinstance(family, str) and family in catalogue():
        return catalogue()[family]
    close = difflib.get_close_matches(str(family).lower(), catalogue(), n=1)
    hint = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(catalogue())}"
    raise ValueError(f"unknown family {family!r}; {hint}")
