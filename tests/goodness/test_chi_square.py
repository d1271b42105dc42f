"""The chi-square tests against their textbook formulas, and their levels by simulation."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifelaws as ll

pytestmark = pytest.mark.filterwarnings("ignore::lifelaws.goodness.SmallCountWarning")

UNIT = "unit_generalized_exponential"
MODIFIED = ["nrr", "dn", "mcculloch", "singh"]
GLASS = ll.dataset("aircraft_glass").scaled(0.01)
WEIBULL = ll.draw_samples("weibull", {"shape": 1.5, "scale": 2}, 80, 20)


class Lomax(ll.Family):
    parameters = {"shape": "positive", "scale": "positive"}

    def logpdf(self, x, shape, scale):
        return np.log(shape / scale) - (shape + 1) * np.log1p(x / scale)

    def logsf(self, x, shape, scale):
        return -shape * np.log1p(x / scale)


class TwoSteps(ll.Family):
    """Flat on each half of (0, 1), so that classes which split at 1/2 lose no information."""

    parameters = {"odds": "positive"}
    support = (0.0, 1.0)

    def logpdf(self, x, odds):
        return np.log(2 * np.where(x < 0.5, odds, 1) / (1 + odds))

    def logcdf(self, x, odds):
        return np.log(2 * (odds * np.minimum(x, 0.5) + np.maximum(x - 0.5, 0)) / (1 + odds))


def textbook(x, alpha, lam, limits):
    """The matrices and statistics for the unit law, from closed forms and plain inverses."""
    n, t, edge = len(x), x / (1 - x), limits / (1 - limits)
    base = -np.expm1(-lam * edge)
    cdf = base**alpha
    p = np.diff(cdf, prepend=0, append=1)
    slopes = np.array([cdf * np.log(base), alpha * edge * (1 - base) * cdf / base])
    dp = np.diff(slopes, prepend=0, append=0).T
    counts = np.histogram(x, [0, *limits, 1])[0]
    z, b = (counts - n * p) / np.sqrt(n * p), dp / np.sqrt(p)[:, None]
    info = ll.distribution(UNIT, alpha=alpha, lam=lam).fisher_information()
    scores = [
        1 / alpha + np.log(-np.expm1(-lam * t)),
        1 / lam - t + (alpha - 1) * t / np.expm1(lam * t),
    ]
    w, j, inv, eye = np.sum(scores, axis=1) / np.sqrt(n), b.T @ b, np.linalg.inv, np.eye(len(p))
    star, weight = z - b @ inv(info) @ w, inv(eye - b @ inv(info) @ b.T)
    matrices = {"Z": z, "B": b, "I": info, "J": j, "L": counts / p @ dp, "W": w}
    return matrices, {
        "pearson": z @ z,
        "nrr": z @ weight @ z,
        "dn": z @ (eye - b @ inv(j) @ b.T) @ z,
        "mcculloch": z @ b @ (inv(info - j) + inv(j)) @ b.T @ z,
        "singh": star @ weight @ star,
    }


def assert_level(pvalues, level=0.05):
    error = np.sqrt(level * (1 - level) / len(pvalues))
    assert not pvalues.isna().to_numpy().any()
    assert np.all(np.abs((pvalues <= level).mean() - level) < 4 * error)


@pytest.mark.parametrize("classes", [7, 4, [0.22, 0.25, 0.3, 0.4], [0.15, 0.3, 0.35, 0.6]])
@pytest.mark.parametrize("method", ["mle", "ad", "mps"])
def test_matrices_and_statistics_follow_the_textbook(classes, method):
    fit = ll.fit(GLASS, UNIT, method)
    k = classes if isinstance(classes, int) else len(classes) + 1
    limits = fit.distribution.ppf(np.arange(1, k) / k) if k == classes else np.array(classes)
    matrices, statistics = textbook(GLASS.values, *fit.params.values(), limits)
    df = {"pearson": k - 3, "nrr": k - 1, "dn": k - 3, "mcculloch": 2, "singh": k - 1}
    for test in df if method == "mle" else ["pearson", "dn", "singh"]:
        result = ll.goodness_of_fit(fit, test, classes)
        assert result.statistic == pytest.approx(statistics[test], rel=1e-4)
        assert result.df == df[test]
        assert result.pvalue == pytest.approx(stats.chi2.sf(result.statistic, df[test]))
        assert result.critical_value(0.1) == pytest.approx(stats.chi2.isf(0.1, df[test]))
    for name, matrix in matrices.items():
        np.testing.assert_allclose(getattr(result, name), matrix, rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize("family", ["weibull", "gamma", "gev", "cauchy", "nd", "lognormal"])
def test_identities_at_the_mle(family):
    fit = ll.fit(WEIBULL[0], family)
    y, u, s, q = (ll.goodness_of_fit(fit, test, 8) for test in MODIFIED)
    assert y.statistic == pytest.approx(u.statistic + s.statistic)
    assert q.statistic == pytest.approx(y.statistic, rel=1e-4)
    assert y.statistic == pytest.approx(y.Z @ y.Z + y.L @ np.linalg.solve(y.I - y.J, y.L) / fit.n)
    np.testing.assert_allclose(y.I, fit.distribution.fisher_information(), rtol=1e-4, atol=1e-6)


def test_a_fixed_parameter_is_not_counted():
    x, k = WEIBULL[1], 6
    result = ll.goodness_of_fit(ll.fit(x, "weibull", fixed={"shape": 1}), "nrr", k)
    # Rao and Robson's closed form for the exponential law.
    survival = 1 - np.arange(k + 1) / k
    v = np.diff(-survival * np.log(np.maximum(survival, 1e-300)))
    gaps = np.bincount((k * stats.expon.cdf(x, scale=x.mean())).astype(int), minlength=k) - 80 / k
    closed = k / 80 * gaps @ gaps + k**2 / 80 * (gaps @ v) ** 2 / (1 - k * v @ v)
    assert result.statistic == pytest.approx(closed, rel=1e-6)
    assert (result.parameters, result.B.shape, result.df) == (("scale",), (k, 1), k - 1)


@pytest.mark.parametrize("family", ["weibull", "normal", "gamma", "two_parameter_exponential"])
@pytest.mark.parametrize("factor", [1e-9, 1e9])
@pytest.mark.parametrize("test", ["nrr", "bn"])
def test_units_do_not_matter(family, factor, test):
    plain, scaled = (ll.goodness_of_fit(ll.fit(WEIBULL[2] * f, family), test) for f in (1, factor))
    assert (scaled.statistic, scaled.df) == (pytest.approx(plain.statistic, rel=1e-4), plain.df)


def test_a_narrow_law_is_differentiated_on_its_own_scale():
    plain, narrow = (ll.fit(x, "weibull") for x in (WEIBULL[3], WEIBULL[3] ** 1e-4))
    expected = ll.goodness_of_fit(plain).statistic
    assert ll.goodness_of_fit(narrow).statistic == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("family", "params", "replications"),
    [
        (UNIT, {"alpha": 0.5, "lam": 0.3}, 4000),
        ("weighted_nd", {"alpha": 0.1, "beta": 1.5, "lam": 0.5}, 2000),
        ("nadarajah_haghighi", {"alpha": 5, "lam": 1}, 2000),
        ("two_parameter_exponential", {"loc": 3, "scale": 2}, 4000),
        (Lomax, {"shape": 1.5, "scale": 2}, 1000),
    ],
)
def test_levels_are_nominal_at_the_mle(family, params, replications):
    samples = ll.draw_samples(family, params, 400, replications)
    assert_level(ll.goodness_of_fit_many(samples, family, MODIFIED)["pvalue"])


@pytest.mark.parametrize("classes", [7, [0.1, 0.4, 0.6, 0.8]])
@pytest.mark.parametrize("method", ["ad", "cvm", "mps"])
def test_dn_and_singh_hold_their_level_with_other_estimators(method, classes):
    samples = ll.draw_samples(UNIT, {"alpha": 0.5, "lam": 0.3}, 400, 3000)
    assert_level(ll.goodness_of_fit_many(samples, UNIT, ["dn", "singh"], method, classes)["pvalue"])


def test_pearson_rejects_too_often_and_says_so():
    samples = ll.draw_samples("normal", {"mu": 0, "sigma": 1}, 200, 2000)
    many = ll.goodness_of_fit_many(samples, "normal", "pearson", classes=4)
    assert (many["pvalue", "pearson"] < 0.05).mean() > 0.08
    assert "too small" in str(ll.goodness_of_fit(ll.fit(samples[0], "normal"), "pearson"))


def test_a_wrong_law_is_rejected():
    samples = ll.draw_samples("lognormal", {"mu": 0, "sigma": 1}, 500, 100)
    pvalues = ll.goodness_of_fit_many(samples, "weibull", [*MODIFIED, "bn"])["pvalue"]
    assert ((pvalues < 0.05).mean() > 0.8).all()


def test_a_singular_loss_is_stated_and_costs_a_degree_of_freedom():
    x, limits = np.random.default_rng(0).random(200), [0.2, 0.5, 0.7]
    fit = ll.fit(x, TwoSteps)
    result, pearson = (ll.goodness_of_fit(fit, test, limits) for test in ("nrr", "pearson"))
    assert (result.statistic, result.df) == (pytest.approx(pearson.statistic), 2)
    assert "I - J is singular" in str(result)
    with pytest.raises(ValueError, match="I - J is zero"):
        ll.goodness_of_fit(fit, "mcculloch", limits)


def test_a_boundary_fit_is_tested_and_says_so():
    with pytest.warns(ll.BoundaryWarning):
        fit = ll.fit(GLASS, "nadarajah_haghighi")
    y, u, s, q = (ll.goodness_of_fit(fit, test, 5) for test in MODIFIED)
    assert y.statistic == pytest.approx(q.statistic) == pytest.approx(u.statistic + s.statistic)
    assert y.pvalue < 0.001
    assert "Gompertz" in y.notes[0]


def test_a_sharp_threshold_counts_as_known_only_at_the_mle():
    family = "two_parameter_exponential"
    assert ll.goodness_of_fit(ll.fit(WEIBULL[0], family), "dn").df == 5
    with pytest.warns(ll.SupportWarning):
        by_distance = ll.fit(WEIBULL[0], family, "cvm")
    assert ll.goodness_of_fit(by_distance, "dn").df == 4
    with pytest.raises(ValueError, match="infinite Fisher information"):
        ll.goodness_of_fit(by_distance, "singh")


@pytest.mark.parametrize("family", ["weibull", "gamma", "weighted_nd"])
@pytest.mark.filterwarnings("ignore::lifelaws.BoundaryWarning")
def test_a_batch_agrees_with_single_tests_and_marks_bad_rows(family):
    rows = pd.DataFrame(WEIBULL[:6, ::-1].copy(), index=list("abcdef"))
    rows.iloc[1, 5] = np.nan
    tests = [*MODIFIED, "pearson", "bn", "ad"]
    many = ll.goodness_of_fit_many(rows, family, tests)
    assert many["status"]["b"] == "failed"
    assert many["statistic"].loc["b"].isna().all()
    for label in "acdef":
        for test in tests:
            one = ll.goodness_of_fit(ll.fit(rows.loc[label], family), test, replications=9)
            assert many["statistic", test][label] == pytest.approx(one.statistic, rel=2e-3)


def test_small_expected_counts_warn():
    fit = ll.fit(GLASS, UNIT)
    with pytest.warns(ll.SmallCountWarning, match="only 4.43"):
        ll.goodness_of_fit(fit, classes=7)
    assert ll.goodness_of_fit(ll.fit(WEIBULL[0, :70:2], "weibull"), classes=7).notes == ()


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("ad", {"test": "nrr"}, "only for a maximum likelihood fit.*'dn', 'singh'"),
        ("mps", {"test": "mcculloch"}, "only for a maximum likelihood fit.*'dn', 'singh'"),
        ("mle", {"test": "chi2"}, "unknown test"),
        ("mle", {"test": "dn", "classes": 3}, "at least 4 classes"),
        ("mle", {"classes": 1}, "at least 2"),
        ("mle", {"classes": 6.5}, "whole number"),
        ("mle", {"classes": 10**6}, "above the limit"),
        ("mle", {"classes": []}, "a count, or a list"),
        ("mle", {"classes": ["a"]}, "a count, or a list"),
        ("mle", {"classes": [0.3, 0.2]}, "increasing"),
        ("mle", {"classes": [0, 0.3, 1]}, "inner limits only"),
        ("mle", {"classes": [0.3, np.nan]}, "strictly between"),
        ("mle", {"classes": [0.2, 0.3, 0.9999]}, "class 4 expects no failure"),
        ("mle", {"test": "ad", "classes": 5}, "does not group"),
        ("mle", {"test": "ad", "replications": 0}, "at least 1"),
        ("mle", {"variance": "observed"}, "option of the test 'bn'"),
    ],
)
def test_bad_requests_name_their_cause(method, arguments, message):
    with pytest.raises(ValueError, match=message):
        ll.goodness_of_fit(ll.fit(GLASS, UNIT, method), **arguments)


def test_data_in_place_of_a_fit_are_refused():
    with pytest.raises(ValueError, match="needs a fit"):
        ll.goodness_of_fit(pd.Series([1.0, 2.0]))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("test", "bad", "safe"),
    [
        ("pearson", (50, "mle", 4), (50, "mle", 5)),
        ("singh", (50, "cvm", 5), (300, "cvm", 5)),
        ("singh", (300, "moments", 5), (300, "mle", 5)),
        ("dn", (300, "percentile", 5), (50, "moments", 5)),
    ],
)
def test_a_test_warns_where_it_rejects_far_too_often(test, bad, safe):
    def run(n, method, classes):
        x = ll.draw_samples("weibull", {"shape": 0.5, "scale": 1}, n, 1)[0]
        ll.goodness_of_fit(ll.fit(x, "weibull", method), test, classes)

    run(*safe)
    with pytest.warns(ll.SmallCountWarning, match="too often|too small"):
        run(*bad)
