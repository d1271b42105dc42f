"""Intervals, late entry and counts, from the ranking to the record."""

import json
import pickle
import re
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifelaws as ll

pytestmark = pytest.mark.filterwarnings("error")
inf = np.inf
B = np.array([0.31, 0.58, 0.77, 1.02, 1.24, 1.61, 2.05, 2.9])
FLAGS = np.array([0, 0, 1, 0, 0, 1, 0, 1], dtype=bool)
COUNTS = np.array([1, 2, 4, 1, 3, 1, 2, 5])
MIXED = ll.Sample.interval(
    [0, 1, 2, 2.5, 3, 4], [2, 3, 2, 6, inf, inf], [3, 5, 1, 4, 2, 9], [0, 0, 1, 1, 0, 2]
)


def words(analysis):
    return " ".join(repr(analysis).split())


def test_counted_rows_give_the_analysis_of_their_units():
    rows, units = (
        ll.analyse(sample, ["weibull", "gamma"], replications=99)
        for sample in (
            ll.Sample(B, FLAGS, counts=COUNTS),
            ll.Sample(*np.repeat([B, FLAGS], COUNTS, 1)),
        )
    )
    for table in ("comparison", "life", "percentiles", "reliability"):
        pd.testing.assert_frame_equal(getattr(rows, table), getattr(units, table), rtol=1e-4)
    assert rows.test.pvalue == units.test.pvalue and rows.cautions == units.cautions
    assert "Units: 19. Of these, 9 failed at a known time, 10 had not" in words(rows)


@pytest.mark.parametrize("width", [0, 1])
def test_ten_million_units_take_the_memory_of_six_rows(width):
    counts = [300, 2100, 5700, 11_000, 18_000, 9_962_900]
    sample = ll.Sample.interval([*np.arange(1, 6) - width, 5], [1, 2, 3, 4, 5, inf], counts)
    ll.analyse(B, "weibull", replications=19).plot().clear()  # imports are not counted
    tracemalloc.start()
    found = ll.analyse(sample, ["weibull", "gamma"], times=5, interval="bootstrap", replications=99)
    found.plot().clear()
    record, peak = found.to_dict(), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**7 and (record["n"], record["failures"]) == (10**7, 37_100)
    assert record["reliability"][0]["kaplan_meier"] == pytest.approx(0.99629)
    assert found.test.test == "lr" if width else "give them as intervals" in words(found)


def test_thousands_of_counted_survivors_are_not_resampled_unless_asked():
    lives = stats.weibull_min.ppf((np.arange(40) + 0.5) / 3040, 2)
    sample = ll.Sample([*lives, lives[-1] * 1.01], np.arange(41) == 40, counts=[1] * 40 + [3000])
    tests = [ll.analyse(sample, "weibull", replications=asked).test for asked in (None, 19)]
    assert [test.test for test in tests] == ["lr", "ad"] and tests[0].pvalue > 0.5


@pytest.fixture(autouse=True)
def close_figures():
    yield
    from matplotlib import pyplot

    pyplot.close("all")


@pytest.mark.parametrize("sample", [MIXED, ll.Sample.doubly_censored(B, 2, 3)])
def test_the_record_holds_the_data(sample):
    found = ll.analyse(sample, "weibull", replications=19)
    record = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    again = ll.Sample.interval(**{k: np.array(v, float) for k, v in record["data"].items()})
    refit = ll.fit(again, record["family"])
    assert dict(refit.params) == pytest.approx(record["params"], rel=1e-6)
    assert (refit.n, refit.loglik) == (record["n"], pytest.approx(record["loglik"]))


def test_every_kind_of_unit_is_accounted_for():
    found = ll.analyse(MIXED, ["weibull", "lognormal"])
    kinds = {"exact": 1, "interval": 9, "left_censored": 3, "right_censored": 11, "late_entry": 14}
    assert found.to_dict()["observed"] == kinds and "Turnbull" in words(found)
    for name, loglik in found.comparison["loglik"].items():
        sf = ll.fit(MIXED, name).distribution.sf
        chances = np.where(MIXED.lower == 2, ll.fit(MIXED, name).distribution.pdf(2), 0)
        chances += sf(np.maximum(MIXED.lower, 0)) - sf(MIXED.upper)
        assert loglik == pytest.approx(MIXED.counts @ np.log(chances / sf(MIXED.entry)))


def test_late_entry_is_explained_where_the_data_are_silent():
    sample = ll.Sample([3, 6, 7, 8, 9], [0, 0, 0, 0, 1], entry=[2, 5, 5, 5, 5])
    found = ll.analyse(sample, "exponential", times=[4, 7.5])
    reached = found.fit.distribution.sf(5)
    np.testing.assert_allclose(found.reliability["kaplan_meier"], [np.nan, reached / 2])
    for said in ("No unit was watched before 2", "only the ages from 5 to 9", "No test of fit"):
        assert said in words(found)


def test_percentiles_one_sided_limits_and_standard_errors_of_an_exponential():
    how = {"times": 1, "percentiles": [2, 50], "level": 0.9, "interval": "wald"}
    found, scale = ll.analyse(B, "exponential", FLAGS, **how), B.sum() / 5
    lives, factors = -scale * np.log([0.98, 0.5]), stats.norm.ppf([0.5, 0.05, 0.95, 0.1]) / 5**0.5
    expected = np.outer(lives, [*np.exp(factors), 5**-0.5])
    np.testing.assert_allclose(found.percentiles, expected, rtol=1e-4)
    least = scale * np.exp(factors[3])
    assert found.reliability["at_least"][1] == pytest.approx(np.exp(-1 / least), rel=1e-4)
    assert found.standard_errors["scale"] == pytest.approx(scale / 5**0.5, rel=1e-4)
    lower = ll.analyse(B, "exponential", FLAGS, side="lower", **how)
    assert list(lower.life.loc["mean"]) == pytest.approx([scale, least, inf], rel=1e-4)
    assert f"With 90% confidence it is at least {least:.3g}." in words(lower)
    upper = ll.analyse(B, "exponential", FLAGS, side="upper", **how)
    assert upper.life["upper"]["mean"] == pytest.approx(scale**2 / least, rel=1e-4)
    pd.testing.assert_series_equal(upper.percentiles["at_least"], found.percentiles["at_least"])


def test_an_open_limit_is_put_in_words():
    text = words(ll.analyse([1, 2, 5, 30], "frechet", replications=19))
    assert "no upper limit" in text and "inf" not in text.replace(".", " ").split()


def test_an_analysis_stored_by_the_release_still_opens():
    """Version 0.1.0 wrote the file, from six pumps in a CSV file."""
    stored = pickle.loads(Path(__file__).with_name("analysis-0.1.0.pickle").read_bytes())
    fresh = ll.analyse(stored.fit.sample, ["weibull", "exponential"], times=300, replications=19)
    np.testing.assert_allclose(stored.life, fresh.life, rtol=1e-4)
    assert stored.to_dict()["data"] == fresh.to_dict()["data"] and not stored.warnings
    assert "pumps.csv" in words(stored) and stored.to_html().count("<img") == 5


def test_a_result_hands_back_a_counted_file_unit_by_unit_and_works_on_its_rows(tmp_path):
    path = tmp_path / "counted.csv"
    path.write_text("hours,count\n100,3\n250,5\n400,2\n")
    sample = ll.read_sample(path, count="count")
    fit, analysis = ll.fit(sample, "weibull"), ll.analyse(sample, "weibull", replications=39)
    belief = ll.posterior(sample, "weibull", prior={"shape": (4, 2), "scale": (5, 0.02)})
    fit.quantile(0.1), analysis.to_dict()
    assert "values" not in vars(sample)  # nothing has spelled the units out
    assert fit.rows.counts.tolist() == [3, 5, 2]
    for result in (fit, analysis.fit, belief):
        assert result.sample.values.tolist() == [100] * 3 + [250] * 5 + [400] * 2


def test_a_reliability_next_to_one_is_not_called_a_certainty():
    result = ll.analyse([820, 910, 1000, 1050, 1130, 1300], "lognormal", times=10, replications=39)
    assert "Over 99.9999% of units outlast 10." in str(result)
    assert "100%" not in str(result)


def test_a_reliability_near_one_takes_few_digits():
    lives = [820, 910, 1000, 1050, 1130, 1300]
    text = words(ll.analyse(lives, "lognormal", times=[300, 600, 700], replications=39))
    assert "Over 99.9999% of units outlast 300. With 95% confidence it is between 99.997%" in text
    assert "300 over 0.999999 0.999975 over 0.999999 0.999998 1" in text
    assert "600 0.99985 0.9463 over 0.999999 0.97153 1" in text
    assert "100%" not in text and not re.search(r"\.\d{8}", text)
