"""The sources' printed results, how each is recomputed, and the verdict on it."""

from .agreement import Sampled, Value
from .display import corrections, show, tally
from .identities import breaches, cells, noted
from .sources import printed
from .verdicts import Finding, Slip, decoy_rates, judge, review, tabulate, uncheckable

__all__ = [
    "Finding",
    "Sampled",
    "Slip",
    "Value",
    "breaches",
    "cells",
    "corrections",
    "decoy_rates",
    "judge",
    "noted",
    "printed",
    "review",
    "show",
    "tabulate",
    "tally",
    "uncheckable",
]
