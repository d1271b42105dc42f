"""Durations, dates and misaligned Series are refused wherever times come in."""

import datetime

import numpy as np
import pandas as pd
import pytest

import lifelaws as ll
from lifelaws.plots import weibull_paper
from lifelaws.studies import summarise

HOURS = np.array([10.0, 20, 30, 40, 55])
DURATIONS = pd.Series(pd.to_timedelta(HOURS, "h"))
DATES = pd.Timestamp("2020-01-01") + DURATIONS
TICKS = HOURS.astype("timedelta64[ns]")  # the one unit that float() accepts
CALENDAR = {
    "ticks": TICKS,
    "hours": HOURS.astype("timedelta64[h]"),
    "series": DURATIONS,
    "objects": np.array([1.0, *TICKS[1:]], dtype=object),
    "python": [datetime.timedelta(hours=hours) for hours in HOURS],
    "categories": DURATIONS.astype("category"),
    "dates": DATES,
    "zoned dates": DATES.dt.tz_localize("UTC"),
}
LAW = ll.distribution("weibull", shape=2, scale=30)
GE, PRIOR = "generalized_exponential", {"alpha": (1, 1), "lam": (1, 1)}
MODEL = ll.exponential.OrderStatistics.ordinary(8)
CURVES = ["pdf", "cdf", "sf", "logpdf", "logcdf", "logsf", "hazard", "cumulative_hazard", "ppf"]


@pytest.fixture(scope="module")
def fit():
    return ll.fit(HOURS, "weibull")


@pytest.fixture(scope="module")
def belief():
    return ll.posterior(HOURS / 30, GE, prior=PRIOR)


@pytest.mark.parametrize("times", CALENDAR.values(), ids=CALENDAR)
def test_durations_and_dates_are_refused_as_fit_refuses_them(times):
    takes_times = [
        *(getattr(LAW, name) for name in CURVES),
        ll.Sample,
        ll.analyse,
        ll.compare,
        ll.kaplan_meier,
        ll.exponential.mean_interval,
        ll.exponential.Predictor(MODEL, 1, 5, 7).point,
        ll.exponential.QuantilePivot(5).cdf,
        ll.generalized_exponential.fixed_point,
        weibull_paper,
        lambda x: ll.fit(x, "weibull"),
        lambda x: ll.Sample.type_ii(x, 9),
        lambda x: ll.posterior(x, GE, prior=PRIOR),
        lambda x: ll.weibull.known_shape(x, 2),
        lambda x: ll.weibull.sudden_death(x, 3),
        lambda x: ll.generalized_exponential.mgf(x, 2),
        lambda x: MODEL.cdf(x, 2),
        lambda x: summarise(x, 1),
    ]
    takes_rows = [
        lambda x: ll.fit_many(x, "weibull"),
        lambda x: ll.fit_jackknife(x, "weibull"),
        lambda x: ll.goodness_of_fit_many(x, "weibull"),
        lambda x: ll.posterior_many(x, GE, prior=PRIOR),
    ]
    requests = [(call, times) for call in takes_times]
    requests += [(call, [times, times]) for call in takes_rows]
    if isinstance(times, pd.Series):
        requests += [(call, pd.DataFrame({"a": times, "b": HOURS})) for call in takes_rows]
    for call, given in requests:
        with pytest.raises(ValueError, match=r"plain numbers.*divide a duration by its unit"):
            call(given)


@pytest.mark.parametrize("time", [TICKS[0], DURATIONS[0], DATES[0], np.timedelta64(3, "D")])
def test_one_duration_is_no_time_and_no_parameter(time, fit, belief):
    for call in [
        LAW.sf,
        fit.reliability,
        belief.reliability,
        ll.Scheme.right_censored,
        ll.Sample(HOURS).scaled,
        ll.weibull.known_shape(HOURS, 2).reliability_interval,
        lambda t: LAW.expect(lb=t),
        lambda t: belief.cdf("lam", t),
        lambda t: ll.analyse(HOURS, times=t),
        lambda t: ll.distribution("exponential", scale=t),
        lambda t: ll.fit(HOURS, "weibull", fixed={"scale": t}),
        lambda t: ll.simulate("exponential", {"scale": t}, 5),
        lambda t: ll.goodness_of_fit(fit, "nrr", [t]),
        lambda t: ll.exponential.mean_test(HOURS, t),
        lambda t: ll.exponential.reliability_interval(HOURS, t),
        lambda t: ll.exponential.mean_interval(HOURS, loc=t),
        lambda t: ll.weibull.acceptance_plan(0.9, n=20).criterion(time=t, shape=2),
    ]:
        with pytest.raises(ValueError, match="must"):
            call(time)


def test_the_advice_for_durations_gives_the_fit_in_hours(fit):
    assert ll.fit(DURATIONS / np.timedelta64(1, "h"), "weibull").params == fit.params


T = pd.Series([10, 20, 30, 40, 50])
C = pd.Series([False, False, False, True, True])


@pytest.mark.parametrize(
    "call",
    [
        ll.Sample,
        ll.kaplan_meier,
        lambda t, c: ll.Sample(t.to_frame(), c),
        lambda t, c: ll.Sample(t, removed=1 * c),
        lambda t, c: ll.Sample(t, since=1 * c),
        lambda t, c: ll.Sample(list(t), t > 30, removed=1 * c),
        lambda t, c: ll.Sample.progressive(60 - t, 1 * c),
        lambda t, c: ll.fit(t, "weibull", censored=c),
        lambda t, c: ll.compare(t, censored=c),
        lambda t, c: ll.analyse(t, censored=c),
        lambda t, c: ll.posterior(t, GE, prior=PRIOR, censored=c),
        lambda t, c: ll.weibull.known_shape(t, 2, c),
        lambda t, c: ll.goodness_of_fit_many(t.to_frame(), "weibull", censored=c.to_frame()),
        lambda t, c: ll.goodness_of_fit_many(t.to_frame().T, "weibull", censored=c.to_frame().T),
    ],
)
def test_misaligned_labels_are_refused(call):
    with pytest.raises(ValueError, match="align them"):
        call(T[::-1], C)


def test_aligned_series_are_paired_in_any_order():
    forward, backward = (ll.fit(ll.Sample(T[::s], C[::s]), "weibull") for s in (1, -1))
    assert backward.params == forward.params == ll.fit(list(T), "weibull", censored=list(C)).params
