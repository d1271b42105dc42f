"""Lets `pytest --nbval book` execute the pages, and compare them with the record."""

from lifelaws.publishing.nbval_plugin import pytest_collect_file  # noqa: F401
