"""`lifelaws check` and `pytest --nbval` catch seeded faults, and never change the record."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.faults import FAULTS, ROOT, catcher, check_with


@pytest.mark.parametrize(
    ("name", "caught_by", "message"),
    [
        ("survival drawn for the hazard", "the record", "figure rayleigh-figure-4-1\n    was: "),
        ("the mean labelled median", "the record", "rayleigh/distribution: table moments"),
        ("a typed count", "the prose lint", "33 is typed in the prose"),
        ("Kaplan-Meier's risk set", "the record", "reference/data: figure"),
    ],
)
def test_a_seeded_fault_is_caught_and_named(name, caught_by, message, tmp_path):
    result = check_with(FAULTS[name], tmp_path)
    assert (result.returncode, catcher(result)) == (1, caught_by)
    assert message in result.stdout


def test_the_other_faults_can_still_be_seeded():
    texts = {name: (ROOT / fault.file).read_text("utf-8") for name, fault in FAULTS.items()}
    assert not [name for name, fault in FAULTS.items() if fault.right not in texts[name]]


def test_only_a_refresh_writes_the_record_and_a_check_ignores_the_cache(on_tiny, tiny, write_page):
    answer, record = tiny / "answer.txt", tiny / "book/_record/part/own-file.txt"
    answer.write_text("1.50")
    write_page(f"from pathlib import Path\nprint(Path({str(answer)!r}).read_text())")
    words = ["check", "--only", "part/own-file"]
    assert on_tiny(*words, "--refresh")[0] == 0
    before = record.read_text()

    answer.write_text("1.53")  # a change that the cache cannot see
    status, output, _ = on_tiny(*words)
    assert status == 1
    assert 'part/own-file: output under "A page"\n    was: 1.50\n    now: 1.53' in output
    assert record.read_text() == before


def test_nbval_compares_with_the_record_and_the_build_reuses_its_run(on_tiny, tiny, write_page):
    def nbval():
        command = [sys.executable, "-m", "pytest", "-q", "--nbval", "book/part/own-file.md"]
        return subprocess.run(command, cwd=tiny, capture_output=True, text=True)

    shutil.copy(ROOT / "book/conftest.py", tiny / "book")
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, {}])\nplt.show()".format
    write_page(plot(2))
    on_tiny("check", "--refresh", "--only", "part/own-file")
    assert "2 passed" in nbval().stdout
    cache = str(Path(tiny, "_build/cache"))
    reused = on_tiny("ledger", "--refresh", "--only", "part/own-file", "--cache", cache)[1]
    assert "1 of 1 pages are unchanged" in reused

    write_page(plot(2.04))
    wrong = nbval()
    assert wrong.returncode == 1
    assert "y: 1.0 2.04" in wrong.stdout
