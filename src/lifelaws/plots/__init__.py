"""Plots. Importing this package loads Matplotlib."""

from .paper import weibull_paper

__all__ = ["weibull_paper"]
