"""Weibull probability paper, on which every Weibull law is a straight line."""

from collections.abc import Iterable

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import Locator, LogLocator, NullFormatter

from .._base import Array, ArrayLike
from ..estimators.weibull_lines import paper_height
from ..families.distributions import Distribution, checked_law
from ..lifedata.observed import observed
from ..lifedata.samples import SampleLike, as_sample
from .positions import failure_points
from .style import BLUE, GREY, VERMILION, literal

AT_SCALE = -np.expm1(-1.0)  # the share failed at the scale, whatever the shape
_DECADES = 10.0 ** np.arange(-1, -10, -1)
# In order of preference, for when there is no room for all.
_LABELLED = [AT_SCALE, 0.9, *_DECADES, 0.99, 0.3, *_DECADES / 2, *_DECADES / 5, 0.999]
_LABELLED += [0.2, 0.5, 0.8, 0.4, 0.9999]
_RULED = np.append(np.outer(_DECADES, np.arange(1, 10)), [0.95, 0.99, 0.999])


def _height(p: ArrayLike) -> Array:
    return paper_height(np.clip(np.asarray(p), 1e-300, 1 - 1e-15))


def _probability(height: Array) -> Array:
    return -np.expm1(-np.exp(np.minimum(height, 10)))


class _Percentages(Locator):
    """Round percentages within view, no two closer than a fraction `gap` of the axis."""

    def __init__(self, candidates: Iterable[float], gap: float) -> None:
        self._candidates, self._gap = candidates, gap

    def __call__(self) -> list[float]:
        assert self.axis is not None
        low, high = sorted(self.axis.get_view_interval())
        room = self._gap * (_height(high) - _height(low))
        ticks: list[float] = []
        for p in self._candidates:
            if low <= p <= high and all(abs(_height(p) - _height(q)) > room for q in ticks):
                ticks.append(p)
        return sorted(ticks)


def rule_paper(ax: Axes, times: Array, shares: Array) -> None:
    """Set the two scales, wide enough for these times and shares failed."""
    shares = np.append(shares, [0.1, 0.9])
    ax.set_xscale("log")
    ax.set_yscale("function", functions=(_height, _probability))
    margin = (times.max() / times.min()) ** 0.05 if times.max() > times.min() else 2.0
    ax.set_xlim(times.min() / margin, times.max() * margin)
    ax.set_ylim(*_probability(_height([shares.min(), shares.max()]) + np.array([-0.3, 0.3])))
    decades = np.log10(times.max()) - np.log10(times.min())
    if decades < 0.7:
        ax.xaxis.set_major_locator(plt.MaxNLocator(6))
    elif decades < 3:
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.xaxis.set_major_formatter(lambda time, _: f"{time:g}")
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.yaxis.set_major_locator(_Percentages(_LABELLED, 0.05))
    ax.yaxis.set_minor_locator(_Percentages(_RULED, 0.008))
    ax.yaxis.set_major_formatter(lambda p, _: "63.2" if p == AT_SCALE else f"{100 * p:g}")
    ax.grid(True, which="major", color="#d0d0d0", linewidth=0.8)
    ax.grid(True, which="minor", color="#ececec", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.axhline(AT_SCALE, color=GREY, linestyle=":", linewidth=1.2)


def weibull_paper(
    data: SampleLike | None = None,
    law: Distribution | None = None,
    ax: Axes | None = None,
    position: str = "median",
) -> Axes:
    """Rule Weibull paper, and draw on it a sample's failures, a law, or both.

    Parameters
    ----------
    data : array_like or Sample, optional
        The lifetimes. Their ranks are adjusted for censoring. With intervals or late entry there
        are no ranks, and the points come from Turnbull's or Kaplan-Meier's curve. If no unit was
        watched from new, `law` supplies the share that failed earlier; with no law, the shares
        are of the units that reach the earliest entry age.
    law : Distribution, optional
        A law of any family. A Weibull law is a straight line.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, in a new figure.
    position : {"median", "mean", "blom", "hazen"}
        The plotting position, which turns a rank into a share failed.

    Returns
    -------
    matplotlib.axes.Axes
        The paper. It holds plain times and probabilities, so ``ax.plot(x, other.cdf(x))`` adds
        another law.

    Raises
    ------
    ValueError
        If there is no failure, or a time is not above 0.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from lifelaws.plots import weibull_paper
    >>> weibull_paper([152, 210, 274, 391], ax=Figure().subplots()).get_ylabel()
    'Per cent failed'
    """
    law = None if law is None else checked_law(law)
    times, shares, unit = np.array([1.0, 1000.0]), np.array([0.002, 0.995]), ""
    if data is not None:
        sample = as_sample(data)
        if sample.censored.all():
            raise ValueError("every value is censored, so there is no failure to plot")
        times, shares = failure_points(sample, position, law)
        unit = f" ({sample.unit})" if sample.unit else ""
    elif law is not None:
        times = law.ppf(shares)
    if times.min() <= 0:
        raise ValueError(f"Weibull paper needs times above 0, and the least is {times.min():g}")

    ax = plt.subplots()[1] if ax is None else ax
    rule_paper(ax, times, shares)
    ax.set(xlabel=literal(f"Value at failure{unit}"), ylabel="Per cent failed")
    late = data is not None and law is None and sample.entry.any()
    if late and (start := observed(sample).start) > 0:
        ax.set_ylabel(f"Per cent failed, of those that reach {start:g}")
    if data is not None:
        size = 5 if len(times) <= 100 else 2.5
        ax.plot(times, shares, "o", color=BLUE, markersize=size, label="Failures", zorder=3)
    if law is not None:
        grid = np.geomspace(*ax.get_xlim(), 200)
        ax.plot(grid, law.cdf(grid), color=VERMILION, label=literal(law.family.title))
    return ax
