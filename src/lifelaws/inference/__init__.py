"""One fit, and what follows from it: intervals, resamples and exact pivots."""

from .intervals.coverage import coverage

__all__ = ["coverage"]
