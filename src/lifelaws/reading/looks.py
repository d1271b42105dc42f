"""What an xlsx sheet holds beside its values, and may mark survivors with: looks and comments."""

import posixpath
import re
from typing import Any
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from .words import UNITS, plain

_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def look(cell: Any) -> str:
    """How an openpyxl cell stands out, in words. It is empty for a plain cell."""
    font, fill = cell.font, cell.fill
    traits = [name for name in ("bold", "italic", "strike", "underline") if getattr(font, name)]
    if font.color and font.color.value not in (1, "FF000000", "00000000"):  # each is black
        traits.append(f"colour {font.color.value}")
    if getattr(fill, "patternType", None):
        traits.append(f"fill {fill.fgColor.value}")
    texts = [plain(text) for text in re.findall(r'"([^"]*)"', cell.number_format)]
    return " ".join(traits + [text for text in texts if text and text not in UNITS])


def unusual(looks: dict[int, str]) -> dict[int, str]:
    """Of the looks of the rows of data, all but the plainest. Bands of colour mark nothing."""
    every = list(looks.values())
    if len(every) > 3 and every[2:] == every[:-2]:
        return {}
    plainest = min(every, key=len, default="")
    return {line: text for line, text in looks.items() if text != plainest}


def comments(archive: ZipFile, sheet: str) -> dict[int, str]:
    """The comments on a sheet, by row. openpyxl does not load them when it streams."""
    if not any("comments" in name for name in archive.namelist()):
        return {}
    book = _links(archive, "", "Type")[f"{_RELATIONS}/officeDocument"]
    entries = fromstring(archive.read(book)).iterfind(".//{*}sheet")
    key = next(
        entry.get(f"{{{_RELATIONS}}}id", "") for entry in entries if entry.get("name") == sheet
    )
    path = _links(archive, _links(archive, book, "Id")[key], "Type").get(f"{_RELATIONS}/comments")
    notes = fromstring(archive.read(path)).iterfind(".//{*}comment") if path else ()
    return {int(re.sub(r"\D", "", note.attrib["ref"])): "".join(note.itertext()) for note in notes}


def _links(archive: ZipFile, part: str, key: str) -> dict[str, str]:
    """The paths that a part of a workbook links to, by their Id or their Type."""
    folder, name = posixpath.split(f"/{part}")
    path = posixpath.join(folder, "_rels", f"{name}.rels")[1:]
    links = fromstring(archive.read(path)) if path in archive.namelist() else ()
    paths = {link.attrib[key]: posixpath.join(folder, link.attrib["Target"]) for link in links}
    return {name: posixpath.normpath(path)[1:] for name, path in paths.items()}
