"""Bayesian inference for one or two parameters of any family."""

from .inference import posterior, posterior_many
from .results import Posterior, PosteriorWarning

__all__ = ["Posterior", "PosteriorWarning", "posterior", "posterior_many"]
