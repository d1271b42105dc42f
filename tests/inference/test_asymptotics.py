"""Large-sample covariances against closed forms and simulation."""

import numpy as np
import pytest

import lifelaws as ll

RAYLEIGH = ll.distribution("generalized_rayleigh", alpha=2.5, lam=1.7)


@pytest.mark.parametrize("known", [[], ["alpha"], ["lam"]], ids=str)
@pytest.mark.parametrize("method", ["mle", "moments"])
@pytest.mark.parametrize(
    ("name", "alpha"), [("generalized_rayleigh", 2.5), ("generalized_exponential", 0.6)]
)
def test_the_covariance_is_that_of_simulated_estimates(name, alpha, method, known):
    law, n = ll.distribution(name, alpha=alpha, lam=1.7), 1000
    expected = ll.asymptotic_covariance(law, n, method, known)
    fits = ll.simulate(name, law.params, n, [method], known, 2500).estimates()
    errors = {key: fits[f"{key}_hat"] - law.params[key] for key in expected}
    for (first, second), value in expected.stack().items():
        products = errors[first] * errors[second]
        assert abs(products.mean() - value) < 4 * products.sem()


def test_closed_forms():
    assert ll.asymptotic_covariance(RAYLEIGH, 40, known="lam").to_dict() == {
        "alpha": {"alpha": pytest.approx(2.5**2 / 40)}
    }
    weibull = ll.asymptotic_covariance(ll.distribution("weibull", shape=3, scale=1e9))
    c = 6 / np.pi**2 * (1 - np.euler_gamma)
    expected = [[54 / np.pi**2, c * 1e9], [c * 1e9, (1 + c * (1 - np.euler_gamma)) * 1e18 / 9]]
    np.testing.assert_allclose(weibull, expected, rtol=1e-12)


@pytest.mark.parametrize("alpha", [0.01, 0.5, 1, 2, 1000])
@pytest.mark.parametrize("lam", [1e-9, 1, 1e9])
def test_moments_are_never_more_precise_than_maximum_likelihood(alpha, lam):
    law, size = ll.distribution("generalized_rayleigh", alpha=alpha, lam=lam), [alpha, lam]
    excess = ll.asymptotic_covariance(law, method="moments") - ll.asymptotic_covariance(law)
    least, most = np.linalg.eigvalsh(excess / np.outer(size, size))
    assert most > 0 and least > -1e-12 * most  # zero at alpha = 1, where the mean is a score


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "wls"}, "measure it with simulate"),
        ({"law": ll.distribution("gamma", shape=2, rate=1), "method": "moments"}, "use 'mle'"),
        ({"law": ll.distribution("two_parameter_exponential", loc=0, scale=1)}, "moves with"),
        ({"law": "weibull"}, "law must be a distribution"),
        ({"known": "rate"}, "no parameter 'rate'"),
        ({"known": ["alpha", "lam"]}, "nothing to fit"),
        ({"n": 0}, "n must be at least 1"),
    ],
)
def test_refusals_name_the_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        ll.asymptotic_covariance(**{"law": RAYLEIGH, **arguments})
