"""An analysis as plain values, in the format that docs/analysis.md describes.

People store these records. A key may be added; to remove one, or to change its meaning, needs a
new FORMAT_VERSION.
"""

from collections.abc import Mapping
from importlib.metadata import version
from math import isinf
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..lifedata.rows import distinct_rows
from ..lifedata.samples import Sample
from .summary import file_warnings, reading_of, unit_counts

if TYPE_CHECKING:
    from .result import Analysis


FORMAT_VERSION = 1
MOST_ROWS = 10_000  # of the data, in a record


def as_record(name: str, sample: Sample, fields: dict[str, Any]) -> dict[str, Any]:
    """The fields as plain values, after the name of their format and the data in brief."""
    reading = reading_of(sample)
    heading = {
        "format": name,
        "format_version": FORMAT_VERSION,
        "lifelaws_version": version("lifelaws"),
        "warnings": file_warnings(sample),
        "reading": None if reading is None else reading.as_dict(),
        "n": sample.n,
        "failures": sample.failure_count,
        "censored": sample.n - sample.failure_count,
        "observed": unit_counts(sample),
        "unit": sample.unit,
    }
    return _plain(heading | fields)


def record(analysis: "Analysis") -> dict[str, Any]:
    fit, test, rows = analysis.fit, analysis.test, distinct_rows(analysis.fit.rows)
    of_test = ("test", "statistic", "df", "pvalue", "replications", "failed", "notes")
    data = None
    if len(rows.counts) <= MOST_ROWS:
        data = {name: column.tolist() for name, column in rows._asdict().items()}
    fields = {
        "family": fit.family.name,
        "method": fit.method,
        "status": fit.status,
        "limit": fit.limit,
        "params": fit.params,
        "fixed": list(fit.fixed),
        **{name: getattr(fit, name) for name in ("loglik", "aic", "aicc", "bic")},
        "level": analysis.level,
        "side": analysis.side,
        "interval": analysis.interval,
        "replications": analysis.replications,
        "seed": analysis.seed,
        "parameters": analysis.parameters.to_dict("index"),
        "life": analysis.life.to_dict("index"),
        "standard_errors": analysis.standard_errors.to_dict(),
        "percentiles": _rows(analysis.percentiles),
        "reliability": _rows(analysis.reliability),
        "test": None if test is None else {name: getattr(test, name) for name in of_test},
        "comparison": _rows(analysis.comparison),
        "leaders": _rows(analysis.leaders),
        "cautions": analysis.cautions,
        "data": data,
    }
    return as_record("lifelaws-analysis", fit.rows, fields)


def _rows(frame: pd.DataFrame | None) -> list[dict[str, object]]:
    return [] if frame is None else list(frame.reset_index().to_dict("records"))


def _plain(value: object) -> Any:
    """JSON has no NaN and no infinity: the first becomes null, and the second a word."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return None if pd.isna(value) else value
