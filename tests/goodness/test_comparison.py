"""The ranking against SciPy's fits, and the ways in which a family could win unfairly."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifelaws as ll

B = np.array([0.31, 0.58, 0.77, 1.02, 1.24, 1.61, 2.05, 2.9])
FLAGS = np.array([0, 0, 1, 0, 0, 1, 0, 1], dtype=bool)


class RateWeibull(ll.Family):
    parameters = {"power": "positive", "rate": "positive"}

    def logsf(self, x, power, rate):
        return -((rate * x) ** power)

    def logpdf(self, x, power, rate):
        return np.log(power / x) + power * np.log(rate * x) - (rate * x) ** power


class Faulty(RateWeibull):
    def logpdf(self, x, power, rate):
        raise KeyError("typo")


def test_criteria_agree_with_scipy_on_censored_data():
    laws = {"weibull": stats.weibull_min, "lognormal": stats.lognorm, "exponential": stats.expon}
    table = ll.compare(B, list(laws), censored=FLAGS)
    for name, law in laws.items():
        params = law.fit(stats.CensoredData.right_censored(B, FLAGS), floc=0)
        loglik = law.logpdf(B[~FLAGS], *params).sum() + law.logsf(B[FLAGS], *params).sum()
        k = len(params) - 1
        aic = 2 * k - 2 * loglik
        expected = [k, loglik, aic, aic + 2 * k * (k + 1) / (7 - k), k * np.log(8) - 2 * loglik]
        assert list(table.loc[name, "k":"bic"]) == pytest.approx(expected, abs=1e-5)
    assert table["aic"].is_monotonic_increasing
    odds = np.exp(-table["aic"] / 2)
    np.testing.assert_allclose(table["weight"], odds / odds.sum())


def test_every_kind_of_input_gives_the_same_table():
    expected = ll.compare(B, censored=FLAGS)
    for data, flags in [
        (list(B), list(FLAGS)),
        (pd.Series(B), pd.Series(FLAGS)),
        (stats.CensoredData.right_censored(B, FLAGS), None),
        (ll.Sample(B, FLAGS), None),
    ]:
        pd.testing.assert_frame_equal(ll.compare(data, censored=flags), expected)


def test_the_default_families_follow_the_support():
    lifetimes, shares = set(ll.compare(B).index), set(ll.compare(B / 3).index)
    assert {"weibull", "gamma", "generalized_rayleigh"} <= lifetimes < shares
    assert {"beta", "unit_generalized_exponential"} <= shares - lifetimes
    assert not {"normal", "gev", "two_parameter_exponential"} & shares


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_order_does_not_depend_on_the_unit(factor):
    plain = ll.compare(B)
    scaled = ll.compare(B * factor, plain.index)
    np.testing.assert_allclose(scaled["delta_aic"][plain.index], plain["delta_aic"], atol=1e-5)


def test_a_family_that_fails_gives_its_reason_and_the_rest_are_ranked():
    table = ll.compare(B, ["beta", Faulty, "gamma", "weibull"])
    assert list(table["status"]) == ["converged"] * 2 + ["failed"] * 2
    assert "rescale" in table.loc["beta", "note"] and "typo" in table.loc["faulty", "note"]
    assert table.loc[["beta", "faulty"], "k":"weight"].isna().all(axis=None)
    assert table["weight"].sum() == pytest.approx(1)


def test_two_names_for_one_law_share_one_weight():
    plain = ll.compare(B, ["weibull", "gamma"])
    table = ll.compare(B, ["weibull", RateWeibull, "gamma", "weibull", RateWeibull()])
    assert len(table) == 3 and table.loc["rate_weibull", "same_as"] == "weibull"
    assert list(table.index).index("rate_weibull") == list(table.index).index("weibull") + 1
    np.testing.assert_allclose(table["weight"][plain.index], plain["weight"])


def test_a_boundary_fit_names_its_limit_and_pays_for_every_parameter():
    row = ll.compare(ll.dataset("aircraft_glass")).loc["nadarajah_haghighi"]
    assert (row["status"], row["k"]) == ("boundary", 2) and "Gompertz" in row["note"]


def test_a_boundary_fit_that_is_a_simpler_family_is_no_rival_to_it():
    table = ll.compare(ll.dataset("air_conditioning"), ["weighted_nd", "nd"])
    assert list(table.index) == ["nd", "weighted_nd"]
    assert list(table["same_as"]) == ["", "nd"] and list(table["weight"]) == [1, 0]


def test_a_needless_threshold_wins_no_more_often_than_a_needless_shape():
    rng, pair = np.random.default_rng(0), ["exponential", "two_parameter_exponential"]
    tables = [ll.compare(rng.exponential(size=50), pair) for _ in range(300)]
    # Twice the gain in log-likelihood is chi-square on 2 degrees of freedom.
    by_plain_aic = np.mean([table["aic"].idxmin() == pair[1] for table in tables])
    as_ranked = np.mean([table.index[0] == pair[1] for table in tables])
    assert by_plain_aic == pytest.approx(stats.chi2.sf(2, 2), abs=0.08)
    assert as_ranked == pytest.approx(stats.chi2.sf(4, 2), abs=0.06)


def test_only_a_sharp_end_is_charged():
    u = (np.arange(200) + 0.5) / 200
    for xi, charged in [(0.3, False), (-0.2, False), (-0.7, True)]:
        data = stats.genextreme.ppf(u, -xi)
        assert ("adds 2" in ll.compare(data, "gev").loc["gev", "note"]) == charged


@pytest.mark.parametrize(
    ("data", "how", "cause"),
    [
        ([7, 7, 7, 7], {}, "all values are equal"),
        ([0, 1, 2, 2, 3, 5, 8], {}, "position 1 is zero"),
        ([1, -2, 3], {}, "position 2 is negative"),
        ([900, 300, 450], {"censored": [0, 1, 1]}, "only failure time"),
        ([1, 2], {"censored": [1, 1]}, "every value is censored"),
        (B, {"families": ["beta", "kumaraswamy"]}, "no family could be fitted.*rescale"),
        (B, {"families": ["weibul"]}, "did you mean 'weibull'"),
        (B, {"families": []}, "families is empty"),
        (B, {"families": ["weibull", type("Weibull", (RateWeibull,), {})]}, "two different"),
    ],
)
def test_bad_requests_name_their_cause(data, how, cause):
    with pytest.raises(ValueError, match=cause):
        ll.compare(data, **how)
