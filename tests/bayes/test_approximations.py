"""Lindley's approximation and the two samplers against the exact posterior, and their warnings."""

import numpy as np
import pytest
from scipy.signal import lfilter

import lifelaws as ll
from lifelaws.bayes import PosteriorWarning
from lifelaws.bayes.diagnostics import effective_size, r_hat

GE = "generalized_exponential"
PRIOR = {"alpha": (2, 1.5), "lam": (3, 0.5)}
every_family = pytest.mark.parametrize(
    "family", [GE, "generalized_rayleigh", "unit_generalized_exponential"]
)


def quantile_sample(family, alpha, n, lam=1.5):
    return ll.distribution(family, alpha=alpha, lam=lam).ppf((np.arange(n) + 0.5) / n)


def summaries(posterior):
    losses = ("squared", "linex", "weighted_quadratic")
    estimates = [value for loss in losses for value in posterior.estimate(loss).values()]
    return np.array([*estimates, posterior.reliability(0.5).estimate.item()])


@every_family
def test_the_error_of_lindleys_approximation_falls_as_the_square_of_n(family):
    def error(n):
        x = quantile_sample(family, 2, n)
        exact, rough = (ll.posterior(x, family, PRIOR, m) for m in ("quadrature", "lindley"))
        return np.abs(summaries(rough) - summaries(exact))

    assert (error(2000) < error(200) / 60).all()  # a wrong term would leave a factor of 10


@every_family
@pytest.mark.parametrize(("method", "draws"), [("mcmc", 4000), ("importance", 10_000)])
def test_a_sampler_agrees_with_quadrature(family, method, draws):
    x = quantile_sample(family, 1.1, 25)
    exact, sampled = (
        ll.posterior(x, family, PRIOR),
        ll.posterior(x, family, PRIOR, method, draws=draws),
    )
    assert sampled.reliable
    for name, error in sampled.diagnostics.mcse.items():
        assert sampled.mean[name] == pytest.approx(exact.mean[name], abs=4 * error)
    np.testing.assert_allclose(summaries(sampled), summaries(exact), rtol=0.03)
    for kind in ("equal_tailed", "hpd"):
        np.testing.assert_allclose(sampled.interval(0.8, kind), exact.interval(0.8, kind), 0.06)
    np.testing.assert_allclose(sampled.reliability(0.5), exact.reliability(0.5), atol=0.02)


@pytest.mark.filterwarnings("ignore:the chains have not mixed")  # many, but short
def test_the_reported_error_of_the_chains_is_their_real_scatter():
    x = quantile_sample(GE, 1, 20)
    truth = ll.posterior(x).mean["lam"]
    runs = [
        ll.posterior(x, method="mcmc", draws=400, burn_in=200, chains=40, seed=s) for s in range(2)
    ]
    chains = np.concatenate([run.draws.lam.groupby("chain").mean() for run in runs])
    scatter = np.sqrt(np.mean((chains - truth) ** 2) / 40)
    assert runs[0].diagnostics.mcse["lam"] == pytest.approx(scatter, rel=0.3)


def test_a_seed_repeats_its_draws():
    x = quantile_sample(GE, 1, 10)
    first, again, other = (ll.posterior(x, method="importance", seed=s).draws for s in (1, 1, 2))
    assert first.equals(again) and not first.equals(other)
    assert first.weight.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("method", "alpha", "n", "options", "message"),
    [
        ("importance", 2.5, 100, {}, "effective sample size"),
        ("mcmc", 30, 100, {"draws": 200, "burn_in": 0}, "not mixed"),
        ("lindley", 8, 10, {}, "too far"),
    ],
)
def test_an_answer_that_cannot_be_trusted_warns(method, alpha, n, options, message):
    with pytest.warns(PosteriorWarning, match=message):
        posterior = ll.posterior(quantile_sample(GE, alpha, n, 0.5), method=method, **options)
    assert not posterior.reliable and "unreliable" in repr(posterior)


def test_lindleys_approximation_needs_an_mle():
    with pytest.raises(ValueError, match="has none"):
        ll.posterior([7, 7, 7], method="lindley")


@pytest.mark.parametrize("rho", [0, 0.5, 0.9])
def test_the_effective_size_of_an_autoregression(rho):
    chains = lfilter([1], [1, -rho], np.random.default_rng(0).normal(size=(20_000, 4)), axis=0)
    assert effective_size(chains) == pytest.approx(80_000 * (1 - rho) / (1 + rho), rel=0.1)
    assert r_hat(chains) < 1.005


def test_r_hat_sees_a_shift_a_wider_chain_and_a_drift():
    chains = np.random.default_rng(0).normal(size=(1000, 4))
    drift = np.linspace(-1, 1, 1000)[:, None]
    for faulty in (chains + np.array([0, 0, 0, 1]), chains * [1, 1, 1, 3], chains + drift):
        assert r_hat(faulty) > 1.05


def test_lindleys_approximation_warns_under_a_prior_that_outweighs_the_data():
    x, prior = (
        ll.dataset("air_conditioning").values / 100,
        {"alpha": (1000, 1230), "lam": (1000, 690)},
    )
    exact = ll.posterior(x, GE, prior)
    found = [exact.mean["alpha"], *exact.interval().loc["alpha"]]
    assert found == pytest.approx([0.813, 0.764, 0.863], abs=5e-4)
    with pytest.warns(PosteriorWarning, match="alpha is too far from the exact"):
        assert not ll.posterior(x, GE, prior, "lindley").reliable


@pytest.mark.filterwarnings("ignore::lifelaws.PosteriorWarning")
@pytest.mark.parametrize(("method", "options"), [("lindley", {}), ("importance", {"draws": 2000})])
def test_an_interval_that_is_trusted_holds_nearly_its_level(method, options):
    masses = {True: [], False: []}
    for n in (3, 5, 20):
        for x in ll.draw_samples(GE, {"alpha": 1, "lam": 1}, n, 15):
            exact, rough = ll.posterior(x), ll.posterior(x, method=method, **options)
            ends = rough.interval().T if rough.reliable or n > 3 else {}
            masses[rough.reliable] += [np.ptp(exact.cdf(name, ends[name])) for name in ends]
    assert len(masses[True]) > 10 and min(masses[True]) > 0.9
    assert masses[False]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "question",
    [
        lambda p: p.estimate("linex", c=60),
        lambda p: p.interval(1 - 1e-9),
        lambda p: p.reliability(8),
    ],
)
def test_a_trusted_approximation_warns_of_an_answer_that_is_beyond_it(question):
    rough = ll.posterior(ll.dataset("air_conditioning").values / 100, method="lindley")
    assert rough.reliable and rough.mean and len(rough.interval()) and len(rough.reliability(0.5))
    with pytest.warns(PosteriorWarning, match="too far from the exact"):
        question(rough)


def test_an_answer_that_overflows_is_refused():
    x, prior = 10_000 + np.arange(8) / 3, {"alpha": (0, 0), "lam": (0, 0)}
    with pytest.raises(ValueError, match="beyond floating-point"):
        ll.posterior(x, "generalized_rayleigh", prior).estimate("absolute")
    many = ll.posterior_many([x], "generalized_rayleigh", prior, "absolute")
    assert many.status.tolist() == ["failed"] and many.alpha.isna().all()
