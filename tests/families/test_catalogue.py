"""The laws of the catalogue against their textbook formulas, and every way of fitting them."""

import itertools
import warnings

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, optimize, stats

import lifelaws as ll
from benchmarks.reference import METHODS, criterion, restarted_search
from lifelaws.estimators.engine import estimate
from lifelaws.estimators.estimates import FAILED
from lifelaws.families import get_family
from lifelaws.lifedata.batch import Batch


def weighted_nd_cdf(x, alpha, beta, lam):
    c = lam**beta
    y = alpha * (1 + c) * x**beta
    return 1 - (1 + y + c * y**2 / (1 + 3 * c)) * mp.exp(-y)


# name: (parameters, cdf in mpmath)
LAWS = {
    "nd": ((0.5, 1.5), lambda x, a, b: 1 - (1 + a * x**b) * mp.exp(-a * x**b)),
    "weighted_nd": ((0.1, 1.5, 0.8), weighted_nd_cdf),
    "nadarajah_haghighi": ((0.6, 2), lambda x, a, lam: 1 - mp.exp(1 - (1 + lam * x) ** a)),
    "gamma": ((2.5, 3), lambda x, a, r: 1 - mp.gammainc(a, r * x, regularized=True)),
    "lognormal": ((1, 0.7), lambda x, mu, s: mp.ncdf(mp.log(x), mu, s)),
    "log_logistic": ((6, 2), lambda x, b, s: 1 / (1 + (x / s) ** -b)),
    "normal": ((3, 2), mp.ncdf),
    "gumbel": ((1, 2), lambda x, m, s: mp.exp(-mp.exp((m - x) / s))),
    "frechet": ((6, 2), lambda x, b, s: mp.exp(-((x / s) ** -b))),
    "gev": ((1, 2, 0.15), lambda x, m, s, xi: mp.exp(-((1 + xi * (x - m) / s) ** (-1 / xi)))),
    "cauchy": ((1, 2), lambda x, m, s: 0.5 + mp.atan((x - m) / s) / mp.pi),
    "modified_weibull": ((1.5, 2), lambda x, b, s: 2 - 2 / (2 - mp.exp(-((x / s) ** b)))),
    "beta": ((2.5, 3.5), lambda x, a, b: mp.betainc(a, b, 0, x, regularized=True)),
    "kumaraswamy": ((2, 5), lambda x, a, b: 1 - (1 - x**a) ** b),
    "unit_weibull": ((2, 1.5), lambda x, a, b: mp.exp(-a * (-mp.log(x)) ** b)),
    "unit_gompertz": ((0.3, 1.5), lambda x, a, b: mp.exp(-a * (x**-b - 1))),
    "unit_burr_iii": ((0.8, 2), lambda x, a, b: (1 + (1 / x - 1) ** b) ** -a),
    "unit_inverse_weibull": ((2, 1.3), lambda x, b, s: mp.exp(-((s * (1 - x) / x) ** b))),
}
UNIT = [name for name in LAWS if get_family(name).support == (0, 1)]
SCHEMES = [
    ll.Scheme.type_ii(25),
    ll.Scheme.doubly_censored(4, 6),
    ll.Scheme.progressive([1] * 20),
    "random",
]
every_law = pytest.mark.parametrize("name", LAWS)


def law(name, values=None):
    names = get_family(name).parameters
    return ll.distribution(name, **dict(zip(names, values or LAWS[name][0], strict=True)))


def quiet_fit(*args, **kwargs):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ll.BoundaryWarning)
        return ll.fit(*args, **kwargs)


@every_law
def test_both_tails_match_mpmath(name):
    d, (values, cdf) = law(name), LAWS[name]
    tails = np.array([1e-100, 1e-12, 1e-5, 0.004, 0.2, 0.5])
    points = np.concatenate([d.ppf(tails), d.isf(tails)])
    with mp.workdps(260):
        params = [mp.mpf(value) for value in values]
        for x in points[(points != 0) & (points != 1)]:
            u, step = cdf(mp.mpf(x), *params), abs(x) * mp.mpf(10) ** -60
            f = (cdf(x + step, *params) - u) / step
            assert d.logcdf(x) == pytest.approx(float(mp.log(u)), rel=1e-10, abs=0)
            assert d.logsf(x) == pytest.approx(float(mp.log(1 - u)), rel=1e-10, abs=0)
            assert d.logpdf(x) == pytest.approx(float(mp.log(f)), rel=1e-10)
            assert d.hazard(x) == pytest.approx(float(f / (1 - u)), rel=1e-9, abs=0)
            with np.errstate(all="ignore"):
                assert d.family.cdf(x, *values) == pytest.approx(float(u), abs=1e-14)
    np.testing.assert_allclose(d.cdf(d.ppf(tails)), tails, rtol=1e-10)
    tails = tails[2:] if name in UNIT else tails  # doubles are sparse just below 1
    np.testing.assert_allclose(d.sf(d.isf(tails)), tails, rtol=1e-10)


@pytest.mark.parametrize(
    ("name", "values", "x"),
    [
        ("gamma", (2.5, 3), 400),
        ("gamma", (2000, 1), 500),
        ("gamma", (2000, 1), 4500),
        ("beta", (300, 400), 0.01),
        ("beta", (300, 400), 0.97),
        ("beta", (2, 1e7), 1e-4),
        ("nd", (1, 2), 1e-120),
        ("weighted_nd", (1, 2, 3), 12),
        ("kumaraswamy", (3, 2), 1e-150),
        ("unit_burr_iii", (2, 40), 1 - 1e-12),
    ],
)
def test_log_tails_are_right_where_the_tail_itself_underflows(name, values, x):
    d = law(name, values)
    with mp.workdps(700):
        if (name, values[1]) == ("beta", 1e7):
            u = 1 - (1 - mp.mpf(x)) ** values[1] * (1 + values[1] * mp.mpf(x))
        else:
            u = LAWS[name][1](mp.mpf(x), *map(mp.mpf, values))
        smaller = float(mp.log(min(u, 1 - u)))
    assert smaller < -700
    assert min(d.logcdf(x), d.logsf(x)) == pytest.approx(smaller, rel=1e-10)


@pytest.mark.parametrize("lam", [1e-9, 0.3, 1, 1e9])
def test_the_weighted_nd_quantile_is_exact_for_every_weight(lam):
    d, u = law("weighted_nd", (1, 1, lam)), np.geomspace(1e-200, 0.5, 2000)
    np.testing.assert_allclose(d.cdf(d.ppf(u)), u, rtol=1e-11)
    np.testing.assert_allclose(d.sf(d.isf(u)), u, rtol=1e-11)


def expectation(d, function):
    cuts = [d.support()[0], *d.ppf([0.01, 0.5, 0.99]), d.support()[1]]
    return sum(
        integrate.quad(lambda x: function(x) * d.pdf(x), a, b, epsabs=1e-10)[0]
        for a, b in itertools.pairwise(cuts)
    )


@pytest.mark.parametrize("name", [name for name in LAWS if name != "cauchy"])
def test_moments_match_quadrature(name):
    d = law(name)
    mean = expectation(d, lambda x: x)
    m2, m3, m4 = (expectation(d, lambda x, k=k: (x - mean) ** k) for k in (2, 3, 4))
    expected = mean, m2, m3 / m2**1.5, m4 / m2**2 - 3
    assert d.stats("mvsk") == pytest.approx(expected, rel=1e-6, abs=1e-7)


def test_moments_that_do_not_exist_are_not_numbers():
    assert np.isnan(law("cauchy").stats("mv")).all()
    for name, values in [("frechet", (2, 1)), ("log_logistic", (2, 1)), ("gev", (0, 1, 0.5))]:
        assert np.isfinite(law(name, values).mean())
        assert law(name, values).var() == np.inf


@pytest.mark.parametrize("xi", [-0.7, -1e-9, 0, 0.4])
def test_gev_matches_scipy_inside_and_outside_its_support(xi):
    ours, theirs = law("gev", (1, 2, xi)), stats.genextreme(-xi, 1, 2)
    x = np.array([-6, -1, 1, 3, 9])
    assert ours.support() == pytest.approx(theirs.support())
    for formula in ("pdf", "cdf", "sf"):
        np.testing.assert_allclose(getattr(ours, formula)(x), getattr(theirs, formula)(x), 1e-9)
    assert ours.mean() == pytest.approx(theirs.mean(), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "values"),
    [*((name, None) for name in LAWS), ("gev", (1, 2, -0.1)), ("gev", (1, 2, 0.01))],
)
def test_information_is_the_variance_of_the_score(name, values):
    d = law(name, values)
    values = np.array(list(d.params.values()))
    # Gauss-Legendre on the logit of the probability, and a five-point difference.
    t, weights = np.polynomial.legendre.leggauss(200)
    u = 1 / (1 + np.exp(-22 * t))
    x, weights = d.ppf(u), 22 * weights * u * (1 - u)
    stencil = {-2: 1, -1: -8, 1: 8, 2: -1}
    scores = np.array(
        [
            sum(c * d.family.logpdf(x, *(values + k * step)) for k, c in stencil.items()) / 12e-5
            for step in 1e-5 * np.eye(len(values))
        ]
    )
    expected = (scores * weights) @ scores.T
    size = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    np.testing.assert_allclose(d.fisher_information() / size, expected / size, atol=5e-5)


@pytest.mark.parametrize("scheme", SCHEMES, ids=repr)
@every_law
def test_censored_fits_are_maxima(name, scheme):
    d = law(name)
    scheme = ll.Scheme.right_censored(d) if scheme == "random" else scheme
    sample = scheme.draw(d, 40, random_state=0)
    x, family, fit = sample.values, d.family, quiet_fit(sample, name)
    logged = np.array([domain == "positive" for domain in family.parameters.values()])

    def loss(point):
        params = np.where(logged, np.exp(point), point)
        total = family.logpdf(sample.failures, *params).sum()
        total += (sample.censored + sample.removed) @ family.logsf(x, *params)
        return -np.nan_to_num(total + sample.left * family.logcdf(x.min(), *params), nan=-1e300)

    with np.errstate(all="ignore"):
        start = np.where(logged, np.log(LAWS[name][0]), LAWS[name][0])
        slow = optimize.minimize(loss, start, method="Nelder-Mead", tol=1e-5)
    assert -slow.fun - 1e-6 <= fit.loglik < -slow.fun + 0.5


@pytest.mark.parametrize("factor", [1e-9, 1e9])
@pytest.mark.parametrize("method", ["mle", "mps", "ad", "percentile"])
@pytest.mark.parametrize("name", [name for name in LAWS if name not in UNIT])
def test_a_change_of_units_changes_nothing_else(name, method, factor):
    x = law(name).rvs(30, random_state=1)
    plain, scaled = quiet_fit(x, name, method), quiet_fit(x * factor, name, method)
    assert scaled.status == plain.status
    np.testing.assert_allclose(
        scaled.distribution.cdf(x * factor), plain.distribution.cdf(x), atol=1e-6
    )


@pytest.mark.parametrize("name", UNIT)
def test_unit_laws_fit_tiny_values_and_refuse_large_ones(name):
    x = law(name).rvs(30, random_state=1)
    fit = quiet_fit(x * 1e-9, name)
    assert x.min() < 1e9 * fit.distribution.ppf(0.9) and 1e9 * fit.distribution.ppf(0.1) < x.max()
    with pytest.raises(ValueError, match="rescale"):
        ll.fit(x * 1e9, name)


@pytest.mark.parametrize("method", METHODS)
@every_law
def test_every_method_beats_the_true_parameters_and_lands_near_them(name, method):
    d = law(name)
    x = np.sort(d.rvs(200, random_state=2))
    fitted = quiet_fit(x, name, method).distribution
    with np.errstate(all="ignore"):
        ours = criterion(fitted.family, method, x, fitted.params.values())
        assert ours < criterion(d.family, method, x, d.params.values())
    if (name, method) != ("cauchy", "percentile"):  # its extreme values never settle
        assert np.abs(fitted.cdf(x) - d.cdf(x)).max() < 0.15


@pytest.mark.parametrize("method", ["moments", "lmoments"])
@every_law
def test_moment_methods_match_the_mean(name, method):
    x = law(name).ppf((np.arange(400) + 0.5) / 400)
    if name == "cauchy":
        with pytest.raises(ValueError, match="moments"):
            ll.fit(x, name, method)
    else:
        # lam moves the weighted ND's third moment too little to match that of most samples.
        fit = ll.fit(x, name, method, fixed={"lam": 0.8} if name == "weighted_nd" else None)
        assert fit.distribution.mean() == pytest.approx(x.mean(), rel=1e-5)


@every_law
def test_each_parameter_can_be_fixed(name):
    d = law(name)
    x = d.rvs(60, random_state=3)
    free = quiet_fit(x, name).loglik
    for parameter, value in d.params.items():
        fit = quiet_fit(x, name, fixed={parameter: value})
        assert fit.params[parameter] == value
        assert d.logpdf(x).sum() <= fit.loglik <= free + 1e-7


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "values", "n"),
    [
        ("nadarajah_haghighi", (0.2, 0.1), 15),
        ("nadarajah_haghighi", (2, 1), 20),
        ("weighted_nd", (0.1, 1.5, 0.5), 20),
    ],
)
def test_fits_with_limits_match_a_slow_restarted_search(name, values, n, method):
    d = law(name, values)
    x, closure = ll.draw_samples(name, d.params, n, 12), d.family.closure
    found = estimate(d.family, Batch.of_rows(x), method, {})
    assert (found.status != FAILED).all()
    centre = np.tile(d.family.to_closure(*values), (len(x), 1))
    best, _ = restarted_search(closure, method, x, centre, restarts=8)
    with np.errstate(all="ignore"):
        ours = criterion(closure, method, x, found.closure_params[:, :, None])
    assert (ours <= best + 1e-6 * (1 + np.abs(best))).all()


def test_aircraft_glass_runs_to_the_gompertz_limit():
    x = ll.dataset("aircraft_glass").values
    with pytest.warns(ll.BoundaryWarning, match="Gompertz"):
        fit = ll.fit(x, "nadarajah_haghighi")
    assert (fit.status, fit.limit, dict(fit.params)) == (
        "boundary",
        "Gompertz",
        {"alpha": np.inf, "lam": 0},
    )
    limit = stats.gompertz(*stats.gompertz.fit(x, fc=1, floc=0))
    assert fit.loglik == pytest.approx(limit.logpdf(x).sum(), abs=1e-6)


@pytest.mark.parametrize("method", ["mle", "ad"])
def test_values_below_a_half_send_the_unit_burr_to_its_limit(method):
    x = ll.dataset("aircraft_glass").values / 100
    with pytest.warns(ll.BoundaryWarning, match="power-of-odds"):
        fit = ll.fit(x, "unit_burr_iii", method)
    assert dict(fit.params) == {"alpha": 0, "beta": np.inf}
    if method == "mle":
        assert fit.distribution.params["power"] == pytest.approx(1 / np.log(1 / x - 1).mean())


def test_the_unit_gompertz_runs_to_the_power_function_law():
    x = stats.beta(0.5, 0.5).ppf((np.arange(20) + 0.5) / 20)
    with pytest.warns(ll.BoundaryWarning, match="power function"):
        fit = ll.fit(x, "unit_gompertz")
    np.testing.assert_allclose(fit.distribution.cdf(x), x ** (-1 / np.log(x).mean()), rtol=1e-6)


def test_the_weighted_nd_reaches_both_of_its_limits():
    x = ll.draw_samples("weighted_nd", law("weighted_nd").params, 30, 40)
    fits = ll.fit_many(x, "weighted_nd")
    plain, mixed = fits[fits.lam == 0], fits[fits.lam == np.inf]
    assert len(plain) and len(mixed) and (mixed.alpha == 0).all()
    assert (fits.status == "boundary").sum() == len(plain) + len(mixed)
    nd = ll.fit_many(x[plain.index], "nd")
    np.testing.assert_allclose(plain[["alpha", "beta"]], nd[["alpha", "beta"]], rtol=1e-6)


def test_the_gamma_shape_is_found_when_the_spread_is_tiny():
    x = stats.gamma(1e8).rvs(40, random_state=0)
    assert ll.fit(x, "gamma").params["shape"] == pytest.approx(x.mean() ** 2 / x.var(), rel=1e-3)
