"""The memoir's estimators against slow SciPy fits and exact sampling results."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special, stats

import lifelaws as ll

POWERS = {"generalized_exponential": 1, "generalized_rayleigh": 2}
METHODS = ["mle", "moments", "lmoments", "percentile", "ls", "wls"]
RAYLEIGH = "generalized_rayleigh"
both_laws = pytest.mark.parametrize("name", POWERS)
every_method = pytest.mark.parametrize("method", METHODS)
every_problem = pytest.mark.parametrize("known", [[], ["alpha"], ["lam"]], ids=str)
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=12)


def criterion(method, x, power, alpha, lam, known):
    """What each method minimises, from its definition and SciPy's exponentiated Weibull."""
    n, y, law, args = len(x), x**power, stats.exponweib, (alpha, power, 0, 1 / lam)
    p = np.arange(1, n + 1) / (n + 1)
    if method == "mle":
        return -law.logpdf(x, *args).sum()
    if method in ("ls", "wls"):
        return np.sum((law.cdf(x, *args) - p) ** 2 / (p * (1 - p) if method == "wls" else 1))
    if method == "percentile":
        if "lam" in known:
            return np.sum((law.logcdf(x, *args) - np.log(p)) ** 2)
        return np.sum((law.ppf(p, *args) ** power - y) ** 2)
    mean = (special.digamma(alpha + 1) - special.digamma(1)) / lam**power
    if method == "moments":
        spread = (special.polygamma(1, 1) - special.polygamma(1, alpha + 1)) / lam ** (2 * power)
        seen = y.var(ddof=1 if power == 1 else 0)
    else:
        spread = (special.digamma(2 * alpha + 1) - special.digamma(alpha + 1)) / lam**power
        seen = np.abs(y[:, None] - y).sum() / (2 * n * (n - 1))
    return np.log(mean / y.mean()) ** 2 + (0 if known else np.log(spread / seen) ** 2)


@both_laws
@every_method
@every_problem
@pytest.mark.parametrize("alpha", [0.25, 2.5])
def test_estimates_match_a_slow_search(name, method, known, alpha):
    truth = {"alpha": alpha, "lam": 1.7}
    x, free = ll.draw_samples(name, truth, 25, 1)[0], [key for key in truth if key not in known]

    def params(logs):
        return truth | dict(zip(free, np.exp(logs), strict=True))

    slow = optimize.minimize(
        lambda logs: criterion(method, x, POWERS[name], **params(logs), known=known),
        np.log([truth[key] for key in free]) + 0.1,
        method="Nelder-Mead",
        options={"xatol": 1e-7},
    )
    fit = ll.fit(x[::-1], name, method, fixed={key: truth[key] for key in known})
    assert dict(fit.params) == pytest.approx(params(slow.x), rel=2e-6)


@both_laws
@every_method
@every_problem
@pytest.mark.parametrize("alpha", [0.02, 1000])
def test_extreme_shapes_are_recovered_from_an_even_sample(name, method, known, alpha):
    truth = {"alpha": alpha, "lam": 3e-4}
    x = ll.distribution(name, **truth).ppf(np.arange(1, 20_001) / 20_001)
    fit = ll.fit(x, name, method, fixed={key: truth[key] for key in known})
    assert dict(fit.params) == pytest.approx(truth, rel=0.06)


@both_laws
@every_method
@every_problem
@seeded
@given(log_alpha=st.floats(-1, 1.5), log_factor=st.floats(-100, 100), n=st.integers(8, 60))
def test_a_change_of_units_moves_only_the_rate(name, method, known, log_alpha, log_factor, n):
    truth, factor = {"alpha": 10**log_alpha, "lam": 1.0}, 10**log_factor
    x, rescaled = ll.draw_samples(name, truth, n, 1)[0], truth | {"lam": 1 / factor}
    before = ll.fit(x, name, method, fixed={key: truth[key] for key in known}).params
    after = ll.fit(x * factor, name, method, fixed={key: rescaled[key] for key in known}).params
    assert [after["alpha"], after["lam"] * factor] == pytest.approx(list(before.values()), rel=1e-5)


@every_method
def test_the_rayleigh_fit_is_the_exponential_fit_of_the_squares(method):
    x = ll.draw_samples(RAYLEIGH, {"alpha": 0.7, "lam": 2}, 20, 200)
    options = {"ddof": 0} if method == "moments" else {}
    squares = ll.fit_many(x**2, "generalized_exponential", method, **options)
    fits = ll.fit_many(x, RAYLEIGH, method)
    assert (fits.status == "converged").all()
    np.testing.assert_allclose([fits.alpha, fits.lam**2], [squares.alpha, squares.lam], rtol=1e-5)


@pytest.mark.parametrize("name", [*POWERS, "unit_generalized_exponential"])
@pytest.mark.parametrize(("method", "numerator"), [("mle", 6), ("unbiased", 5)])
def test_with_the_rate_known_the_shape_has_an_inverse_gamma_law(name, method, numerator):
    study = ll.simulate(name, {"alpha": 0.4, "lam": 3}, 6, [method], ["lam"], 20_000)
    exact = stats.invgamma(6, scale=0.4 * numerator)
    assert stats.kstest(study.estimates().alpha_hat, exact.cdf).pvalue > 0.001


@pytest.mark.parametrize("method", ["mle", "moments", "lmoments"])
def test_at_a_known_shape_of_one_the_squared_rate_has_an_inverse_gamma_law(method):
    study = ll.simulate(RAYLEIGH, {"alpha": 1, "lam": 3}, 6, [method], ["alpha"], 20_000)
    exact = stats.invgamma(6, scale=6 * 3**2)
    assert stats.kstest(study.estimates().lam_hat ** 2, exact.cdf).pvalue > 0.001


@both_laws
@every_method
def test_a_shape_beyond_the_largest_double_is_no_answer(name, method):
    narrow = 1000 + np.outer([1e-3, 0.1], np.arange(10))
    assert (ll.fit_many(narrow, name, method).status == "failed").all()


@pytest.mark.parametrize(
    ("data", "arguments", "message"),
    [
        ([1.0], {"method": "unbiased", "fixed": {"lam": 1}}, "two values or more"),
        ([1.0, 2.0], {"method": "unbiased", "fixed": {"alpha": 1}}, "needs lam known"),
        ([40.0, 50.0], {"fixed": {"lam": 1}}, "too large"),
        ([1.0, 2.0], {"method": "moments", "ddof": 2}, "ddof must be 0"),
    ],
)
def test_refusals_name_the_cause(data, arguments, message):
    with pytest.raises(ValueError, match=message):
        ll.fit(data, RAYLEIGH, **arguments)
