"""Released import paths are aliases, and objects pickled by the release still load."""

import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import lifelaws as ll
from lifelaws._compat import MOVED


@pytest.mark.parametrize("path", MOVED)
def test_a_released_path_holds_the_objects_of_its_new_modules(path):
    alias, new = import_module(f"lifelaws.{path}"), MOVED[path].split()[-1]
    held = {k: v for k, v in vars(import_module(f"lifelaws.{new}")).items() if k[0] != "_"}
    assert held and all(getattr(alias, name) is value for name, value in held.items())


def test_aliases_are_made_on_demand_and_hide_no_function():
    program = """
import sys, lifelaws
assert "lifelaws.datasets" not in sys.modules
assert "turbocharger" in lifelaws.datasets.CATALOGUE
from lifelaws.kaplan_meier import kaplan_meier
import lifelaws.kaplan_meier
assert lifelaws.kaplan_meier is kaplan_meier
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_an_unknown_name_is_still_an_error():
    assert not hasattr(ll, "fits")
    with pytest.raises(ModuleNotFoundError):
        import_module("lifelaws.intervals.fits")


def test_objects_pickled_by_the_release_load_and_work():
    """Version 0.1.0 wrote the file, and gave the numbers below."""
    stored = pickle.loads((Path(__file__).parent / "released/objects.pickle").read_bytes())
    assert all(map(repr, stored.values()))
    assert stored["sample"].n == 6
    assert stored["fit"].interval().loc["shape", "lower"] == pytest.approx(2.935131)
    assert ll.fit(stored["fit"].sample, "weibull").loglik == pytest.approx(stored["fit"].loglik)
    assert stored["law"].cdf(1) == pytest.approx(0.29141224)
    assert len(stored["scheme"].draw(stored["law"], 5, 0)) == 3
    assert stored["study"].summary()["mean"].tolist() == pytest.approx([2.4342014, 1.0285332])
    assert stored["test"].pvalue == pytest.approx(0.22)
    assert 4 in stored["interval"]
    assert stored["known_shape"].scale == pytest.approx(7**0.5)


def test_the_other_results_pickled_by_the_release_load_and_work():
    """Version 0.1.0 wrote this file too, and gave the numbers below."""
    stored = pickle.loads((Path(__file__).parent / "released/results.pickle").read_bytes())
    assert all(map(repr, stored.values()))
    assert stored["order statistics"].mean()[-1] == pytest.approx(2.717857)
    limits = stored["predictor"].limits([82, 131, 152, 210])
    assert limits == pytest.approx((225.90033, 1132.2439))
    assert stored["wait ratio"].cdf(0.3) == pytest.approx(0.6985677)
    assert stored["quantile pivot"].ppf(0.3) == pytest.approx(-0.11822051)
    assert stored["exact test"].pvalue == pytest.approx(0.5272538)
    assert stored["plan"].acceptance_probability(0.9) == pytest.approx(0.5651105)
    assert stored["file"].reading.as_dict()["failures"] == 6
    assert ll.fit(stored["file"], "weibull").loglik == pytest.approx(-40.320822)
    assert stored["boundary fit"].distribution.sf(200) == pytest.approx(0.4262243)
    assert stored["chi-square"].critical_value() == pytest.approx(5.991465)
