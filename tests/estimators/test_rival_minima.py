"""Samples of the accuracy benchmark on which the first minimum found is not the lowest."""

import numpy as np
import pytest

import lifelaws as ll
from benchmarks.reference import criterion
from lifelaws.families import get_family

SHIFTED = "three_parameter_generalized_exponential"


# The last number is the criterion that the benchmark's slow, restarted search reaches.
@pytest.mark.filterwarnings("ignore::lifelaws.SupportWarning", "ignore::lifelaws.BoundaryWarning")
@pytest.mark.parametrize(
    ("name", "truth", "n", "row", "method", "least"),
    [
        ("weighted_nd", (1, 0.6, 0.5), 5, 123, "rad", 0.2202397),
        ("gamma", (5, 2), 10, 117, "cvm", 0.1007375),
        ("normal", (0, 1), 5, 110, "ks", 0.1999971),
        ("gev", (0, 1, 0.3), 5, 116, "mps", 13.3072700),
        ("gev", (10, 2, -0.1), 5, 5, "mps", 15.2253018),
        ("gev", (10, 2, -0.1), 5, 121, "ks", 0.1907105),
        (SHIFTED, (0.7, 1, 1), 10, 108, "rad", 0.1142198),
        (SHIFTED, (0.7, 1, 1), 20, 55, "cvm", 0.0527811),
        (SHIFTED, (0.7, 1, 1), 20, 122, "cvm", 0.0428238),
        (SHIFTED, (0.7, 1, 1), 50, 30, "mps", 241.9197234),
        (SHIFTED, (0.7, 1, 1), 50, 77, "ls", 0.0562734),
        (SHIFTED, (0.7, 1, 1), 50, 110, "ls", 0.0543423),
        (SHIFTED, (0.7, 1, 1), 50, 92, "cvm", 0.0586163),
        (SHIFTED, (3, 1, 1), 50, 23, "cvm", 0.0516775),
        (SHIFTED, (0.7, 1, 1), 50, 113, "ks", 0.0567634),
        (SHIFTED, (0.7, 1, 1), 50, 123, "ks", 0.0790671),
        (SHIFTED, (3, 1, 1), 50, 101, "ks", 0.059363),
    ],
)
def test_the_lowest_minimum_is_found(name, truth, n, row, method, least):
    params = dict(zip(get_family(name).parameters, truth, strict=True))
    x = ll.draw_samples(name, params, n, row + 1)[row]
    law = ll.fit(x, name, method).distribution
    with np.errstate(all="ignore"):
        assert criterion(law.family, method, x, list(law.params.values())) < least + 1e-6


def test_tied_extremes_keep_the_local_optimum_of_the_spacings():
    fit = ll.fit([1, 2.5, 3, 3.8, 4.4, 5, 6, 9, 9], "gev", "mps")
    assert fit.status == "converged" and abs(fit.params["xi"]) < 1


@pytest.mark.parametrize("scale", [1, 3, 7, 1000])
def test_on_a_plateau_of_the_ks_distance_rounding_does_not_choose(scale):
    """Two early values hold the distance at 0.2 less the cdf of the second, which is below 1e-18.

    So the true minimum is at the plateau's least shape, where the other gaps just reach 0.2.
    """
    x = [0.023969, 0.151155, 0.648931, 0.649232, 0.658543, 0.66486, 0.700281, 0.755107, 0.776064]
    x = scale * np.array([*x, 2.708626])
    law = ll.fit(x, "generalized_exponential", "ks").distribution
    assert np.abs(law.cdf(x) - np.arange(0.05, 1, 0.1))[2:].max() == pytest.approx(0.15)
    assert law.params["alpha"] == pytest.approx(111.2, rel=1e-3)
