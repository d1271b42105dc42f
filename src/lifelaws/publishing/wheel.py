"""The running package as a wheel, for the site to serve.

An installed wheel has no pyproject.toml to build from, so the files are packed as they stand.
"""

import base64
import csv
import hashlib
import io
import zipfile
from importlib.metadata import distribution, version
from pathlib import Path

from lifelaws.publishing.book import PACKAGE, Book
from lifelaws.publishing.files import sources_in

RELEASE = f"lifelaws-{version('lifelaws')}"
WHEEL_NAME = f"{RELEASE}-py3-none-any.whl"
WHEEL_TAGS = "Wheel-Version: 1.0\nGenerator: lifelaws\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def write_wheel(folder: Path) -> Path:
    """Write the wheel into `folder`. The same package always gives the same bytes."""
    root, info = Book.find().root, f"{RELEASE}.dist-info"
    files = sources_in(PACKAGE, "lifelaws") | sources_in(root / "book", "lifelaws/_book/book")
    for name in ("_config.yml", "_toc.yml"):
        files[f"lifelaws/_book/{name}"] = (root / name).read_bytes()
    for name in ("METADATA", "entry_points.txt"):
        files[f"{info}/{name}"] = (distribution("lifelaws").read_text(name) or "").encode()
    files[f"{info}/WHEEL"] = WHEEL_TAGS.encode()

    record = io.StringIO()
    rows = [(name, f"sha256={_digest(data)}", len(data)) for name, data in files.items()]
    csv.writer(record, lineterminator="\n").writerows([*rows, (f"{info}/RECORD", "", "")])
    files[f"{info}/RECORD"] = record.getvalue().encode()
    with zipfile.ZipFile(folder / WHEEL_NAME, "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16  # a plain file that anyone may read
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return folder / WHEEL_NAME


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
