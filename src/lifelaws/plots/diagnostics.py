"""A fit drawn against its data. Every panel allows for censoring, late entry and counts."""

from typing import TYPE_CHECKING, Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtr, ndtri

from .._base import Array
from ..inference.intervals import REPLICATIONS, confidence_limits
from ..inference.intervals.quantities import quantile
from ..lifedata.condensing import spread_ranks
from ..lifedata.observed import CURVE, Observed, observed
from .paper import rule_paper
from .positions import failure_points
from .style import BLUE, VERMILION, literal

if TYPE_CHECKING:
    from ..inference.results import Fit

MOST_POINTS = 600  # in one panel; a larger sample is thinned, least in its tails
BAND_POINTS = 9
HAZARD_STEPS = 8
OVERVIEW = ("probability", "qq", "pp", "survival")


def plot_fit(
    fit: "Fit", kind: str | None = None, ax: Axes | None = None, level: float | None = None
) -> Figure:
    """Four panels in a new figure, or one panel, on `ax` if that is given."""
    if kind is None and ax is not None:
        raise ValueError(f"one axes holds one panel, so name its kind: {', '.join(PANELS)}")
    if kind is not None and (not isinstance(kind, str) or kind not in PANELS):
        raise ValueError(f"unknown kind of plot {kind!r}; choose from {', '.join(PANELS)}")
    if level is not None and kind not in (None, "probability"):
        raise ValueError(f"level sets the band of the probability plot; {kind!r} has none to set")
    if kind is None:
        grid = plt.subplots(2, 2, figsize=(7.5, 6.4), layout="constrained")[1]
        for name, panel in zip(OVERVIEW, grid.flat, strict=True):
            PANELS[name](fit, panel)
        first: Axes = grid[0, 0]
    else:
        first = plt.subplots(layout="constrained")[1] if ax is None else ax
        PANELS[kind](fit, first)
    if level is not None:
        draw_band(fit, first, level)
    return first.figure.figure


def draw_band(
    fit: "Fit",
    ax: Axes,
    level: float,
    method: str | None = None,
    replications: int = REPLICATIONS,
    seed: int = 0,
) -> None:
    """On a probability plot, shade the confidence limits of the time at each share failed."""
    view, scale = ax.get_xlim(), ax.yaxis.get_transform()
    bottom, top = scale.transform(np.array(ax.get_ylim()))
    heights = np.linspace(bottom, top, BAND_POINTS)
    shares = scale.inverted().transform(heights)
    wanted = [quantile(fit.family, share) for share in shares]
    limits = confidence_limits(fit, wanted, level, method, replications, seed).to_numpy()
    # A limit that is infinite, or was not found, lies far outside the view.
    across = ax.xaxis.get_transform()
    ends = across.transform(np.array(view))
    far = across.inverted().transform(ends + np.diff(ends) * [-3, 3])
    lower, upper = np.clip(np.where(np.isnan(limits), far, limits), *far).T
    label = f"{100 * level:g}% limits"
    ax.fill_betweenx(shares, lower, upper, color=VERMILION, alpha=0.15, lw=0, label=label)
    ax.set_xlim(view)
    ax.legend(loc="lower right", fontsize="small")


def _probability(fit: "Fit", ax: Axes) -> None:
    """On Weibull paper, or on normal paper where a value is not positive."""
    times, shares = _points(fit)
    if fit.rows.values.min() > 0:
        paper = "Weibull"
        rule_paper(ax, times, shares)
        grid = np.geomspace(*ax.get_xlim(), 200)
    else:
        paper, ticks = "Normal", np.array([0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999])
        ax.set_yscale("function", functions=(lambda p: ndtri(np.clip(p, 1e-15, 1 - 1e-15)), ndtr))
        ax.set_yticks(ticks, [f"{100 * p:g}" for p in ticks])
        low, high = ndtri([min(shares[0], 0.1), max(shares[-1], 0.9)])
        ax.set_ylim(ndtr(low - 0.3), ndtr(high + 0.3))
        grid = np.linspace(times[0], times[-1], 200)
    _dots(ax, times, shares)
    _curve(ax, fit, grid, fit.distribution.cdf(grid))
    _label(ax, f"{paper} probability paper", _value(fit), "Per cent failed")
    ax.legend(loc="lower right", fontsize="small")


def _qq(fit: "Fit", ax: Axes) -> None:
    times, shares = _points(fit)
    fitted = fit.distribution.ppf(shares)
    ends = [min(times[0], fitted[0]), max(times[-1], fitted[-1])]
    if ends[0] > 0 and ends[1] > 20 * np.median(times):  # or a long tail hides the rest
        ax.set(xscale="log", yscale="log")
    _dots(ax, fitted, times)
    ax.plot(ends, ends, color=VERMILION)
    _label(ax, "Q-Q plot", "Fitted quantile", "Observed quantile")


def _pp(fit: "Fit", ax: Axes) -> None:
    times, shares = _points(fit)
    fitted = fit.distribution.cdf(times)
    ends = [0, min(1, 1.1 * max(shares[-1], fitted[-1]))]
    _dots(ax, fitted, shares)
    ax.plot(ends, ends, color=VERMILION)
    _label(ax, "P-P plot", "Fitted share failed", "Observed share failed")


def _survival(fit: "Fit", ax: Axes) -> None:
    sample, curve = fit.rows, observed(fit.rows, fit.distribution)
    first, last = min(0.0, sample.values.min()), sample.values.max()
    times = _draw_observed(ax, curve, max(first, curve.start))
    stops = np.unique(sample.values[sample.censored | (sample.removed > 0)])
    if 0 < len(stops) <= MOST_POINTS // 3:
        ax.plot(stops, curve.at(stops), "|", color=BLUE, markersize=8, label="Censored")
    grid = np.union1d(np.linspace(first, last, 200), times)
    _curve(ax, fit, grid, fit.distribution.sf(grid))
    _label(ax, "Survival", _value(fit), "Share surviving")
    ax.legend(loc="best", fontsize="small")


def _draw_observed(ax: Axes, curve: Observed, first: float) -> Array:
    """Draw the curve and its band, and return its times. A fall within an interval is a slope."""
    falls = curve.falls.iloc[spread_ranks(len(curve.falls), MOST_POINTS)]
    times = np.concatenate([[first], falls.index, [curve.end]])
    values = np.vstack([[curve.reached, np.nan, np.nan], falls[CURVE], falls[CURVE].iloc[-1:]])
    line: dict[str, Any] = {"color": BLUE, "linewidth": 1.3, "label": curve.name}
    band: dict[str, Any] = {"color": BLUE, "alpha": 0.15, "lw": 0, "label": "Pointwise 95% limits"}
    if curve.start == first:
        line["label"] = f"{curve.name}, from the fit at {first:g}"
    if (falls["since"] == falls.index).all():
        ax.step(times, values[:, 0], where="post", **line)
        ax.fill_between(times, values[:, 1], values[:, 2], step="post", **band)
        return times
    begins = np.append(np.maximum(falls["since"], first), curve.end)
    corners, values = np.column_stack([times[:-1], begins]).ravel(), np.repeat(values[:-1], 2, 0)
    ax.plot(corners, values[:, 0], **line)
    ax.fill_between(corners, values[:, 1], values[:, 2], **band)
    return times


def _hazard(fit: "Fit", ax: Axes) -> None:
    """The fitted hazard, over the data's own average in a few stretches of age."""
    sample, curve = fit.rows, observed(fit.rows)
    falls = curve.falls[curve.falls["survival"] > 0]
    first = max(curve.start, 0.0 if sample.values.min() > 0 else sample.values.min())
    count = int(np.clip(sample.failure_count // 5, 1, HAZARD_STEPS))
    top = 0.0
    if len(falls):
        cuts = np.ceil(len(falls) * np.arange(1, count + 1) / count).astype(int) - 1
        edges = np.union1d(first, falls.index[cuts])
        if len(falls) == len(curve.falls):  # the time that passed with no failure counts too
            edges[-1] = curve.end
        survival = curve.at(edges)
        rates = -np.diff(np.log(survival)) / np.diff(edges)
        ax.stairs(rates, edges, baseline=None, color=BLUE, linewidth=1.3, label="Observed average")
        top = rates[np.isfinite(rates)].max(initial=0)
    grid = np.linspace(first, sample.values.max(), 301)[1:]
    fitted = fit.distribution.hazard(grid)
    _curve(ax, fit, grid, fitted)
    body = fitted[5:-5]  # the hazard may be infinite at either end
    ax.set_ylim(0, 1.15 * body[np.isfinite(body)].max(initial=top) or None)
    per = f" (1/{literal(sample.unit[:20])})" if sample.unit else ""
    _label(ax, "Hazard", _value(fit), f"Failure rate{per}")
    ax.legend(loc="best", fontsize="small")


PANELS = {
    "probability": _probability,
    "qq": _qq,
    "pp": _pp,
    "survival": _survival,
    "hazard": _hazard,
}


def _points(fit: "Fit") -> tuple[Array, Array]:
    """Failure times, and the share failed at each by median ranks adjusted for censoring."""
    # Exact median ranks are slow in a large sample, where Blom's lie beside them.
    position = "median" if fit.n <= 10_000 else "blom"
    times, shares = failure_points(fit.rows, position, fit.distribution)
    shown = spread_ranks(len(times), MOST_POINTS)
    return times[shown], shares[shown]


def _dots(ax: Axes, x: Array, y: Array) -> None:
    size = 4 if len(x) <= 100 else 2.5
    ax.plot(x, y, "o", color=BLUE, markersize=size, label="Failures", zorder=3)


def _curve(ax: Axes, fit: "Fit", x: Array, y: Array) -> None:
    name = f"{fit.limit} limit" if fit.limit else f"Fitted {fit.family.title}"
    ax.plot(x, y, color=VERMILION, label=literal(name))


def _value(fit: "Fit") -> str:
    return f"Value ({fit.rows.unit[:40]})" if fit.rows.unit else "Value"


def _label(ax: Axes, title: str, x: str, y: str) -> None:
    ax.set(title=title, xlabel=literal(x), ylabel=y)
