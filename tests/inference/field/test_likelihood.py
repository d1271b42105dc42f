"""One likelihood for exact times, tails, intervals, late entry and counts, in every family."""

import tracemalloc
from math import inf

import mpmath as mp
import numpy as np
import pytest
from scipy.optimize import minimize

import lifelaws as ll
from lifelaws.estimators.between import log_between
from lifelaws.families import catalogue

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
interval = ll.Sample.interval

LOWER = np.array([0, 0.2, 0.3, 0.45, 0.6, 0.5, 0.33])
UPPER = np.array([0.2, 0.3, 0.45, 0.6, inf, 0.5, 0.33])
COUNTS = np.array([4, 7, 10, 8, 6, 1, 2])
ENTRY = np.array([0, 0, 0.1, 0, 0.2, 0.1, 0.3])
MIXED = interval(LOWER, UPPER, COUNTS, ENTRY)


class OwnWeibull(ll.Family):
    parameters = {"shape": "positive", "scale": "positive"}

    def logsf(self, x, shape, scale):
        return -((x / scale) ** shape)

    def logpdf(self, x, shape, scale):
        return np.log(shape / x) + shape * np.log(x / scale) - (x / scale) ** shape


def plain_loglik(law):
    """Of MIXED, from the definition."""
    before = np.where(LOWER > 0, law.cdf(LOWER), 0)
    seen = np.where(LOWER == UPPER, law.pdf(LOWER), law.cdf(UPPER) - before)
    with np.errstate(all="ignore"):
        return COUNTS @ np.log(seen / np.where(ENTRY > 0, law.sf(ENTRY), 1))


@pytest.mark.parametrize("name", catalogue())
def test_every_family_reaches_the_maximum_of_the_plain_likelihood(name):
    fit = ll.fit(MIXED, name)
    law = fit.distribution
    assert fit.loglik == pytest.approx(plain_loglik(law), abs=1e-9)

    def loss(values):
        try:
            moved = ll.distribution(law.family, **dict(zip(law.params, values, strict=True)))
        except ValueError:
            return inf
        return np.nan_to_num(-plain_loglik(moved), nan=inf)

    best = minimize(loss, list(law.params.values()), method="Nelder-Mead", options={"maxfev": 60})
    assert -best.fun < fit.loglik + 1e-7


def test_a_users_own_family_gives_the_built_in_results():
    own, built_in = ll.fit(MIXED, OwnWeibull), ll.fit(MIXED, "weibull")
    for method in ("wald", "profile", "bootstrap"):
        limits = [f.remaining_life(0.3, method=method, replications=99) for f in (own, built_in)]
        assert np.allclose(*limits, rtol=1e-4)


@pytest.mark.parametrize(
    ("sample", "shape", "scale"),
    [
        (interval([100, 200, 400, 800], [200, 400, 800, inf], [1, 2, 1, 5]), 1.183472, 1201.186),
        (interval([2, 30, 500], [30, 500, 9000]), 0.534487, 346.156),
    ],
)
@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_inspection_records_in_any_unit(sample, shape, scale, unit):
    fit = ll.fit(sample.scaled(unit), "weibull")
    assert list(fit.params.values()) == pytest.approx([shape, scale * unit], rel=2e-6)


SURVIVAL = {
    "weibull": ((2.5, 3), lambda x: mp.exp(-((x / 3) ** 2.5))),
    "lognormal": ((1, 0.5), lambda x: mp.ncdf(-(mp.log(x) - 1) * 2)),
    "gamma": ((4, 1.5), lambda x: mp.gammainc(4, 1.5 * x, regularized=True)),
    "log_logistic": ((6, 3), lambda x: 1 / (1 + (x / 3) ** 6)),
    "generalized_exponential": ((5, 2), lambda x: 1 - (1 - mp.exp(-2 * x)) ** 5),
    "frechet": ((0.5, 0.25), lambda x: 1 - mp.exp(-((0.25 / x) ** 0.5))),
}


@pytest.mark.parametrize("name", SURVIVAL)
def test_an_interval_keeps_its_digits_in_both_tails_however_narrow(name):
    params, survival = SURVIVAL[name]
    lower = np.repeat([1e-5, 0.01, 1, 3, 12, 40], 8)
    upper = lower * (1 + np.tile([1e-15, 1e-12, 1e-8, 1e-5, 1e-3, 0.03, 1, 30], 6))
    with np.errstate(all="ignore"):
        found = log_between(catalogue()[name], lower, upper, np.array(params, dtype=float))
    with mp.workdps(200):
        pairs = zip(map(mp.mpf, lower), map(mp.mpf, upper), strict=True)
        exact = [float(mp.log(survival(a) - survival(b))) for a, b in pairs]
    assert found == pytest.approx(exact, rel=1e-11, abs=1e-11)


@pytest.mark.parametrize("name", ["weibull", "lognormal", "generalized_exponential"])
@pytest.mark.parametrize("width", [1e-7, 1e-13])
def test_narrow_intervals_give_the_fit_to_exact_times(name, width):
    times = ll.dataset("turbocharger").values
    narrow, exact = ll.fit(interval(times, times * (1 + width)), name), ll.fit(times, name)
    assert dict(narrow.params) == pytest.approx(dict(exact.params), rel=1e-5)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("name", ["weibull", "lognormal"])
def test_ten_million_units_in_six_rows_need_the_memory_of_six_rows(name, exact):
    upper = np.array([100, 200, 300, 400, 500, inf])
    lower = np.minimum(upper, 500) if exact else np.arange(0, 600, 100)
    counts = np.array([1, 3, 4, 6, 7, 979])
    few = ll.fit(interval(lower, upper, counts), name)
    tracemalloc.start()
    fit = ll.fit(interval(lower, upper, counts * 10_000), name)
    limits = [
        fit.quantile(0.01, method=m, replications=199) for m in ("wald", "profile", "bootstrap")
    ]
    assert "10,000,000 units" in repr(fit)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 40e6  # one number for each unit would take 80 MB
    assert dict(fit.params) == pytest.approx(dict(few.params), rel=1e-6)
    widths = [float((frame.upper - frame.lower).iloc[0]) for frame in limits]
    assert widths == pytest.approx([widths[0]] * 3, rel=0.2)


def one_look(ages, failed, working):
    lower, upper = [0] * len(ages) + ages, ages + [inf] * len(ages)
    return interval(lower, upper, failed + working)


TWO_OR_MORE = [name for name, family in catalogue().items() if len(family.parameters) > 1]


@pytest.mark.parametrize(
    ("sample", "cause"),
    [
        (interval([0.2], [0.4]), "share a point"),
        (interval([0.1, 0.2, 0.25], [0.4, 0.3, 0.6]), "between 0.25 and 0.3"),
        (interval([0.1, 0.3], [0.3, 0.6], [4, 5]), "at about 0.3"),
        (interval([0.3, 0.1, 0.2], [0.3, 0.5, inf]), "share a point"),
        (one_look([0.2, 0.5], [0, 9], [9, 0]), "share a point"),
        (interval([0, 0, 0], [0.2, 0.3, 0.6]), "failed by its first inspection"),
        (interval([0.1, 0.2, 0.5], [0.3, 0.4, 0.7], entry=[0.1, 0.2, 0.5]), "first inspection"),
        (interval([0.1, 0.2, 0.5], [inf] * 3), "every value is censored"),
    ],
)
def test_where_no_estimate_exists_every_family_names_the_cause(sample, cause):
    for name in TWO_OR_MORE:
        with pytest.raises(ValueError, match=cause):
            ll.fit(sample, name)


@pytest.mark.parametrize("name", ["weibull", "nd", "unit_weibull", "unit_inverse_weibull"])
@pytest.mark.parametrize("failed", [[5, 5, 5], [6, 5, 3]])
def test_a_share_failed_that_does_not_rise_with_age_has_no_estimate(name, failed):
    with pytest.raises(ValueError, match="does not rise with age"):
        ll.fit(one_look([0.2, 0.5, 0.7], failed, [10 - k for k in failed]), name)


def test_late_entry_can_leave_no_estimate():
    sample = ll.Sample([11, 12, 13, 15, 90, 95], [0, 0, 0, 0, 1, 1], entry=10)
    with pytest.raises(ValueError, match="every unit entered late"):
        ll.fit(sample, "weibull")


def test_one_parameter_needs_only_one_interval_or_one_inspection():
    scale = ll.fit(interval([100], [200]), "exponential").params["scale"]
    assert scale == pytest.approx(100 / np.log(2))
    fit = ll.fit(one_look([100], [3], [7]), "weibull", fixed={"shape": 2})
    assert fit.distribution.cdf(100) == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ll.Sample([5, 7, 9], entry=[0, 7, 1]), "entry age at position 2"),
        (lambda: interval([1, 2, 4], [3, 5, inf], entry=[0, 0, 6]), "entry age at position 3"),
        (lambda: interval([1, 6, 4], [3, 5, 8]), "lower bound at position 2"),
        (lambda: ll.Sample([5, 7, 9], counts=[1, 1, -2]), "count at position 3"),
        (lambda: ll.Sample([5, 7, 9], counts=[1.5, 1, 2]), "count at position 1"),
        (lambda: interval([1, np.nan], [3, 5]), "lower at position 2"),
    ],
)
def test_a_bad_row_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_a_parameter_that_underflows_is_no_estimate():
    class Lomax(ll.Family):
        parameters = {"shape": "positive", "scale": "positive"}

        def logsf(self, x, shape, scale):
            return -shape * np.log1p(x / scale)

        def logpdf(self, x, shape, scale):
            return np.log(shape / scale) - (shape + 1) * np.log1p(x / scale)

    lower, upper = [1.67e-6, 6.84e-7, 0, 1.21e-6, 8.11e-7], [inf, inf, 9.26e-7, inf, inf]
    sample = interval(lower, upper, entry=[1.02e-6, 4.17e-7, 0, 8.91e-7, 2.26e-8])
    with pytest.raises(ValueError, match="no estimate"):
        ll.fit(sample, Lomax)


@pytest.mark.parametrize(("shape", "time"), [(3, 1e-100), (1000, 230), (1e6, 964_000)])
def test_the_far_lower_tail_of_a_gamma_law(shape, time):
    with mp.workdps(30):
        a, z = mp.mpf(shape), mp.mpf(time)
        factor = mp.hyp1f1(1, a + 1, z, maxterms=10**5)
        expected = float(a * mp.log(z) - z - mp.loggamma(a + 1) + mp.log(factor))
    law = ll.distribution("gamma", shape=shape, rate=1)
    assert law.logcdf(time) == pytest.approx(expected, 1e-10)
