"""Posteriors that version 0.1.0 pickled still load, and give the numbers that it gave."""

import pickle
from pathlib import Path

import pytest

STORED = Path(__file__).parents[1] / "released/posteriors.pickle"
# The mean of alpha, its upper limit, and the mean reliability at 1.
ANSWERS = {
    "quadrature": [2.3063281, 4.5255969, 0.49259285],
    "known rate": [2.56058, 4.1997862, 0.4672418],
    "lindley": [2.0137627, 5.0106795, 0.48861954],
    "mcmc": [1.9102818, 3.3531723, 0.5427842],
    "importance": [2.0169352, 3.5707227, 0.52264055],
}


@pytest.mark.parametrize("case", ANSWERS)
def test_a_stored_posterior_answers_as_before_and_can_be_stored_again(case):
    stored = pickle.loads(STORED.read_bytes())[case]
    for belief in (stored, pickle.loads(pickle.dumps(stored))):
        found = belief.mean["alpha"], belief.interval().upper["alpha"]
        assert [*found, belief.reliability(1).estimate.item()] == pytest.approx(ANSWERS[case])
        assert belief.prior["alpha"] == (2, 1)
