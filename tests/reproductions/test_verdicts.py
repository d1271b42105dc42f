"""The rules for verdicts, at their edges."""

from types import SimpleNamespace

import numpy as np
import pytest

from lifelaws.reproductions import (
    Sampled,
    Slip,
    Value,
    breaches,
    cells,
    corrections,
    decoy_rates,
    judge,
    noted,
    printed,
    review,
    show,
    tabulate,
    tally,
)
from lifelaws.reproductions.display import correction_list
from lifelaws.reproductions.ledger import read_ledger


def verdict(text, *arguments):
    return judge(SimpleNamespace(id="x", printed=text), *arguments).verdict


@pytest.mark.parametrize(
    ("text", "rule", "allowed"),
    [
        ("1.250", "closed_form", 0.001),
        ("13.4e6", "closed_form", 1e5),
        ("200.00", "search", 1),
        ("0.02", "search", 0.01),
        ("997.5134", "table", 4.987567),
        ("-300.412", "loglik", 0.05),
        ("604.824", "criterion", 0.1),
        ("50.0", "graph", 1),
    ],
)
def test_each_rule_allows_its_tolerance_and_no_more(text, rule, allowed):
    assert verdict(text, Value(float(text) - 0.999 * allowed, rule)) == "reproduced"
    assert verdict(text, Value(float(text) + 1.001 * allowed, rule)) == "differs"


def test_a_simulated_value_combines_both_errors_at_their_own_replications():
    allowed = 0.0005 + 4 * np.hypot(0.01, 0.02)
    for share, expected in [(0.999, "reproduced"), (1.001, "differs")]:
        assert verdict("1.000", Value.simulated(1 + share * allowed, 0.01, 4000, 1000)) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [({}, "reproduced"), ({"mse_mcse": 0.21}, "unstable"), ({"boundary": 1}, "unstable")],
)
def test_a_cell_that_simulation_cannot_pin_down_is_unstable(changes, expected):
    cell = {"mse": 1, "mse_mcse": 0.19, "boundary": 0, "failed": 0, "median": 1, **changes}
    assert verdict("1.0", Value.simulated(1, 0.01, 10_000, cell=cell)) == expected


def test_a_slip_explains_only_what_it_reproduces_and_the_correct_value_does_not():
    slips = [Slip("Wrong slip", Value(3)), Slip("Squared", Value(4))]
    finding = judge(SimpleNamespace(id="x", printed="4.00"), Value(2), slips)
    assert (finding.verdict, finding.recomputed, finding.note) == ("explained", 2, "Squared.")
    assert verdict("5.00", Value(2), slips) == "differs"
    assert verdict("4.00", Value(4), slips) == "reproduced"


def test_one_unprinted_sample_is_consistent_within_the_central_range():
    spread = Sampled.of(np.linspace(0, 1, 100_001))
    assert verdict("0.99940", spread) == "consistent"
    assert verdict("0.99960", spread) == "differs"


def test_a_value_that_could_not_be_computed_never_agrees():
    assert verdict("1.0", Value(np.nan)) == "differs"
    assert verdict("1.0", Value.simulated(5, np.inf, 100)) == "differs"


def test_a_layout_that_would_hide_a_result_is_refused():
    findings = [judge(row, Value(1)) for row in printed("rayleigh", "table-4.1").itertuples()]
    with pytest.raises(ValueError, match="do not tell"):
        show(findings, "Table", ["method"], ["alpha"])


def rows_of(source, exhibit):
    return list(printed(source, exhibit).itertuples())


SCALES = rows_of("morice", "annex-beta-sensitivity")[:5]  # from 12.6 to 13.6
WRONG = Value(100)


@pytest.mark.parametrize(
    ("lower", "upper", "shares", "expected"),
    [
        (-1e6, 1e6, [1, 1, 1], ("differs", "")),
        (5, 14, [1, 0, 1], ("differs", "")),
        (12, 14, [0, 0, 1], ("explained", "sharp")),
        (5, 12.6, [1, 0, 0], ("explained", "weak")),
    ],
)
def test_a_slip_that_accepts_most_decoys_explains_nothing(lower, upper, shares, expected):
    findings = [judge(SCALES[0], WRONG, [Slip("The idea", Sampled(12.6, lower, upper))])]
    assert decoy_rates(findings).loc[0, ["halved", "doubled", "shuffled"]].tolist() == shares
    (settled,) = review(findings)
    assert (settled.verdict, settled.evidence) == expected
    assert settled.remarks.startswith("Likely") == (settled.verdict == "differs")
    assert "The idea" in settled.note + settled.remarks
    assert review([settled]) == [settled]


def test_a_slip_stands_or_falls_as_a_whole_and_gives_way_to_the_next():
    def verdicts(loose_rows, *others):
        results = [Sampled(13, 0, 99)] * loose_rows + [Value(r.value) for r in SCALES[loose_rows:]]
        pairs = zip(SCALES, results, strict=True)
        frame = tabulate(judge(row, WRONG, [Slip("A", one), *others]) for row, one in pairs)
        return list(zip(frame.verdict, frame.evidence, frame.note, strict=True))

    assert verdicts(1) == [("explained", "weak", "A.")] + [("explained", "sharp", "A.")] * 4
    assert verdicts(4) == [("differs", "", "")] * 5
    assert verdicts(4, Slip("B", Value(12.6)))[0] == ("explained", "sharp", "B.")


@pytest.mark.parametrize(("mcse", "evidence"), [(0.0001, "sharp"), (0.003, "weak")])
def test_a_match_is_weak_if_half_or_twice_would_do(mcse, evidence):
    (row,) = printed("nouadri").query("id == 'nouadri/table-2/011'").itertuples()
    (finding,) = review([judge(row, Value.simulated(row.value, mcse, 10_000))])
    assert finding.evidence == evidence
    assert finding.tolerance == pytest.approx(0.00005 + 4 * mcse * 2**0.5)


@pytest.mark.parametrize(("mcse", "evidence"), [(0.001, "sharp"), (0.2, "weak")])
def test_a_printed_zero_is_weighed_by_the_rest_of_its_row(mcse, evidence):
    (row,) = printed("rayleigh").query("value == 0 and statistic == 'relative_mean'").itertuples()
    assert review([judge(row, Value.simulated(0, mcse, 10_000))])[0].evidence == evidence


@pytest.mark.parametrize(
    ("ours", "gap"),
    [
        (10, "printed is 2.6 above ours, or 26%"),
        (25.2, "printed is 13 below ours, or 50%"),
        (1.26, "printed is 11 above ours, or 10 times as large"),
        (1260, "printed is 1200 below ours, or 0.01 times as large"),
        (-1.4, "printed is 14 above ours, and of the other sign"),
        (1e-17, "printed is 13 above ours, which is 0"),
    ],
)
def test_a_differing_result_states_its_gap(ours, gap):
    assert judge(SCALES[0], Value(ours)).detail == gap


def test_remarks_say_what_was_tried_and_what_was_chosen():
    slips = [Slip("Rounded", Value(12.6), chosen="the rounding")]
    assert judge(SCALES[0], WRONG, slips, likely="x").remarks == (
        "Chosen after seeing the numbers: the rounding."
    )
    assert judge(SCALES[4], WRONG, slips, likely="a misprint", chosen="the plan").remarks == (
        "Tried: “Rounded”, without a match. Likely: a misprint. "
        "Chosen after seeing the numbers: the plan."
    )


def test_a_mean_that_does_not_exist_has_no_value():
    cell = {"mse": 1, "mse_mcse": 0.1, "boundary": 1, "failed": 0, "median": 1.5}
    for value in (Value.simulated(2.9e11, 1e11, 100, cell=cell), Value.absent("No mean.", 1.5)):
        finding = judge(SCALES[0], value)
        assert (finding.verdict, finding.detail) == ("unstable", "median 1.5")
        assert np.isnan([finding.recomputed, finding.mcse, finding.tolerance]).all()


@pytest.mark.parametrize(
    ("offset", "at_least", "broken"),
    [(0.19, False, False), (0.21, False, True), (-0.21, True, True), (5, True, False)],
)
def test_an_identity_is_broken_only_beyond_rounding(offset, at_least, broken):
    def gap(first, second):
        return second.value - first.value - 0.3 + offset

    found = breaches("a step of 0.3", [tuple(SCALES[:2])], gap, at_least)
    assert set(found) == ({SCALES[0].id, SCALES[1].id} if broken else set())


def test_a_breach_stays_on_its_row_when_the_slip_falls():
    findings = [judge(row, WRONG, [Slip("Noise", Sampled(0, -99, 99))]) for row in SCALES[:2]]
    first, second = review(noted(findings, {SCALES[0].id: "Broken"}))
    assert first.remarks == f"{second.remarks} Broken."


def test_cells_pair_each_result_with_its_own_fellows():
    rows = printed("nouadri", "table-1")
    pairs = list(cells(rows, "statistic", "bias", "mean"))
    assert len(pairs) == len(rows) / 3
    assert all((a.n, a.method, a.quantity) == (b.n, b.method, b.quantity) for a, b in pairs)
    with pytest.raises(ValueError, match="statistic 'biais'"):
        list(cells(rows, "statistic", "biais", "mean"))


def test_a_symbol_cannot_wrap_away_from_its_count(monkeypatch):
    shown = []
    monkeypatch.setattr("lifelaws.reproductions.display.say", shown.append)
    monkeypatch.setattr("lifelaws.reproductions.display.display", shown.append)
    findings = [judge(row, Value(row.value)) for row in SCALES]
    tally(findings)
    show(findings, "Table")
    sentence, table = shown
    for text in (sentence, table.html, table.latex):
        assert "✓\N{NO-BREAK SPACE}5 reproduced" in text


def test_cautions_are_listed_apart_from_errors():
    entry = {"where": "Here", "printed": "a", "right": "b"}
    text = correction_list([entry | {"kind": "caution"}, entry | {"kind": "error"}])
    assert text.index("Errors") < text.index("Right") < text.index("Cautions") < text.index("care")


def test_corrections_of_an_unknown_source_list_the_known_ones():
    with pytest.raises(ValueError, match="unknown source 'maurice'; choose from rayleigh, morice"):
        corrections("maurice", "annex")


def test_a_ledger_without_tolerance_and_evidence_still_opens(tmp_path, monkeypatch):
    path = tmp_path / "ledger.csv"
    path.write_text("id,printed,recomputed,mcse,verdict\nx/1,0.50,0.5,,reproduced\n")
    monkeypatch.setenv("LIFELAWS_LEDGER", str(path))
    (row,) = read_ledger().itertuples()
    assert (row.printed, row.evidence) == ("0.50", "") and np.isnan(row.tolerance)
