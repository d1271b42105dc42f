"""The build reuses what an edit cannot have changed, and never publishes a stale number."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from lifelaws.publishing import dependencies
from lifelaws.publishing.book import PACKAGE, Page
from lifelaws.publishing.execution import FEW_PAGES, execute_pages

IN_A_WORKER = """\
from joblib import Parallel, delayed

print(Parallel(2)([delayed(lambda: __import__("lifelaws.used").used.NUMBER)()])[0])"""
FROM_A_FILE = """\
from importlib.resources import files

print(files("lifelaws").joinpath("used.py").read_text().split()[-1])"""


@pytest.mark.parametrize(
    "code",
    ["from lifelaws.used import NUMBER\nprint(NUMBER)", IN_A_WORKER, FROM_A_FILE],
    ids=["imported", "imported by a worker", "read as data"],
)
def test_a_page_runs_again_when_a_file_that_it_used_changes(tiny, write_page, tmp_path, code):
    library = shutil.copytree(PACKAGE, tmp_path / "src/lifelaws")
    write_page(code)

    def shown_after(used, unused):
        (library / "used.py").write_text(f"NUMBER = {used}\n")
        (library / "unused.py").write_text(f"NUMBER = {unused}\n")
        words = ["-m", "lifelaws", "ledger", "--refresh", "--book", tiny, "--only", "part/own-file"]
        environment = os.environ | {"PYTHONPATH": str(library.parent)}
        said = subprocess.check_output([sys.executable, *words], env=environment, text=True)
        cached = nbformat.read("_build/cache/part/own-file.ipynb", 4)
        return "reused" if "unchanged" in said else cached.cells[-1].outputs[0].text

    assert shown_after(used=1, unused=1) == "1\n"
    assert shown_after(used=1, unused=22) == "reused"
    assert shown_after(used=333, unused=22) == "333\n"


def page(code, prose="Before."):
    return Page("page", f"# A page\n\n{prose}\n\n```{{code-cell}} ipython3\n{code}\n```\n")


def test_new_prose_gets_the_old_outputs_and_new_code_does_not(tmp_path):
    def cells(*text):
        return execute_pages([page(*text)], tmp_path)["page"].cells

    code = "import os; print(os.getpid())"
    first, reworded, changed = cells(code), cells(code, "After."), cells(code + " ; print()")
    assert reworded[0].source.endswith("After.")
    assert reworded[1].outputs == first[1].outputs
    assert changed[1].outputs[0].text.split() != first[1].outputs[0].text.split()


def test_pages_that_share_imports_share_nothing_else(tmp_path, capsys):
    start = "import os, sys, pandas\nprint(os.listdir(), hasattr(pandas, 'mark'))\n"
    start += "pandas.mark = open('left-behind', 'w').close()\n"
    codes = {
        "dies": "import os; os._exit(1)",
        "imports": start + "import lifelaws.weibull",
        "worker": start + IN_A_WORKER.replace("used", "reading").replace("NUMBER", "__name__"),
        "plain": start + "print('scipy.stats' in sys.modules, os.environ['LIFELAWS_CHECKING'])",
    }
    pages = [Page(name, page(code).text) for name, code in codes.items()]
    assert len(pages) > FEW_PAGES
    with pytest.raises(ValueError, match=r"as shown above: dies$"):
        execute_pages(pages, tmp_path, jobs=2)

    ran = execute_pages(pages[1:], tmp_path)
    assert "3 of 3 pages are unchanged" in capsys.readouterr().out
    shown = {name: notebook.cells[-1].outputs[0].text for name, notebook in ran.items()}
    assert all("left-behind" not in text and "] False" in text for text in shown.values())
    assert shown["plain"].endswith(f"{sys.platform == 'linux'} 1\n")
    for file, reader in {"weibull/planning.py": "imports", "reading/reader.py": "worker"}.items():
        read = [name for name in ran if f"lifelaws/{file}" in ran[name].metadata.execution.read]
        assert read == [reader]


def test_a_page_is_not_reused_if_its_file_was_edited_while_it_ran(tmp_path, monkeypatch, capsys):
    (tmp_path / "book").mkdir()
    monkeypatch.setitem(dependencies.ROOTS, "book", tmp_path / "book")
    data = tmp_path / "book/data.txt"
    code = f"from pathlib import Path\nPath({str(data)!r}).write_text('edited')"
    for _ in range(2):
        data.write_text("as at the start")
        execute_pages([page(code)], tmp_path / "cache")
    assert "unchanged" not in capsys.readouterr().out


def test_a_rewording_rebuilds_one_page_and_hides_no_broken_link(on_tiny, tiny, write_page):
    study, built = tiny / "book/part/study.md", Path("_build/cache/_site/source/_build/html/book")
    study.write_text(study.read_text() + "\n+++\n\nSee [there](own-file.md#a-section).\n")

    def build(prose):
        write_page(prose=prose)
        return on_tiny("build")

    assert build("## A section\n\nFirst wording.")[0] == 0
    written = (built / "part/study.html").stat().st_mtime_ns
    status, output, _ = build("## A section\n\nSecond wording.")
    assert status == 0 and not re.search(r" s  part/study", output)
    assert "Second wording" in Path("_build/html/book/part/own-file.html").read_text()
    assert (built / "part/study.html").stat().st_mtime_ns == written

    for _ in range(2):
        assert "nowhere" in build("## A section\n\n[A broken link](nowhere.md)")[2]
    assert build("## A section\n\nMended.")[0] == 0
    assert "a-section" in build("## Renamed\n\nMended.")[2]
