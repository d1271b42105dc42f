"""The kinds of figure that the thesis's chapters share."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ... import Distribution, Fit
from ..._base import Array
from ...plots.style import BLACK, GREY, method_style
from ..comparisons import SYMBOLS

_CURVES = {"pdf": "density f(x)", "cdf": "cdf F(x)", "hazard": "hazard h(x)"}
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))


def describe(params: Mapping[str, float]) -> str:
    return ", ".join(f"{SYMBOLS[name]} = {value:g}" for name, value in params.items())


def plot_laws(laws: Sequence[Distribution], x: Array, **tops: float) -> None:
    """A panel for each of `pdf`, `cdf` and `hazard` that is given a height."""
    figure, (axes,) = plt.subplots(1, len(tops), squeeze=False)
    for ax, (curve, top) in zip(axes, tops.items(), strict=True):
        for law, dashes in zip(laws, cycle(_DASHES)):
            ax.plot(x, getattr(law, curve)(x), ls=dashes, label=describe(law.params))
        ax.set(xlabel="x", ylabel=_CURVES[curve], xlim=(0, x[-1]), ylim=(0, top))
    figure.legend(handles=axes[0].lines, loc="outside upper center", ncols=3)


def plot_fits(fits: Sequence[Fit], label: str, bins: int = 10) -> None:
    """Fitted densities over a histogram, and cdfs over the empirical one. The first is boldest."""
    data = fits[0].sample.values
    lower, upper = fits[0].family.support
    reach = 0.3 * np.ptp(data)
    x = np.linspace(max(lower, data.min() - reach), min(upper, data.max() + reach / 2), 500)[1:-1]
    figure, (left, right) = plt.subplots(1, 2, figsize=(7.5, 4))
    heights, *_ = left.hist(data, bins, density=True, color="#d9d9d9", edgecolor="white")
    right.ecdf(data, color=GREY, lw=1.2)
    for fit, dashes in zip(fits, cycle(_DASHES)):
        style = {"ls": dashes, "lw": 2.4 if fit is fits[0] else 1.4}
        (line,) = left.plot(x, fit.distribution.pdf(x), label=fit.family.title, **style)
        right.plot(x, fit.distribution.cdf(x), color=line.get_color(), **style)
    left.set(xlabel=label, ylabel="density", ylim=(0, 1.5 * np.max(heights)))
    right.set(xlabel=label, ylabel="cdf")
    figure.legend(handles=left.lines, loc="outside upper center", ncols=min(4, len(fits)))


def plot_diagnostics(fit: Fit, label: str) -> None:
    """The density, the cdf, and the library's Q-Q and P-P plots, as the thesis arranges them."""
    data, law = fit.sample.values, fit.distribution
    _, ((density, cdf), (qq, pp)) = plt.subplots(2, 2, figsize=(7.5, 6))
    x = np.linspace(law.ppf(0.001), law.ppf(0.999), 300)
    density.hist(data, 8, density=True, color="#d9d9d9", edgecolor="white")
    density.plot(x, law.pdf(x))
    density.set(xlabel=label, ylabel="density", title="Density")
    cdf.ecdf(data, color=BLACK, lw=1.2)
    cdf.plot(x, law.cdf(x))
    cdf.set(xlabel=label, ylabel="cdf", title="Distribution function")
    fit.plot("qq", qq)
    fit.plot("pp", pp)


def plot_efficiency(summary: pd.DataFrame, measure: str = "mse", name: str = "MSE") -> None:
    """Each method's `measure` over the MLE's, against n."""
    keys = [*_truths(summary), "parameter", "n"]
    mle = summary.loc[summary.method == "mle", [*keys, measure]]
    both = summary.merge(mle, on=keys, suffixes=("", "_mle"))
    plot_ratios(both.assign(ratio=both[measure] / both[f"{measure}_mle"]), f"{name} over the MLE's")


def plot_ratios(cells: pd.DataFrame, label: str) -> None:
    """A column `ratio` against n: a line a method, and a panel for each setting and parameter."""
    truths = _truths(cells)
    settings, names = list(cells.groupby(truths, sort=False)), cells.parameter.unique()
    shape = (len(names), len(settings)) if len(settings) > 1 else (1, len(names))
    size = (max(7.5, 2.6 * shape[1]), 1.1 + 2.4 * shape[0])
    figure, grid = plt.subplots(*shape, figsize=size, squeeze=False, sharex=True)
    panels = [(name, *setting) for name in names for setting in settings]
    for ax, (name, truth, own) in zip(grid.flat, panels, strict=True):
        for method, line in own[own.parameter == name].groupby("method", sort=False):
            line = line.sort_values("n")
            ax.plot(line.n.astype(int), line.ratio, lw=1.2, **method_style(str(method)))
        if not np.isfinite(own.ratio[own.parameter == name]).any():
            ax.text(0.5, 0.7, "no finite error to compare", ha="center", transform=ax.transAxes)
        ax.axhline(1, color=BLACK, lw=0.8, zorder=1)
        ax.set_yscale("log", base=2)
        wide = np.ptp(np.log2(ax.get_ylim())) > 2.5
        if not wide:
            ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        ax.yaxis.set_major_formatter(_ratio_label)
        size_axis(ax, sorted(cells.n.unique()))
        ax.set_title(
            f"Estimates of {SYMBOLS[name]}\n{describe(dict(zip(truths, truth, strict=True)))}"
        )
    for ax in grid[:, 0]:
        ax.set_ylabel(label)
    for ax in grid[-1]:
        ax.set_xlabel("sample size n")
    handles, _ = grid[0, 0].get_legend_handles_labels()
    figure.legend(handles=handles, loc="outside upper center", ncols=8, columnspacing=1)


def size_axis(ax: Axes, sizes: Sequence[int]) -> None:
    """A logarithmic x axis, marked at the sample sizes."""
    ax.set_xscale("log")
    ax.set_xticks(sizes, [str(n) for n in sizes])
    ax.set_xticks([], minor=True)


def _ratio_label(ratio: float, _: int) -> str:
    return f"1/{1 / ratio:.0f}" if 0 < ratio < 0.2 else f"{ratio:g}"


def _truths(cells: pd.DataFrame) -> list[str]:
    return [name for name in SYMBOLS if name in cells]
