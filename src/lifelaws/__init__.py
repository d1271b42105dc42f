"""Fit, test and simulate lifetime distributions."""

from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING

from . import _compat

if TYPE_CHECKING:
    from . import exponential, generalized_exponential, weibull
    from ._base.alerts import BoundaryWarning, CoverageWarning, SupportWarning
    from .analysis import Analysis, analyse
    from .bayes import Posterior, PosteriorWarning, posterior, posterior_many
    from .families import Family
    from .families.distributions import Distribution, distribution
    from .goodness import GoodnessOfFit, SmallCountWarning, goodness_of_fit, goodness_of_fit_many
    from .goodness.comparison import compare
    from .inference.asymptotics import asymptotic_covariance
    from .inference.fitting import fit, fit_many
    from .inference.results import Fit
    from .lifedata.datasets import dataset
    from .lifedata.kaplan_meier import kaplan_meier
    from .lifedata.samples import Sample
    from .lifedata.schemes import Scheme
    from .lifedata.turnbull import turnbull
    from .reading import ReadingWarning, read_sample
    from .studies import Study
    from .studies.jackknife import fit_jackknife
    from .studies.simulation import draw_samples, simulate

# A module is imported when one of its names is first used. So `lifelaws --help` starts at once,
# and a page of the book is executed again only after an edit to code that it uses.
_NAMES_BY_MODULE = {
    "_base.alerts": "BoundaryWarning CoverageWarning SupportWarning",
    "analysis": "Analysis analyse",
    "bayes": "Posterior PosteriorWarning posterior posterior_many",
    "families": "Family",
    "families.distributions": "Distribution distribution",
    "goodness": "GoodnessOfFit SmallCountWarning goodness_of_fit goodness_of_fit_many",
    "goodness.comparison": "compare",
    "inference.asymptotics": "asymptotic_covariance",
    "inference.fitting": "fit fit_many",
    "inference.results": "Fit",
    "lifedata.datasets": "dataset",
    "lifedata.kaplan_meier": "kaplan_meier",
    "lifedata.samples": "Sample",
    "lifedata.schemes": "Scheme",
    "lifedata.turnbull": "turnbull",
    "reading": "ReadingWarning read_sample",
    "studies": "Study",
    "studies.jackknife": "fit_jackknife",
    "studies.simulation": "draw_samples simulate",
}
_HOMES = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}

__all__ = [
    "Analysis",
    "BoundaryWarning",
    "CoverageWarning",
    "Distribution",
    "Family",
    "Fit",
    "GoodnessOfFit",
    "Posterior",
    "PosteriorWarning",
    "ReadingWarning",
    "Sample",
    "Scheme",
    "SmallCountWarning",
    "Study",
    "SupportWarning",
    "analyse",
    "asymptotic_covariance",
    "compare",
    "dataset",
    "distribution",
    "draw_samples",
    "exponential",
    "fit",
    "fit_jackknife",
    "fit_many",
    "generalized_exponential",
    "goodness_of_fit",
    "goodness_of_fit_many",
    "kaplan_meier",
    "posterior",
    "posterior_many",
    "read_sample",
    "simulate",
    "turnbull",
    "weibull",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            globals()[name] = getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
            return globals()[name]
        if not name.isidentifier() or name.startswith("_") or not _find_spec(f"{__name__}.{name}"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name not in __all__:  # a path such as ll.studies.jackknife needs its last part loaded
            for module in _NAMES_BY_MODULE:
                _import_module(f"{__name__}.{module}")
        return _import_module(f"{__name__}.{name}")


_compat.install()
