"""Each source's recorded verdicts, corrections and sections obey the book's rules."""

import re
from pathlib import Path

import pandas as pd
import pytest
from docutils.nodes import make_id

from lifelaws.reproductions import printed
from lifelaws.reproductions.ledger import read_ledger
from lifelaws.reproductions.sources import SOURCES, printed_formulas, printed_sections

BOOK = Path(__file__).parents[2] / "book"
MATCHES = ["reproduced", "consistent", "explained"]
pytestmark = pytest.mark.parametrize("source", SOURCES)


@pytest.fixture
def ledger(source):
    return printed(source)[["id", "value"]].merge(read_ledger())


def test_the_tolerance_decides_the_verdict(ledger):
    judged = ledger[ledger.verdict.isin([*MATCHES, "differs"]) & ledger.recomputed.notna()]
    assert (judged.tolerance > 0).all()
    within = (judged.value - judged.recomputed).abs() <= judged.tolerance * (1 + 1e-6)
    assert not judged.id[within != judged.verdict.isin(MATCHES[:2])].tolist()


def test_every_match_is_weighed(ledger):
    matched = ledger.verdict.isin(MATCHES)
    assert (
        set(ledger.evidence[matched]) <= {"sharp", "weak"} and not ledger.evidence[~matched].any()
    )
    rows = ledger.query("verdict == 'reproduced' and value != 0")
    nearest = pd.concat([(k * rows.value - rows.recomputed).abs() for k in (0.5, 2)], axis=1)
    weak = nearest.min(axis=1) <= rows.tolerance * (1 + 1e-9)
    assert not rows.id[weak != (rows.evidence == "weak")].tolist()


def test_no_slip_with_a_range_accepts_most_of_its_decoys(ledger):
    """A second count, from the ledger's own words, that shuffles over the whole table."""
    explained = ledger.query("verdict == 'explained'")
    assert explained.note.str.contains("slip gives").all()
    shares = {}
    for row in explained.itertuples():
        if found := re.search(r"slip gives \[(.+), (.+)\]", row.note):
            others = ledger.value[(ledger.exhibit == row.exhibit) & (ledger.id != row.id)]
            decoys = pd.Series([row.value / 2]), pd.Series([row.value * 2]), others
            accepted = [kind.between(*map(float, found.groups())).mean() for kind in decoys]
            shares.setdefault((row.exhibit, row.note.split(". ")[0]), []).extend(accepted)
    assert not [slip for slip, accepted in shares.items() if pd.Series(accepted).mean() > 0.5]


def test_a_differing_result_has_a_note_that_helps(ledger):
    rows = ledger.query("verdict == 'differs'")
    assert not rows.id[~rows.note.str.contains("Tried:|Likely")].tolist()
    rows = rows[rows.recomputed.notna()]
    for row in rows.itertuples():
        direction = "above" if row.value > row.recomputed else "below"
        assert re.search(rf"printed is \S+ {direction} ours", row.note), row.id


def test_a_mean_that_does_not_exist_has_no_value(ledger):
    rows = ledger[(ledger.verdict == "unstable") & ledger.note.str.contains("not exist|no finite")]
    assert not rows.id[rows.recomputed.notna()].tolist()


def test_every_correction_is_an_error_or_a_caution(source):
    assert {entry.get("kind") for entry in printed_formulas(source)} <= {"error", "caution"}


def test_every_section_leads_to_a_heading_that_exists(source):
    sections = printed_sections(source)
    assert len(sections) and sections.subject.all()
    for row in sections.itertuples():
        text = (BOOK / f"{row.page}.md").read_text(encoding="utf-8")
        headings = re.findall(r"(?m)^#+ (.+)$", re.sub(r"(?ms)^```.*?^```", "", text))
        assert not row.heading or headings.count(row.heading) == 1, (row.section, row.heading)
        # An anchor drops Greek letters, so two headings may want the same one. The first gets it.
        rivals = [each for each in headings if make_id(each) == make_id(row.heading)]
        assert "$" not in row.heading and rivals[:1] in ([], [row.heading]), rivals
