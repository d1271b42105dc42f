"""Estimators, one idea a module. Each works on a whole batch of samples at once."""

from .registry import estimators_for

__all__ = ["estimators_for"]
