"""The executed book as one PDF, through XeLaTeX."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from lifelaws.publishing.book import Book
from lifelaws.publishing.files import publish, scratch_folder
from lifelaws.publishing.results import ExecutedBook
from lifelaws.publishing.staging import render

INSTALL = (
    "On Debian or Ubuntu: apt-get install texlive-xetex texlive-fonts-recommended "
    "fonts-freefont-otf latexmk. Elsewhere, install TeX Live or MacTeX in full"
)


def require_tex() -> None:
    if missing := [tool for tool in ("xelatex", "latexmk") if not shutil.which(tool)]:
        raise ValueError(f"a PDF needs TeX, and {' and '.join(missing)} cannot be found. {INSTALL}")


def write_pdf(book: Book, executed: ExecutedBook, out: Path) -> None:
    with scratch_folder() as folder:
        latex = render(book, executed, folder, "latex")
        _typeset(latex)
        files = {name: (latex / name).read_bytes() for name in ("book.pdf", "book.log")}
    publish(files, out, "pdf", overwrite=True)


def _typeset(folder: Path) -> None:
    command = ["latexmk", "-norc", "-xelatex", "-interaction=nonstopmode", "book.tex"]
    finished = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    path = folder / "book.log"
    log = (path.read_bytes() if path.is_file() else finished.stderr).decode(errors="replace")
    if finished.returncode:
        errors = re.findall(r"(?m)^! (?:.*\n){1,8}", log)
        print("\n".join(errors[:10]) or log[-2000:], file=sys.stderr)
        lacking = re.search(r"\.(sty|cls)' not found|cannot be found", "".join(errors))
        raise ValueError(f"TeX lacks a package or a font. {INSTALL}" if lacking else "TeX failed")
    # TeX only notes these, and leaves a gap where a verdict's symbol or a Greek letter should be.
    if absent := sorted(set(re.findall(r"Missing character: There is no (\S+)", log))):
        raise ValueError(f"the PDF's fonts have no {' '.join(absent)}; see book/_latex/book.sty")
