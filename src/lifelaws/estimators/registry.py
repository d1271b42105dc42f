"""The table of estimators: general ones, and those that belong to a family."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar

from ..families import Family, catalogue
from .estimates import Estimates

Function = TypeVar("Function", bound=Callable[..., Estimates])


@dataclass(frozen=True)
class Estimator:
    """One method of fitting, as `estimators_for` lists it.

    Attributes
    ----------
    method : str
        Its name.
    function : callable
        What fits a batch of samples.
    censored : bool
        Whether it takes censored data.
    field_data : bool
        Whether it takes intervals and late entry, and counts without listing each unit.

    Examples
    --------
    >>> from lifelaws.estimators import estimators_for
    >>> from lifelaws.families import catalogue
    >>> regression = estimators_for(catalogue()["weibull"])["regression"]
    >>> regression.censored, regression.options
    (True, ['position', 'direction'])
    """

    method: str
    function: Callable[..., Estimates]
    censored: bool
    field_data: bool = False

    @cached_property
    def options(self) -> list[str]:
        """The names of the keywords that `fit` passes on to it."""
        parameters = inspect.signature(self.function).parameters.values()
        return [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]

    def check(self, complete: bool, options: Mapping[str, object]) -> None:
        """Refuse a request that this method cannot take.

        Parameters
        ----------
        complete : bool
            Whether the samples are free of censoring.
        options : mapping
            The keywords meant for the method.

        Raises
        ------
        ValueError
            If the method takes no censored data, or has no such option.

        Examples
        --------
        >>> from lifelaws.estimators import estimators_for
        >>> from lifelaws.families import catalogue
        >>> estimators_for(catalogue()["weibull"])["cvm"].check(complete=False, options={})
        Traceback (most recent call last):
        ValueError: method 'cvm' cannot take censored data; use 'mle'
        """
        if not complete and not self.censored:
            raise ValueError(f"method {self.method!r} cannot take censored data; use 'mle'")
        for name in options:
            if name not in self.options:
                listed = ", ".join(self.options)
                known = f"its options are {listed}" if listed else "it has none"
                raise ValueError(f"method {self.method!r} has no option {name!r}; {known}")


_ESTIMATORS: dict[str, dict[str, Estimator]] = {}  # by family and method
_EVERY_FAMILY = "*"


def estimator(
    method: str, families: Collection[str] = (), *, censored: bool = False, field_data: bool = False
) -> Callable[[Function], Function]:
    """Register `function(family, batch, fixed, *, options...) -> Estimates` under a name.

    It serves the named families, ahead of any general estimator of that name, or else every
    family. Any module of this package may register one. The batch holds only valid samples,
    and floating-point warnings are off. A request that no sample could satisfy raises ValueError.
    A batch that is not `plain` goes only to an estimator that declares `field_data`.
    """

    def register(function: Function) -> Function:
        entry = Estimator(method, function, censored, field_data)
        for name in families or [_EVERY_FAMILY]:
            _ESTIMATORS.setdefault(name, {})[method] = entry
        return function

    return register


@cache
def _load() -> None:
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        importlib.import_module(f"{__package__}.{module.name}")


def estimators_for(family: Family) -> dict[str, Estimator]:
    """The methods by which a family can be fitted. A user's own family gets the general ones.

    Parameters
    ----------
    family : Family
        The law.

    Returns
    -------
    dict of Estimator
        The estimators, by the name that `fit` takes as its `method`.

    Examples
    --------
    >>> from lifelaws.estimators import estimators_for
    >>> from lifelaws.families import catalogue
    >>> "regression" in estimators_for(catalogue()["weibull"])
    True
    """
    _load()
    built_in = type(catalogue().get(family.name)) is type(family)
    return _ESTIMATORS[_EVERY_FAMILY] | (_ESTIMATORS.get(family.name, {}) if built_in else {})


def get_estimator(family: Family, method: str) -> Estimator:
    """The family's own estimator of this name, or else the general one."""
    methods = estimators_for(family)
    if not isinstance(method, str) or method not in methods:
        listed = ", ".join(sorted(methods))
        raise ValueError(f"{family.name} has no method {method!r}; choose from {listed}")
    return methods[method]
