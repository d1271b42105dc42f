"""Many fits: simulation studies and the jackknife."""

from .results import Outcome, Study, mean_with_error, summarise

__all__ = ["Outcome", "Study", "mean_with_error", "summarise"]
