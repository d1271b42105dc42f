"""Tests of fit that allow for estimated parameters, and the comparison of laws."""

from .._base.alerts import SmallCountWarning
from .comparison import candidates, fit_each
from .many import goodness_of_fit_many
from .outcome import GoodnessOfFit
from .single import goodness_of_fit

__all__ = [
    "GoodnessOfFit",
    "SmallCountWarning",
    "candidates",
    "fit_each",
    "goodness_of_fit",
    "goodness_of_fit_many",
]
