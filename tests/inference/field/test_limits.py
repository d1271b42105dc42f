"""Limits from field data, for units in service, and on one side."""

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import lifelaws as ll
from lifelaws.inference.intervals import profile

pytestmark = pytest.mark.filterwarnings("ignore::lifelaws.CoverageWarning")
METHODS = ["wald", "profile", "bootstrap"]
DATA = ["turbine_cracks", "turbine_wheels", "channing_house"]


@pytest.mark.parametrize("method", METHODS)
def test_a_unit_in_service(method):
    fit = ll.fit([82, 131, 226, 255, 368, 412, 550], "weibull")
    chance = fit.reliability(400, method=method, age=300).iloc[0]
    left = fit.remaining_life(300, method=method).iloc[0]
    assert chance.estimate == pytest.approx(0.51805, abs=5e-6)
    assert left.estimate == pytest.approx(130.14, abs=0.005)
    assert 0 < chance.lower < chance.estimate < chance.upper < 1
    assert 0 < left.lower < left.estimate < left.upper < np.inf


@pytest.mark.parametrize("name", ["lognormal", "gamma", "log_logistic"])
def test_the_mean_life_left_is_the_area_under_the_survival_curve(name):
    fit = ll.fit(ll.dataset("turbine_wheels"), name)
    law = fit.distribution
    area = 3000 * quad(lambda t: law.sf(3000 * t), 1, np.inf)[0] / law.sf(3000)
    assert fit.remaining_life(3000, method="wald").estimate.iloc[0] == pytest.approx(area, 1e-6)


@pytest.mark.parametrize("shape", [1.002, 1.02, 1.1])
def test_a_heavy_tail_with_a_mean_has_a_mean_life_left(shape):
    fit = ll.fit([1, 2, 5, 9, 30], "log_logistic", fixed={"shape": shape})
    assert fit.remaining_life(0).to_numpy() == pytest.approx(fit.mean_life().to_numpy(), 1e-5)


def test_a_tail_with_no_mean_has_no_mean_life_left():
    fit = ll.fit([1, 2, 5, 9, 30], "log_logistic", fixed={"shape": 1})
    with pytest.warns(ll.BoundaryWarning):
        assert fit.remaining_life(3).estimate.iloc[0] == np.inf


def test_limits_for_the_life_left_reach_laws_whose_survival_underflows():
    fit = ll.fit([82, 131, 226, 255, 368, 412, 550] * 2, "weibull")
    # Found with the scale written in terms of the shape and of this median.
    expected = [8.9999441, 0.6842123, 89.6178779]
    assert fit.remaining_life(4000, p=0.5).iloc[0].tolist() == pytest.approx(expected, 1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_a_short_mission_keeps_its_digits(method):
    fit = ll.fit([82, 131, 226, 255, 368, 412, 550], "weibull")
    chance = fit.reliability(300.001, method=method, age=300, replications=199).iloc[0]
    assert chance.lower < chance.estimate < chance.upper < 1
    left = fit.remaining_life(300, method=method, p=1e-14, replications=199).iloc[0]
    assert left.estimate * fit.distribution.hazard(300) * 1e14 == pytest.approx(1)
    assert 0 < left.lower < left.estimate < left.upper < np.inf


def weibull_loglik(sample, shape, scale):
    law, exact = stats.weibull_min(shape, scale=scale), sample.lower == sample.upper
    seen = np.where(exact, law.pdf(sample.values), law.sf(sample.lower) - law.sf(sample.upper))
    return sample.counts @ np.log(seen / law.sf(sample.entry))


@pytest.mark.parametrize("name", DATA)
def test_at_a_profile_limit_the_likelihood_has_fallen_by_the_cut_off(name):
    sample = ll.dataset(name)
    fit = ll.fit(sample, "weibull")
    age, time = fit.distribution.ppf([0.2, 0.4])
    for chance in fit.reliability(time, 0.9, "profile", age=age).iloc[0, 1:]:

        def loss(shape, chance=chance):
            scale = ((time**shape - age**shape) / -np.log(chance)) ** (1 / shape)
            return -weibull_loglik(sample, shape, scale)

        least = minimize_scalar(loss, bounds=fit.params["shape"] * np.array([0.6, 1.5])).fun
        assert 2 * (fit.loglik + least) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-4)


@pytest.mark.parametrize("name", DATA)
def test_with_many_failures_the_three_intervals_are_about_as_wide(name):
    fit = ll.fit(ll.dataset(name), "weibull")
    wald, *others = (fit.interval(method=m, replications=999).to_numpy() for m in METHODS)
    for limits in others:
        assert np.diff(limits) == pytest.approx(np.diff(wald), rel=0.12)


@pytest.mark.parametrize("name", ["weibull", "lognormal", "generalized_exponential", "exponential"])
@pytest.mark.parametrize("data", [[3, 5, 9], ll.dataset("generator_fans")], ids=["three", "fans"])
def test_direct_profile_limits_are_the_traced_ones(name, data, monkeypatch):
    fit = ll.fit(data, name)
    direct = fit.interval(), fit.quantile(0.1)
    monkeypatch.setattr(profile, "DIRECT_STEPS", 0)
    for one, traced in zip(direct, (fit.interval(), fit.quantile(0.1)), strict=True):
        assert np.allclose(one, traced, rtol=1e-4, atol=0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("call", "args", "top"),
    [
        ("interval", (), np.inf),
        ("quantile", (0.1,), np.inf),
        ("mean_life", (), np.inf),
        ("remaining_life", (900,), np.inf),
        ("reliability", (900,), 1),
    ],
)
def test_a_one_sided_limit_is_an_end_of_a_narrower_interval(call, args, top, method):
    limits = getattr(ll.fit(ll.dataset("turbine_cracks"), "weibull"), call)
    both, lower, upper = (
        limits(*args, level, method, side=side, replications=99)
        for level, side in [(0.8, "two-sided"), (0.9, "lower"), (0.9, "upper")]
    )
    assert np.allclose([lower.lower, upper.upper], [both.lower, both.upper])
    assert (lower.upper == top).all() and (upper.lower == 0).all()


@pytest.mark.parametrize("side", ["two-sided", "lower"])
def test_no_limit_puts_a_threshold_after_a_known_failure(side):
    fit = ll.fit(ll.dataset("turbine_cracks"), "two_parameter_exponential")
    lower, upper = fit.interval(side=side, replications=99).loc["loc"]
    assert lower < fit.params["loc"] < upper == 186  # five parts had cracked by then


def test_where_a_level_share_is_not_rejected_the_limits_are_open(monkeypatch):
    """Of 20 units at each of two ages, 8 and 10 had failed. A shape near 0 fits nearly as well."""
    sample = ll.Sample.interval([0, 1, 0, 2], [1, np.inf, 2, np.inf], [8, 12, 10, 10])
    rounds, settle = [], profile.Springs.settle
    monkeypatch.setattr(profile.Springs, "settle", lambda *a: rounds.append(1) or settle(*a))
    with pytest.warns(UserWarning) as caught:
        limits = ll.fit(sample, "weibull").interval()
    assert any("lower limit of shape" in str(warning.message) for warning in caught)
    assert limits.lower["shape"] == 0 and limits.upper["scale"] == np.inf
    assert len(rounds) < 40  # it gives up where the scale overflows


def test_the_bootstrap_warns_of_few_failures_after_late_entry():
    times = np.array([31, 42, 48, 55, 61, 66, 74, 83, 90, 118])
    fit = ll.fit(ll.Sample(times, entry=20), "weibull")
    with pytest.warns(ll.CoverageWarning, match="only 10 failures.*use the profile"):
        fit.quantile(0.1, method="bootstrap", replications=99)
