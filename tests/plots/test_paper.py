"""Weibull probability paper, measured as it is drawn."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import lifelaws as ll
from lifelaws.plots.paper import weibull_paper


def drawn(*arguments):
    ax = weibull_paper(*arguments, ax=Figure().subplots())
    ax.figure.draw_without_rendering()
    return ax, {line.get_label(): line.get_xydata() for line in ax.lines}


@pytest.mark.parametrize("shape", [0.3, 2, 40])
def test_a_weibull_law_is_a_straight_line_on_the_page(shape):
    ax, lines = drawn(None, ll.distribution("weibull", shape=shape, scale=1e6))
    across, up = np.diff(ax.transData.transform(lines["Weibull"]), axis=0).T
    np.testing.assert_allclose(up / across, up[0] / across[0], rtol=1e-6)
    assert "63.2" in [label.get_text() for label in ax.get_yticklabels()]


def test_only_failures_are_drawn_and_at_their_median_ranks():
    _, lines = drawn(ll.Sample([5, 1, 5, 2], [1, 0, 0, 0]))
    expected = [[1, 2, 5], stats.beta.median([1, 2, 3], [4, 3, 2])]
    np.testing.assert_allclose(lines["Failures"].T, expected)


@pytest.mark.parametrize("data", [[7], [7, 7], [1e-9, 1e9], np.arange(1, 5000)])
def test_every_failure_is_within_view(data):
    ax, lines = drawn(data)
    position = (ax.transData - ax.transAxes).transform(lines["Failures"])
    assert ((position > 0) & (position < 1)).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[0, 1, 2]], "times above 0"),
        ([ll.Sample([1, 2], [1, 1])], "no failure to plot"),
        ([[1, 2], ll.fit([1, 2], "weibull")], "law must be a distribution"),
    ],
)
def test_refusals_name_the_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        drawn(*arguments)


def test_a_unit_is_text_and_never_a_formula():
    ax = Figure().subplots()
    weibull_paper(ll.Sample([1, 2, 4], unit=r"$\nonsense$"), ax=ax)
    ax.figure.draw_without_rendering()
    assert "nonsense" in ax.get_xlabel()
