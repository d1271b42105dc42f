"""What an xlsx sheet holds beside its values, and may mark survivors with: looks and comments."""

import posixpath
import re
from typing import Any
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from .words import UNITS, plain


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


def comments(archive: ZipFile, sheet_path: str) -> dict[int, str]:
    """The comments on a sheet, by row. openpyxl does not load them when it streams."""
    folder, name = posixpath.split(sheet_path)
    links = f"{folder}/_rels/{name}.rels"
    for link in fromstring(archive.read(links)) if links in archive.namelist() else ():
        if link.get("Type", "").endswith("/comments"):
            path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            notes = fromstring(archive.read(path)).iterfind(".//{*}comment")
            return {int(re.sub(r"\D", "", n.attrib["ref"])): "".join(n.itertext()) for n in notes}
    return {}
