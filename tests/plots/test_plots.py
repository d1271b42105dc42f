"""The points and curves of each panel, against SciPy."""

import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.figure import Figure
from scipy import stats

import lifelaws as ll

pytestmark = pytest.mark.filterwarnings("error")

B = np.array([0.31, 0.58, 0.77, 1.02, 1.24, 1.61, 2.05, 2.9])
FLAGS = np.array([0, 0, 1, 0, 0, 1, 0, 1], dtype=bool)


def drawn(fit, kind, label):
    ax = Figure().subplots()
    assert fit.plot(kind, ax) is ax.figure
    return next(line for line in ax.lines if line.get_label() == label).get_xydata().T


def test_points_stand_at_median_ranks():
    fit = ll.fit(B[::-1], "weibull")
    law = stats.weibull_min(fit.params["shape"], scale=fit.params["scale"])
    ranks = stats.beta.median(np.arange(1, 9), np.arange(8, 0, -1))
    expected = {"probability": (B, ranks), "qq": (law.ppf(ranks), B), "pp": (law.cdf(B), ranks)}
    for kind, points in expected.items():
        np.testing.assert_allclose(drawn(fit, kind, "Failures"), points)


def test_censored_units_shape_the_curve_and_are_not_plotted_as_failures():
    fit = ll.fit(B, "weibull", censored=FLAGS)
    curve = stats.ecdf(stats.CensoredData.right_censored(B, FLAGS)).sf
    np.testing.assert_allclose(drawn(fit, "probability", "Failures")[0], B[~FLAGS])
    for label in ("Kaplan-Meier", "Censored"):
        times, survival = drawn(fit, "survival", label)
        np.testing.assert_allclose(survival, curve.evaluate(times))
        assert times[-1] == B[-1]


def test_a_large_sample_is_thinned_and_keeps_its_extremes():
    x = np.sort(np.random.default_rng(0).weibull(2, 50_000))
    times, shares = drawn(ll.fit(x, "weibull"), "probability", "Failures")
    assert len(times) <= 600 and set(x[[0, 1, 2, -3, -2, -1]]) <= set(times)
    np.testing.assert_allclose(shares, (np.searchsorted(x, times) + 0.5) / len(x), atol=1e-5)


@pytest.mark.parametrize(
    ("data", "family"), [(B - 1, "normal"), (ll.Sample.doubly_censored(B, 2, 3), "gamma")]
)
def test_the_whole_figure_has_four_labelled_panels(data, family):
    figure = ll.fit(data, family).plot()
    figure.canvas.draw()
    plt.close(figure)
    assert [bool(ax.get_xlabel() and ax.get_ylabel()) for ax in figure.axes] == [True] * 4


def test_bad_requests_name_the_kinds():
    for how in ({"kind": "histogram"}, {"ax": Figure().subplots()}):
        with pytest.raises(ValueError, match="probability, qq, pp, survival"):
            ll.fit(B, "weibull").plot(**how)


def test_the_band_holds_the_limits_of_the_quantiles():
    fit, ax = ll.fit(np.append(B, B + 0.1), "weibull"), Figure().subplots()
    fit.plot("probability", ax, level=0.8)
    times, shares = ax.collections[0].get_paths()[0].vertices.T
    limits = fit.quantile(np.unique(shares), 0.8)
    assert len(limits) > 5
    for share, row in limits.iterrows():
        np.testing.assert_allclose(np.unique(times[shares == share]), row.iloc[1:], rtol=1e-4)
    with pytest.raises(ValueError, match="band of the probability plot"):
        fit.plot("qq", level=0.8)


def test_inspections_give_their_shares_and_their_average_hazards():
    sample = ll.Sample.interval([0, 1, 2, 4], [1, 2, 4, np.inf], [100, 200, 300, 400])
    fit, ax = ll.fit(sample, "weibull"), Figure().subplots()
    np.testing.assert_allclose(drawn(fit, "probability", "Failures"), [[1, 2, 4], [0.1, 0.3, 0.6]])
    times, survival = drawn(fit, "survival", "Turnbull")
    np.testing.assert_allclose(np.interp([0, 1, 2, 4], times, survival), [1, 0.9, 0.7, 0.4])
    fit.plot("hazard", ax)
    rates = np.log([10 / 9, 9 / 7, 7 / 4]) / [1, 1, 2]
    np.testing.assert_allclose(ax.patches[0].get_data().values, rates)
    law = stats.weibull_min(fit.params["shape"], scale=fit.params["scale"])
    times, hazard = drawn(fit, "hazard", "Fitted Weibull")
    np.testing.assert_allclose(hazard, law.pdf(times) / law.sf(times))


def test_late_entry_puts_the_points_on_the_true_law():
    rng, law = np.random.default_rng(0), stats.weibull_min(2)
    entry = rng.choice([0.5, 1.0], 5000)
    fit = ll.fit(ll.Sample(law.isf(law.sf(entry) * rng.random(5000)), entry=entry), "weibull")
    times, shares = drawn(fit, "probability", "Failures")
    np.testing.assert_allclose(shares, law.cdf(times), atol=0.03)


def test_many_counted_units_stand_at_the_middle_of_their_ranks():
    counts = np.array([3, 5, 4000, 7, 1, 6000, 9, 2000])
    rows, units = ll.Sample(B, FLAGS, counts=counts), ll.Sample(*np.repeat([B, FLAGS], counts, 1))
    (times, shares), (all_times, all_shares) = (
        drawn(ll.fit(sample, "weibull"), "probability", "Failures") for sample in (rows, units)
    )
    np.testing.assert_allclose(shares, [np.median(all_shares[all_times == t]) for t in times])
