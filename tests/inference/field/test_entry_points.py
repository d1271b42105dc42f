"""No function that takes a sample ignores its counts, entry ages or intervals."""

import inspect
from functools import partial

import numpy as np
import pytest
from scipy import stats

import lifelaws as ll
from lifelaws import exponential, generalized_exponential, weibull
from lifelaws.estimators import estimators_for
from lifelaws.families import catalogue

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TIMES = np.array([0.12, 0.2, 0.31, 0.38, 0.45, 0.57, 0.66, 0.83])
COUNTS = np.array([1, 2, 3, 1, 4, 2, 1, 1])
COUNTED, LISTED = ll.Sample(TIMES, counts=COUNTS), np.repeat(TIMES, COUNTS)
FIELD = {
    "late entry": ll.Sample(TIMES, entry=TIMES * [0, 0.5, 0, 0.9, 0.3, 0, 0.8, 0.5]),
    "intervals": ll.Sample.interval(TIMES - 0.1, TIMES),
    "CensoredData": stats.CensoredData.interval_censored(TIMES - 0.1, TIMES),
}
PLAN = weibull.acceptance_plan(0.8, n=len(LISTED))

# Every function of these modules with an argument for data must have a call here.
CALLS = {
    exponential.linear_estimates: (),
    exponential.location_interval: (),
    exponential.mean_interval: (),
    exponential.mean_test: (0.5,),
    exponential.quantile_interval: (0.1,),
    exponential.quantile_test: (0.1, 0.15),
    exponential.reliability_interval: (0.3,),
    exponential.scale_interval: (),
    generalized_exponential.fisher_interval: (),
    generalized_exponential.fixed_point: (),
    weibull.known_shape: (2,),
    weibull.sudden_death: (3,),
}


def outcome(function, data):
    """The printed result, or the refusal."""
    try:
        return repr(function(data))
    except ValueError as error:
        return error


def test_the_list_of_calls_is_complete():
    modules = (exponential, generalized_exponential, weibull)
    public = [getattr(module, name) for module in modules for name in module.__all__]
    taking = {
        function
        for function in filter(inspect.isfunction, public)
        if "SampleLike" in inspect.getsource(function)
    }
    assert taking == {*CALLS, exponential.predict}


def bound(function):
    return lambda data: function(data, *CALLS[function])


@pytest.mark.parametrize("function", CALLS, ids=lambda f: f.__name__)
def test_counts_give_what_the_listed_units_give(function):
    assert repr(bound(function)(COUNTED)) == repr(bound(function)(LISTED))


def test_counts_reach_predictions_and_acceptance_plans():
    flags = TIMES > 0.6
    times = np.minimum(TIMES, 0.57)
    counted = ll.Sample(times, flags, counts=COUNTS)
    listed = ll.Sample(np.repeat(times, COUNTS), np.repeat(flags, COUNTS))
    assert repr(exponential.predict(counted, 14)) == repr(exponential.predict(listed, 14))
    for time in (0.05, 0.4):
        assert PLAN.accepts(COUNTED, time=time, shape=2) == (time < 0.1)


@pytest.mark.parametrize("kind", FIELD)
@pytest.mark.parametrize("function", [*CALLS, exponential.predict], ids=lambda f: f.__name__)
def test_field_data_are_used_or_refused_with_advice(function, kind):
    call = bound(function) if function in CALLS else partial(function, rank=9)
    result = outcome(call, FIELD[kind])
    if function is weibull.known_shape and kind == "late entry":
        assert result != outcome(call, TIMES)
    else:
        assert isinstance(result, ValueError) and "fit" in str(result)


@pytest.mark.parametrize("family", ["weibull", "generalized_exponential", "exponential"])
def test_every_estimator_counts_units_and_only_the_likelihood_takes_the_rest(family):
    for method in estimators_for(catalogue()[family]):

        def params(data, method=method):
            return list(ll.fit(data, family, method).params.values())

        if isinstance(refusal := outcome(params, LISTED), ValueError):
            assert str(outcome(params, COUNTED)) == str(refusal)
            continue
        assert params(COUNTED) == pytest.approx(params(LISTED), rel=1e-6), method
        for data in FIELD.values():
            if method == "mle":
                assert params(data) != pytest.approx(params(TIMES), rel=0.01)
            else:
                with pytest.raises(ValueError, match="with method 'mle'"):
                    params(data)


@pytest.mark.parametrize("many", [ll.fit_many, ll.fit_jackknife])
def test_a_matrix_of_samples_counts_units_and_refuses_the_rest(many):
    assert many([COUNTED], "weibull").equals(many([LISTED], "weibull"))
    for data in FIELD.values():
        for given in (data, [data, data]):
            with pytest.raises(ValueError, match=r"lifelaws\.fit"):
                many(given, "weibull")


@pytest.mark.parametrize("name", ["counts", "entry", "weights"])
def test_a_column_given_to_fit_is_sent_to_the_sample(name):
    with pytest.raises(ValueError, match=r"Sample\(values, censored, counts="):
        ll.fit(TIMES, "weibull", **{name: COUNTS})


def test_scipys_censored_data_give_scipys_fit():
    data = stats.CensoredData([3, 5, 6.5], left=[2, 4], right=[7, 8], interval=[[1, 4], [5, 9]])
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert list(ll.fit(data, "weibull").params.values()) == pytest.approx([shape, scale], rel=1e-4)
    assert list(ll.fit(data, "normal").params.values()) == pytest.approx(stats.norm.fit(data), 1e-4)


def test_the_fisher_interval_can_be_one_sided():
    both = generalized_exponential.fisher_interval(LISTED, 0.8)
    lower, upper = (
        generalized_exponential.fisher_interval(LISTED, 0.9, side) for side in ("lower", "upper")
    )
    assert np.allclose([lower.lower, upper.upper], both.T)
    assert (lower.upper == np.inf).all() and (upper.lower == 0).all()
