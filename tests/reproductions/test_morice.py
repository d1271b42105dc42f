"""The verdicts on Morice's printed numbers follow from the library."""

from lifelaws import weibull
from lifelaws.reproductions import morice, printed


def verdicts(*exhibits):
    return {one.id: one.verdict for exhibit in exhibits for one in morice.findings(exhibit)}


def test_every_printed_result_is_judged():
    rows = printed("morice")
    assert list(verdicts(*rows.exhibit.unique())) == rows.id.tolist()


def test_wrong_percentiles_lose_their_verdicts(monkeypatch):
    assert set(verdicts("asymptotic-constants").values()) == {"reproduced"}
    monkeypatch.setattr(weibull, "optimal_percentiles", lambda *_: (0.25, 0.75))
    assert list(verdicts("asymptotic-constants").values()).count("differs") == 10


def test_only_the_upper_limit_for_the_life_breaks_an_identity():
    broken = {key for found in morice.identities() for key in found}
    assert broken == {"morice/annex-intervals/002", "morice/annex-intervals/009"}
