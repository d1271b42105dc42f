"""What is observed: samples, censoring schemes, data sets and the Kaplan-Meier estimate."""

from .datasets import CATALOGUE, FIELD_CATALOGUE

__all__ = ["CATALOGUE", "FIELD_CATALOGUE"]
