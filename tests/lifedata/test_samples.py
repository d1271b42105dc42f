"""One Sample type for every kind of censoring."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifelaws as ll
from lifelaws import Sample

TIMES = [3.0, 1.0, 2.0, 5.0]


@pytest.mark.parametrize(
    ("sample", "kind", "n", "failures"),
    [
        (Sample(TIMES), "complete", 4, [1, 2, 3, 5]),
        (Sample(TIMES, [0, 0, 0, 0]), "complete", 4, [1, 2, 3, 5]),
        (Sample(TIMES, [1, 0, 0, 1]), "right_censored", 4, [1, 2]),
        (Sample.type_ii(TIMES, 4), "complete", 4, [1, 2, 3, 5]),
        (Sample.type_ii(TIMES, 9), "type_ii", 9, [1, 2, 3, 5]),
        (Sample.doubly_censored(TIMES, 2, 3), "doubly_censored", 9, [1, 2, 3, 5]),
        (Sample.doubly_censored(TIMES, right=3), "type_ii", 7, [1, 2, 3, 5]),
        (Sample.progressive([1, 2, 3], [2, 0, 1]), "progressive", 6, [1, 2, 3]),
        (Sample.progressive([1, 2, 3], [0, 0, 4]), "type_ii", 7, [1, 2, 3]),
    ],
    ids=repr,
)
def test_a_sample_knows_its_kind_and_its_units(sample, kind, n, failures):
    assert (sample.kind, sample.n, sample.failures.tolist()) == (kind, n, failures)
    doubled = sample.scaled(2)
    assert (doubled.kind, doubled.n, (doubled.failures / 2).tolist()) == (kind, n, failures)


@pytest.mark.parametrize(
    "duplicate", [lambda s: s, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_sample_cannot_change(duplicate):
    values = np.array(TIMES)
    sample = duplicate(Sample(values, removed=[0, 1, 0, 0], left=2, unit="h"))
    values[0] = 99
    assert (sample.values.tolist(), sample.n, sample.unit) == (TIMES, 7, "h")
    for array in (sample.values, sample.censored, sample.removed):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1


def test_censoring_is_never_dropped_by_a_conversion():
    assert np.asarray(Sample(TIMES)).tolist() == TIMES
    censored = Sample.type_ii(TIMES, 9)
    for convert in (np.asarray, Sample, lambda s: ll.fit_many([s], "weibull")):
        with pytest.raises(ValueError, match="lose this sample's censoring"):
            convert(censored)


def test_every_way_to_write_one_test_gives_one_fit():
    times, flags = [1, 1, 1, 2, 4, 4], [1, 0, 1, 0, 1, 0]
    forms = [
        Sample.progressive([1, 2, 4], [2, 0, 1]),
        Sample([4, 1, 2], removed=[1, 2, 0]),
        Sample(times, flags),
        Sample([1, 1, 2, 4, 4], [0, 1, 0, 0, 1], removed=[0, 1, 0, 0, 0]),
        stats.CensoredData.right_censored(times, flags),
    ]
    fits = [ll.fit(form, "weibull") for form in forms]
    fits.append(ll.fit(pd.Series(times), "weibull", censored=pd.Series(flags, dtype="boolean")))
    shape, _, scale = stats.weibull_min.fit(forms[-1], floc=0)
    for fit in fits:
        assert list(fit.params.values()) == pytest.approx([shape, scale], rel=1e-4)
        assert (fit.loglik, fit.sample.n) == (pytest.approx(fits[0].loglik), 6)


def test_one_failure_among_many_survivors_has_an_estimate():
    fit = ll.fit([120] + [500] * 30, "weibull", censored=[0] + [1] * 30)
    assert list(fit.params.values()) == pytest.approx([0.709203, 61536.8], rel=1e-6)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Sample([]), "no values"),
        (lambda: Sample("1 2 3"), "not text"),
        (lambda: Sample([1, "a"]), "'a' at position 2 is not a number"),
        (lambda: Sample([1, np.nan]), "position 2 is NaN"),
        (lambda: Sample([1, None]), "position 2 is NaN"),
        (lambda: Sample([1, 2, np.inf]), "position 3 is infinite"),
        (lambda: Sample([True, False]), "plain numbers"),
        (lambda: Sample(pd.to_timedelta([1, 2], "h")), "plain numbers"),
        (lambda: Sample([[1, 2], [3, 4]]), "use fit_many"),
        (lambda: Sample(np.ma.array([1, 2], mask=[0, 1])), "masked"),
        (lambda: Sample([1, 2], np.ma.array([False, True], mask=[0, 1])), "None at position 2"),
        (lambda: Sample([1, 2], removed=np.ma.array([0, 9], mask=[0, 1])), "at position 2"),
        (lambda: Sample([1, 2], counts=np.ma.array([1, 9], mask=[0, 1])), "at position 2"),
        (lambda: Sample(TIMES, [0, 1]), "2 entries for 4 values"),
        (lambda: Sample(TIMES, [0, 2, 0, 0]), "not 2 at position 2"),
        (lambda: Sample(TIMES, ["no"] * 4), "true or false"),
        (lambda: Sample(TIMES, [0, np.nan, 0, 0]), "not nan at position 2"),
        (lambda: Sample(TIMES, [0, 1, 0, 0], left=1), "cannot be combined"),
        (lambda: Sample(TIMES).scaled(0), "factor must be"),
        (lambda: Sample(TIMES).scaled("2"), "factor must be"),
        (lambda: Sample.type_ii(TIMES, 3), "4 failures cannot come from n = 3"),
        (lambda: Sample.type_ii(TIMES, 6.5), "n must be a whole number"),
        (lambda: Sample.doubly_censored(TIMES, left=-1), "left must be at least 0"),
        (lambda: Sample.doubly_censored(TIMES, right=0.5), "right must be a whole number"),
        (lambda: Sample.progressive(TIMES, [0] * 4), "position 2 is below"),
        (lambda: Sample.progressive([1, 2], [1]), "1 entries for 2 values"),
        (lambda: Sample.progressive([1, 2], [1, -1]), "removed at position 2 must be at least 0"),
        (lambda: Sample.progressive([1, 2], [1.5, 0]), "removed at position 1 must be a whole"),
    ],
)
def test_a_bad_sample_names_its_cause(build, message):
    with pytest.raises(ValueError, match=message):
        build()


@pytest.mark.parametrize(
    ("data", "censored", "message"),
    [
        (TIMES, [1, 1, 1, 1], "every value is censored"),
        ([900, 300, 450], [0, 1, 1], "only failure time"),
        (Sample.type_ii([5], 20), None, "only failure time"),
        (Sample.doubly_censored([5], 3, 3), None, "only failure time"),
        (Sample(TIMES), [0, 0, 0, 1], "carry their own censoring"),
        (pd.Series(TIMES), pd.Series([0, 0, 0, 1], [3, 2, 1, 0]), "different indexes"),
    ],
)
def test_censored_data_with_no_estimate_are_refused(data, censored, message):
    with pytest.raises(ValueError, match=message):
        ll.fit(data, "weibull", censored=censored)
