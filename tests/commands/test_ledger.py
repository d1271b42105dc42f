"""The ledger check notices what matters, and forgives rounding."""

import os
import shutil
import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from lifelaws.publishing.book import PACKAGE
from lifelaws.publishing.ledger import as_csv, differences, omissions
from lifelaws.publishing.results import collect_ledger

ROW = {
    "id": "a",
    "printed": "1.20",
    "recomputed": "1.25",
    "mcse": "",
    "verdict": "differs",
    "note": "slip gives 1.2001",
    "exhibit": "table-1",
    "anchor": "a-table-1",
    "page": "a/b",
    "tolerance": "0.01",
    "evidence": "",
}
# Every estimate by the method of moments becomes 2% too large.
WRONG_ESTIMATOR = """

_right_match_mean = _match_mean


def _match_mean(*arguments):
    estimates = _right_match_mean(*arguments)
    estimates.params[0] *= 1.02
    return estimates
"""


def test_a_wrong_estimator_fails_the_check_despite_the_cache(tiny, tmp_path):
    library = tmp_path / "src/lifelaws"
    shutil.copytree(PACKAGE, library)

    def ledger(*words):
        command = [sys.executable, "-m", "lifelaws", "ledger", "--book", tiny, *words]
        environment = os.environ | {"PYTHONPATH": str(library.parent)}
        return subprocess.run(
            [*command, "--only", "part/study"], env=environment, capture_output=True, text=True
        )

    assert ledger("--refresh").returncode == 0
    recorded = (tiny / "book/ledger.csv").read_bytes()
    same = ledger()
    assert same.returncode == 0
    assert "1 of 1 pages are unchanged" in same.stdout

    with (library / "estimators/exponentiated.py").open("a") as source:
        source.write(WRONG_ESTIMATOR)
    wrong = ledger()
    assert wrong.returncode == 1
    assert "recomputed was" in wrong.stdout
    assert (tiny / "book/ledger.csv").read_bytes() == recorded


@pytest.mark.parametrize(
    ("old", "new", "noticed"),
    [
        ({}, {"recomputed": "1.2500001"}, False),
        ({}, {"recomputed": "1.2501"}, True),
        ({}, {"recomputed": ""}, True),
        ({}, {"recomputed": "inf"}, True),
        ({"recomputed": ""}, {"recomputed": "1"}, True),
        ({"recomputed": "1e-17"}, {"recomputed": "-3e-16"}, False),
        ({"mcse": "0.01"}, {"recomputed": "1.2505"}, False),
        ({"mcse": "0.01"}, {"recomputed": "1.252"}, True),
        ({"mcse": "0.01"}, {"mcse": "0.02"}, True),
        ({"verdict": "unstable"}, {"recomputed": "400"}, False),
        ({"verdict": "unstable"}, {"verdict": "differs"}, True),
        ({"verdict": "unstable"}, {"recomputed": ""}, True),
        ({}, {"tolerance": "0.0101"}, True),
        ({}, {"tolerance": ""}, True),
        ({"mcse": "0.002"}, {"tolerance": "0.0101"}, False),
        ({"mcse": "0.002"}, {"tolerance": "0.02"}, True),
        ({"evidence": "sharp"}, {"evidence": "weak"}, True),
        ({}, {"verdict": "reproduced"}, True),
        ({}, {"printed": "1.2"}, True),
        ({}, {"page": "a/c"}, True),
        ({}, {"note": "slip gives 1.2002"}, False),
        ({}, {"note": "another reason"}, True),
    ],
)
def test_what_counts_as_a_change(old, new, noticed):
    assert bool(list(differences({"a": ROW | old}, {"a": ROW | old | new}))) == noticed


def test_a_ledger_from_before_tolerance_and_evidence_is_compared_on_its_own_columns():
    old = {key: ROW[key] for key in ROW if key not in ("tolerance", "evidence")}
    assert not list(differences({"a": old}, {"a": ROW}))
    assert list(differences({"a": old}, {"a": ROW | {"recomputed": "2"}}))


def test_the_added_columns_follow_the_page():
    table = {"lifelaws": {"name": "t", "csv": "id,tolerance,evidence\nx,1,weak\n", "ledger": True}}
    page = new_notebook(cells=[new_code_cell(outputs=[new_output("display_data", metadata=table)])])
    assert as_csv(collect_ledger({"one": page})).splitlines() == [
        "id,printed,recomputed,mcse,verdict,note,exhibit,anchor,page,tolerance,evidence",
        "x,,,,,,,,one,1,weak",
    ]


def test_a_result_may_neither_vanish_nor_appear():
    assert list(differences({"a": ROW}, {"b": ROW})) == ["a: no longer shown", "b: not recorded"]


def test_every_printed_result_needs_a_row():
    gaps = list(omissions({"rayleigh/section-1.3/001": ROW, "invented": ROW}))
    assert sum(gap.endswith("shown on no page") for gap in gaps) == 3304 - 1
    assert gaps[-1] == "invented: not a printed result"


def test_an_incomplete_ledger_fails_even_when_it_is_refreshed(on_tiny, tiny):
    (tiny / "_toc.yml").write_text("root: book/reference/bibliography\n")
    status, _, error = on_tiny("ledger", "--refresh")
    assert status == 1
    assert "3304 ids" in error


def test_a_result_shown_twice_is_an_error():
    table = {"lifelaws": {"name": "t", "csv": "id,printed\nx/1,0.50\n", "ledger": True}}
    page = new_notebook(cells=[new_code_cell(outputs=[new_output("display_data", metadata=table)])])
    assert collect_ledger({"one": page}) == {"x/1": {"id": "x/1", "printed": "0.50", "page": "one"}}
    with pytest.raises(ValueError, match="x/1 is shown on one and two"):
        collect_ledger({"one": page, "two": page})
