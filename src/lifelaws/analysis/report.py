"""An analysis as one HTML page, which runs no script and fetches nothing."""

import base64
import io
import warnings
from contextlib import suppress
from html import escape
from importlib.metadata import version
from importlib.resources import files
from pathlib import PurePath
from string import Template
from typing import TYPE_CHECKING

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._base.display import Section, number, printable
from ..lifedata.observed import observed
from ..lifedata.samples import Sample
from ..plots.diagnostics import draw_band
from ..plots.style import STYLE, literal
from .summary import column_of, file_warnings, reading_of, unit_of
from .wording import sections

if TYPE_CHECKING:
    from .result import Analysis

CAPTIONS = {
    "probability": "Probability plot. The failures should follow the fitted line; this view "
    "stretches the early ones.",
    "survival": "Survival against {curve}'s estimate. That estimate assumes no law, and the fitted "
    "curve should stay mostly within its band.",
    "hazard": "Hazard, the failure rate of units that still work. A rise suggests wear, and a fall "
    "early faults. The steps are the data's own averages.",
    "qq": "Q-Q plot. Points should follow the diagonal; this view shows the long lives best.",
    "pp": "P-P plot. Points should follow the diagonal; this view shows the middle best.",
}
BAND = " At each per cent failed, the band gives the {} confidence limits for the time."
LATE = (
    " With late entry, one early failure among few watched units shifts all the later points. It "
    "does not shift the hazard plot."
)


def report(analysis: "Analysis") -> str:
    main, *others = (_figure(analysis, kind) for kind in CAPTIONS)
    grid = f'<div class="plots">{"".join(others)}</div>'
    plots = f"<section><h2>More views of the fit</h2>{grid}</section>"
    parts = list(sections(analysis))
    return page(analysis.fit.rows, parts, main, plots, f", with seed {analysis.seed}")


def page(
    sample: Sample, parts: list[Section], main_plot: str = "", plots: str = "", made: str = ""
) -> str:
    """The page, in ASCII alone so that it survives being saved in any encoding."""
    subject = PurePath(reading.file).name if (reading := reading_of(sample)) else sample.name
    texts = [part.html("h2") for part in parts]
    alert = '<div class="warning" role="alert">{}</div>'
    doubts = alert.format(texts.pop(0)) if file_warnings(sample) else ""
    first_table = next(at for at, text in enumerate(texts) if "<table" in text)
    texts.insert(first_table, main_plot)
    template = (files("lifelaws.analysis") / "report.html").read_text(encoding="utf-8")
    filled = Template(template).substitute(
        title=escape(printable(f"Lifetime analysis of {subject or 'a sample'}")),
        warnings=doubts,
        summary=texts[0],
        sections="\n".join([*texts[1:], plots]),
        made=version("lifelaws") + made,
    )
    return filled.encode("ascii", "xmlcharrefreplace").decode()


def _figure(analysis: "Analysis", kind: str) -> str:
    fit, image, main = analysis.fit, io.BytesIO(), kind == "probability"
    caption = CAPTIONS[kind].format(curve=observed(fit.rows).name)
    with mpl.rc_context({**STYLE, "svg.hashsalt": "lifelaws"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a unit in a script the font lacks
        figure = Figure(figsize=(5.8, 4.2) if main else (4.6, 3.6))
        ax = figure.subplots()
        fit.plot(kind, ax)
        if main and analysis.interval is not None:
            with suppress(ValueError):  # too few resamples for both ends at this level
                resamples = analysis.replications or 0
                draw_band(fit, ax, analysis.level, analysis.interval, resamples, analysis.seed)
                caption += BAND.format(f"two-sided {number(100 * analysis.level)}%")
        caption += LATE * bool(main and fit.rows.entry.any())
        _name_axes(ax, kind, fit.rows)
        figure.savefig(image, format="svg", metadata={"Date": None})
    source = f"data:image/svg+xml;base64,{base64.b64encode(image.getvalue()).decode()}"
    return (
        f'<figure class="{kind}"><img src="{source}" alt="{caption.partition(".")[0]}">'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def _name_axes(ax: Axes, kind: str, sample: Sample) -> None:
    """With no unit to show, the header of the file's column usually holds it."""
    column = column_of(sample)
    header = "" if column.isdecimal() else column[:40]
    named = unit_of(sample)[:40] or (f"column {header!r}" if header else "")
    unit = literal(f" ({named})") if named else ""
    if kind == "qq":
        ax.set(xlabel=f"Fitted quantile{unit}", ylabel=f"Observed quantile{unit}")
    elif kind != "pp":
        ax.set_xlabel(f"Life{unit}")
    if kind == "hazard" and unit_of(sample):
        ax.set_ylabel(literal(f"Failure rate (1/{unit_of(sample)[:20]})"))
