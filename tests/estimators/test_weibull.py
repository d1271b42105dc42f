"""Morice's Weibull estimators against their printed formulas, SciPy and simulation."""

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats
from scipy.special import gamma

import lifelaws as ll
from lifelaws.reproductions import morice
from lifelaws.weibull import optimal_percentiles, percentile_variance

X = np.array([0.31, 0.58, 0.77, 1.02, 1.24, 1.61, 2.05, 2.9])
ONE_LONG_LIFE = [0.7, 0.8, 0.9, 1.0, 1.0, 1.1, 1.2, 1.3, 1.4, 4.0]
METHODS = ["mle", "lloyd_lipow", "gumbel_menon", "dubey", "moments", "lmoments", "regression"]
UNIT = {"shape": 1, "scale": 1}


def estimates(data, method, **arguments):
    return list(ll.fit(data, "weibull", method, **arguments).params.values())


def height(p):
    return np.log(-np.log(1 - np.asarray(p)))


@pytest.mark.parametrize("start", [None, 0.5, 6])
def test_the_iteration_settles_on_the_mle(start):
    shape, _, scale = stats.weibull_min.fit(X, floc=0)
    assert estimates(X, "iterated_mle", start=start) == pytest.approx([shape, scale], rel=1e-4)
    assert estimates(X, "iterated_mle", start=start) == pytest.approx(estimates(X, "mle"), rel=1e-7)


def test_an_iteration_that_swings_for_ever_fails_alone():
    with pytest.raises(ValueError, match="did not settle in 1000 steps; use 'mle'"):
        ll.fit(ONE_LONG_LIFE, "weibull", "iterated_mle")
    rows = [np.arange(1, 11), ONE_LONG_LIFE, np.arange(1, 11) ** 2]
    fits = ll.fit_many(rows, "weibull", "iterated_mle")
    assert fits.status.tolist() == ["converged", "failed", "converged"]
    np.testing.assert_allclose(fits["shape"][::2], ll.fit_many(rows, "weibull")["shape"][::2], 1e-7)


@pytest.mark.parametrize(("power", "bracket"), [(1, (1.01, 50)), (4, (0.05, 0.99))])
def test_lloyd_and_lipow_take_the_root_that_is_not_one(power, bracket):
    x = X**power
    shape = optimize.brentq(
        lambda b: np.mean(x**b) ** (1 / b) * gamma(1 + 1 / b) - x.mean(), *bracket
    )
    assert estimates(x, "lloyd_lipow") == pytest.approx([shape, np.mean(x**shape) ** (1 / shape)])


def test_gumbel_and_menon_match_the_moments_of_the_logarithms():
    shape, scale = estimates(X, "gumbel_menon")
    law = stats.gumbel_l(np.log(scale), 1 / shape)
    assert (law.mean(), law.std()) == pytest.approx((np.log(X).mean(), np.log(X).std(ddof=1)))


@pytest.mark.parametrize("power", [1e-3, 1, 12])
def test_moments_and_lmoments_match_the_sample(power):
    x = X**power
    shape, scale = estimates(x, "moments")
    law = stats.weibull_min(shape, scale=scale)
    assert (law.mean(), law.std()) == pytest.approx((x.mean(), x.std(ddof=1)), rel=1e-6)
    shape, scale = estimates(x, "lmoments")
    mean = stats.weibull_min.mean(shape, scale=scale)
    smaller_of_two = stats.weibull_min.mean(shape, scale=scale / 2 ** (1 / shape))
    half_mean_gap = np.abs(x[:, None] - x).sum() / (2 * 8 * 7)
    assert (mean, mean - smaller_of_two) == pytest.approx((x.mean(), half_mean_gap), rel=1e-8)


def test_dubey_uses_the_order_statistics_of_the_article():
    x = np.arange(1.0, 101) ** 0.7
    w, logs = height([0.07, 0.905]), np.log(x[[6, 90]])  # 7 is whole, and 90.5 goes up to 91
    shape = (w[0] - w[1]) / (logs[0] - logs[1])
    expected = [shape, np.exp(np.mean(logs - w / shape))]
    assert estimates(x, "dubey", percentiles=[0.07, 0.905]) == pytest.approx(expected)
    by_default = [
        estimates(x, "dubey", percentiles=optimal_percentiles(name))[i]
        for i, name in enumerate(UNIT)
    ]
    assert estimates(x, "dubey") == by_default
    one = x[79] / (-np.log(1 - 0.796812)) ** (1 / 2)
    assert estimates(x, "dubey", fixed={"shape": 2}) == pytest.approx([2, one])


@pytest.mark.parametrize("position", ["mean", "median"])
def test_regression_is_least_squares_on_weibull_paper(position):
    i = np.arange(1, 9)
    f = stats.f.median(2 * i, 2 * (9 - i))
    slope, intercept = np.polyfit(
        np.log(X), height(i / 9 if position == "mean" else i * f / (9 - i + i * f)), 1
    )
    expected = [slope, np.exp(-intercept / slope)]
    assert estimates(X, "regression", position=position) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("sample", "ranks"),
    [
        (ll.Sample.type_ii([1, 2, 4], 10), [1, 2, 3]),
        (ll.Sample.doubly_censored([1, 2, 4], 2, 1), [3, 4, 5]),
        # Johnson's increment is (n + 1 - the last rank) / (1 + the units at risk).
        (ll.Sample([0.5, 1, 2, 3, 4], [1, 0, 0, 1, 0]), [1.2, 2.4, 4.2]),
        (ll.Sample.progressive([1, 2, 4], [2, 0, 1]), [1, 2.5, 4]),
    ],
    ids=repr,
)
def test_regression_adjusts_the_ranks_for_censoring(sample, ranks):
    slope, intercept = np.polyfit(np.log([1, 2, 4]), height(np.divide(ranks, sample.n + 1)), 1)
    assert estimates(sample, "regression") == pytest.approx([slope, np.exp(-intercept / slope)])


@pytest.mark.parametrize(
    ("method", "known"),
    [
        (method, known)
        for method in METHODS
        for known in ([], ["shape"], ["scale"])
        if (method, known) != ("lloyd_lipow", ["scale"])
    ],
    ids=str,
)
@settings(derandomize=True, deadline=None, database=None, max_examples=8)
@given(shape=st.floats(0.5, 40), log_scale=st.floats(-100, 100))
def test_an_even_sample_returns_its_law_in_any_unit(method, known, shape, log_scale):
    truth = {"shape": shape, "scale": 10**log_scale}
    x = stats.weibull_min(shape, scale=truth["scale"]).ppf((np.arange(5000) + 0.5) / 5000)
    found = estimates(x, method, fixed={name: truth[name] for name in known})
    assert found == pytest.approx(list(truth.values()), rel=0.025, abs=0)


@pytest.mark.parametrize(
    ("arguments", "percentiles", "constant"),
    [
        (("shape",), [0.167538, 0.973792], 0.916272),
        (("scale",), [0.397715, 0.820242], 1.35927),
        (("scale", True, 2), [0.6223, 0.9199], 1.2202),
    ],
)
def test_the_optimal_pairs_beat_every_pair_on_a_grid(arguments, percentiles, constant):
    best = optimal_percentiles(*arguments)
    least = percentile_variance(best, *arguments[:2])
    assert [*best, least] == pytest.approx([*percentiles, constant], abs=5e-5)
    grid = np.linspace(0.01, 0.99, 30)
    pairs = [(p, q) for p in grid for q in grid if p < q]
    assert least < min(percentile_variance(pair, *arguments[:2]) for pair in pairs)


def test_the_optimal_single_percentile_solves_its_equation():
    p = optimize.brentq(lambda p: 2 * p + np.log(1 - p), 0.5, 0.9)
    assert optimal_percentiles("scale", True) == pytest.approx([p], abs=1e-6)
    assert percentile_variance(p, "scale", True) == pytest.approx(1 / (4 * p * (1 - p)))


@pytest.mark.parametrize("known", [[], ["shape"], ["scale"]], ids=str)
def test_the_variance_constants_are_those_of_simulation(known):
    odd = {"method": "dubey", "percentiles": [0.1, 0.45, 0.9]}
    methods = {"mle": {}, "dubey": {}, "odd": odd} | ({} if known else {"gumbel_menon": {}})
    summary = ll.simulate("weibull", UNIT, 1500, methods, known, 3000).summary()
    for row in summary.itertuples():
        if row.method == "mle":
            constant = morice.likelihood_variance(row.parameter, bool(known))
        elif row.method == "gumbel_menon":
            constant = morice.gumbel_menon_variance(row.parameter)
        else:
            best = optimal_percentiles(row.parameter, bool(known))
            chosen = odd["percentiles"] if row.method == "odd" else best
            constant = percentile_variance(chosen, row.parameter, bool(known))
        assert abs(row.mse - constant / 1500) < 4 * row.mse_mcse


@pytest.mark.parametrize(
    ("data", "method", "arguments", "message"),
    [
        (X, "lloyd_lipow", {"fixed": {"scale": 1}}, "not defined with the scale known"),
        (X, "iterated_mle", {"start": -1}, "start must be"),
        (X, "iterated_mle", {"steps": 0}, "steps must be at least 1"),
        (X, "dubey", {"percentiles": 0.5}, "as many distinct percentiles"),
        (X, "dubey", {"percentiles": [17, 97]}, "strictly between 0 and 1"),
        ([1, 2, 2, 2, 2, 2, 2, 2, 2, 3], "dubey", {}, "no line of positive slope"),
        (ll.Sample([1, 1, 3], [0, 0, 1]), "regression", {}, "no line of positive slope"),
        ([2, 2, 2], "moments", {"fixed": {"scale": 1}}, "spread of the values is zero"),
        ([2, 2, 2], "gumbel_menon", {"fixed": {"scale": 1}}, "spread of the values is zero"),
        (X, "unbiased", {}, "needs the shape known"),
        (ll.Sample(X, X > 2), "unbiased", {"fixed": {"shape": 2}}, "unbiased only for"),
        (ll.Sample(X, left=1), "unbiased", {"fixed": {"shape": 2}}, "unbiased only for"),
    ],
)
def test_refusals_name_the_cause(data, method, arguments, message):
    with pytest.raises(ValueError, match=message):
        ll.fit(data, "weibull", method, **arguments)


@pytest.mark.parametrize("censored", [None, [0, 0, 0, 0, 0, 0, 1, 1]])
def test_regression_of_time_on_probability(censored):
    seen = X if censored is None else X[:6]
    ranks = np.arange(1, len(seen) + 1)
    height = np.log(-np.log1p(-stats.beta.median(ranks, 9 - ranks)))
    line = stats.linregress(height, np.log(seen))
    options = {"censored": censored, "position": "median", "direction": "x_on_y"}
    fit = ll.fit(X, "weibull", "regression", **options)
    assert list(fit.params.values()) == pytest.approx([1 / line.slope, np.exp(line.intercept)])
    printed = " ".join(repr(fit).split())
    assert "x on y (time on probability), with exact median ranks" in printed
    assert ("Johnson" in printed) == (censored is not None)
    through_scale = estimates(X, "regression", fixed={"scale": 2}, **options)[0]
    assert through_scale == pytest.approx(height @ height / (height @ np.log(seen / 2)))


def test_a_regression_names_its_default_direction_and_refuses_an_unknown_one():
    assert "y on x (probability on time), with mean" in repr(ll.fit(X, "weibull", "regression"))
    with pytest.raises(ValueError, match="x_on_y"):
        ll.fit(X, "weibull", "regression", direction="x")


@pytest.mark.parametrize("largest", [1e3, 1e6, 1e12])
def test_percentile_fit_where_one_value_dwarfs_the_rest(largest):
    """The reference solves the two normal equations in 80 digits."""
    x = [0.001, 0.02, 0.3, 2.0, largest]
    fit = ll.fit(x, "weibull", "percentile")
    with mpmath.workdps(80):
        hazards = [-mpmath.log(1 - mpmath.mpf(i) / 6) for i in range(1, 6)]

        def scale(power):
            q = [h**power for h in hazards]
            return mpmath.fdot(x, q) / mpmath.fdot(q, q)

        def loss(power):
            gaps = [t - scale(power) * h**power for t, h in zip(x, hazards, strict=True)]
            return mpmath.fdot(gaps, gaps)

        power = mpmath.findroot(lambda a: mpmath.diff(loss, a), 1 / fit.params["shape"])
        assert loss(power) < min(loss(power * 0.99), loss(power * 1.01))
        expected = {"shape": float(1 / power), "scale": float(scale(power))}
    assert dict(fit.params) == pytest.approx(expected, rel=1e-9)
