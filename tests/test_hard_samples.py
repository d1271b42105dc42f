"""Exact methods, tests of fit and posteriors on tiny, tied, distant and heavily censored samples.

Each must give finite, ordered numbers, or raise a ValueError of the library's own wording.
"""

import traceback
import warnings
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import lifelaws as ll
from lifelaws import exponential, generalized_exponential, weibull

SEEDS = range(2)
SHAPES = {
    "tiny": lambda rng: rng.exponential(size=rng.integers(1, 4)),
    "tied": lambda rng: rng.integers(1, 3, size=rng.integers(2, 12)).astype(float),
    "distant": lambda rng: 10.0 ** rng.integers(3, 13) + rng.exponential(size=rng.integers(2, 9)),
    "scaled": lambda rng: 10.0 ** rng.choice([-100, -9, 9, 100]) * rng.exponential(size=6),
    "spread": lambda rng: np.exp(8 * rng.standard_normal(rng.integers(2, 9))),
}
SCHEMES = {
    "complete": lambda x, rng: ll.Sample(x),
    "type_ii": lambda x, rng: ll.Sample.type_ii(x, len(x) + 10 ** rng.integers(1, 4)),
    "doubly": lambda x, rng: ll.Sample.doubly_censored(
        x, rng.choice([2, 8, 300]), rng.choice([0, 50])
    ),
    "progressive": lambda x, rng: ll.Sample.progressive(np.sort(x), rng.integers(0, 40, len(x))),
    "flagged": lambda x, rng: ll.Sample([*x, *[1.5 * x.max()] * 30], [0] * len(x) + [1] * 30),
}
every_shape = pytest.mark.parametrize("shape", SHAPES)


def samples(shape, schemes=SCHEMES):
    for seed in SEEDS:
        for scheme in schemes:
            rng = np.random.default_rng([seed, *f"{shape} {scheme}".encode()])
            yield SCHEMES[scheme](SHAPES[shape](rng), rng), rng


@contextmanager
def refusal_allowed(sample):
    """Let the library's own errors and warnings pass, and none from NumPy or SciPy."""
    with warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", UserWarning)
        try:
            yield
        except Exception as error:
            last = traceback.extract_tb(error.__traceback__)[-1]
            ours = Path(ll.__file__).parent in Path(last.filename).parents
            if not (type(error) is ValueError and ours and last.line.startswith("raise")):
                error.add_note(f"{sample!r}, left = {sample.left}: {sample.values.tolist()}")
                raise


def assert_ordered(interval):
    assert np.isfinite([interval.estimate, interval.lower, interval.upper]).all(), interval
    assert interval.lower <= interval.upper, interval


def test_an_error_from_a_solver_is_no_refusal():
    with pytest.raises(np.linalg.LinAlgError), refusal_allowed(ll.Sample([1])):
        np.linalg.inv([[0.0]])


@every_shape
def test_the_exact_exponential_methods(shape):
    answered = 0
    for sample, rng in samples(shape):
        level, first, last = (
            rng.choice([0.5, 0.99, 1 - 1e-6]),
            min(sample.values),
            max(sample.values),
        )
        known = {} if sample.left or rng.random() < 0.7 else {"loc": 0}
        times = [first / 2, first, last, 100 * last]
        for function, arguments in [
            (exponential.mean_interval, ()),
            (exponential.scale_interval, ()),
            (exponential.quantile_interval, (rng.choice([1e-9, 0.1, 1 - 1e-9]),)),
            (exponential.predict, (1 if sample.left else len(sample) + 1,)),
            (exponential.reliability_interval, (rng.choice(times),)),
        ]:
            with refusal_allowed(sample):
                assert_ordered(function(sample, *arguments, level, **known))
                answered += 1
        with refusal_allowed(sample):
            assert_ordered(exponential.location_interval(sample, level))
        with refusal_allowed(sample):
            for test, p in [(exponential.mean_test, ()), (exponential.quantile_test, (0.01,))]:
                greater = [test(sample, *p, time, "greater", **known).pvalue for time in times]
                assert 0 <= greater[0] <= greater[-1] <= 1 and min(np.diff(greater)) > -1e-9
                assert 0 <= test(sample, *p, rng.choice(times), **known).pvalue <= 1
    assert answered


@every_shape
def test_the_weibull_intervals_at_a_known_shape(shape):
    answered = 0
    for sample, rng in samples(shape):
        with refusal_allowed(sample):
            test = weibull.known_shape(sample, rng.choice([0.1, 1, 40]))
            assert_ordered(test.scale_interval(0.99))
            assert_ordered(test.mean_interval(0.99))
            assert_ordered(test.quantile_interval(1e-6, 0.99))
            assert_ordered(test.reliability_interval(rng.choice(sample.values), 0.99))
            answered += 1
    assert answered


@every_shape
def test_the_tests_of_fit(shape):
    answered = 0
    for sample, rng in samples(shape):
        families = ["exponential", "weibull", "lognormal", "two_parameter_exponential"]
        with refusal_allowed(sample):
            fit = ll.fit(sample, rng.choice(families))
            for test in ("nrr", "dn", "mcculloch", "singh", "pearson", "bn", "ks", "cvm", "ad"):
                with refusal_allowed(sample):
                    result = ll.goodness_of_fit(fit, test, replications=19)
                    assert 0 <= result.pvalue <= 1 and -1e-9 < result.statistic < np.inf, result
                    answered += 1
    assert answered


@every_shape
@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("quadrature", {}),
        ("lindley", {}),
        ("importance", {"draws": 200}),
        ("mcmc", {"draws": 50, "burn_in": 50}),
    ],
)
def test_the_posteriors(shape, method, options):
    for sample, rng in samples(shape, ["complete"]):
        for strength in (0, 1, 1000):
            prior = dict.fromkeys(["alpha", "lam"], (strength, strength))
            family = rng.choice(["generalized_exponential", "generalized_rayleigh"])
            with refusal_allowed(sample):
                belief = ll.posterior(sample, family, prior, method, **options)
                kind = rng.choice(["equal_tailed", "hpd"])
                with refusal_allowed(sample):
                    limits = belief.interval(0.9, kind)
                    assert np.isfinite(limits).all(axis=None), limits
                    assert (limits.lower <= limits.upper).all()
                with refusal_allowed(sample):
                    assert np.isfinite(list(belief.estimate().values())).all()
                estimate, lower, upper = belief.reliability(sample.values[0], 0.9).iloc[0]
                assert 0 <= lower <= upper <= 1 and 0 <= estimate <= 1


@every_shape
def test_the_interval_from_the_expected_information(shape):
    for sample, _ in samples(shape, ["complete"]):
        with refusal_allowed(sample):
            limits = generalized_exponential.fisher_interval(sample)
            assert np.isfinite(limits).all(axis=None) and (limits.lower <= limits.upper).all()
