"""The one kind of figure that the memoir's simulation chapter uses: a measure against alpha."""

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ...plots.style import GREY, method_label, method_style
from .. import printed
from ..comparisons import SYMBOLS

_LABELS = {"mean": "mean", "mse": "MSE", "bias": "bias"}
_TARGETS = {"mean": 1, "bias": 0}
_LARGEST = 1e30  # an average beyond this is one wild sample, and would overflow an axis


def plot_measures(summary: pd.DataFrame, *measures: str, known: str | None = None) -> None:
    """A row of panels for each measure and parameter of a relative summary, a column for each n.

    Bars reach two Monte Carlo standard errors. With `known`, which names one of the memoir's
    three studies, its printed values are added as hollow markers. A single alpha gives no curve,
    so the methods then stand side by side.
    """
    sizes, alphas, methods = summary.n.unique(), summary.alpha.unique(), summary.method.unique()
    panels = [(measure, name) for measure in measures for name in summary.parameter.unique()]
    size = (max(7.5, 2.3 * len(sizes)), 0.8 + 2.6 * len(panels))
    figure, grid = plt.subplots(len(panels), len(sizes), figsize=size, sharex=True, squeeze=False)
    source = printed("rayleigh")
    source = source[(source.known == known) & source.alpha.isin(summary.alpha) & (source.value > 0)]
    places = {method: place for place, method in enumerate(methods)}
    summary, source = (
        one.assign(x=one.alpha if len(alphas) > 1 else one.method.map(places))
        for one in (summary, source)
    )
    marked = False
    for axes, (measure, parameter) in zip(grid, panels, strict=True):
        axes[0].set_ylabel(f"relative {_LABELS[measure]}, {SYMBOLS[parameter]}")
        for ax, n in zip(axes, sizes, strict=True):
            _plot_ours(ax, summary[(summary.parameter == parameter) & (summary.n == n)], measure)
            own = source[(source.quantity == parameter) & (source.n == n)]
            for method, cells in own[own.statistic == f"relative_{measure}"].groupby("method"):
                ax.plot(cells.x, cells.value, ls="", mfc="none", ms=8, **method_style(method))
                marked = True
    ticks = _spaced(sorted(alphas), share=0.04 * max(2, min(3, len(sizes))))
    for top, bottom, n in zip(grid[0], grid[-1], sizes, strict=True):
        if len(alphas) > 1:
            top.set_title(f"n = {n}")
            bottom.set(xscale="log", xlabel="true shape α")
            bottom.set_xticks(ticks, [f"{alpha:g}" for alpha in ticks], fontsize=8.5)
            bottom.set_xticks([], minor=True)
        else:
            top.set_title(f"n = {n}, α = {alphas[0]:g}")
            bottom.set_xlim(-0.5, len(methods) - 0.5)
            bottom.set_xticks(range(len(methods)), map(method_label, methods), rotation=40)
    handles = [Line2D([], [], **method_style(method)) for method in methods]
    if marked:
        handles.append(Line2D([], [], ls="", marker="o", mfc="none", ms=8, c=GREY, label="printed"))
    figure.legend(handles=handles, loc="outside upper center", ncols=7, columnspacing=1.2)


def _spaced(values: list[float], share: float) -> list[float]:
    """Those of the rising values that lie at least this share of a logarithmic axis apart."""
    kept = values[:1]
    for value in values[1:]:
        if value / kept[-1] >= (values[-1] / values[0]) ** share:
            kept.append(value)
    return kept


def _plot_ours(ax: Axes, cells: pd.DataFrame, measure: str) -> None:
    cells = cells[cells[measure].abs() < _LARGEST].sort_values("alpha")
    for method, own in cells.groupby("method", sort=False):
        bars = 2 * own[f"{measure}_mcse"]
        if measure == "mse":  # keep the lower end on a logarithmic axis
            bars = [own.mse_mcse.mul(2).clip(upper=0.9 * own.mse), bars]
        ax.errorbar(own.x, own[measure], bars, lw=1.3, elinewidth=0.8, **method_style(method))
    if measure in _TARGETS:
        ax.axhline(_TARGETS[measure], color=GREY, lw=0.8, zorder=0)
    elif len(cells):
        ax.set_yscale("log")
        narrow = cells.mse.max() < 100 * cells.mse.min()
        if narrow:
            close = cells.mse.max() < 3 * cells.mse.min()
            ax.yaxis.set_major_locator(MaxNLocator(5) if close else LogLocator(subs=(1, 2, 5)))
        ax.yaxis.set_major_formatter("{x:g}")
        ax.yaxis.set_minor_formatter(NullFormatter())
