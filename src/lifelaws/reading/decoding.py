"""From a path to bytes, and from bytes to text."""

import codecs
import os
import re
from pathlib import Path

from .._base import limits
from .options import flag

ZIP = b"PK\x03\x04"
WORKBOOKS = (ZIP, b"\xd0\xcf\x11\xe0")
_OTHER_FORMATS = {
    b"%PDF": "is a PDF; copy its numbers and paste them into a text file",
    b"{\\rtf": "is rich text; save it as plain text",
    b"\x1f\x8b": "is compressed; unpack it first",
}
_MARKS = {  # UTF-32 first: its little-endian mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Excel's "CSV (Macintosh)" and "CSV (MS-DOS)", known by an é, an É or a space among thousands that
# would be nonsense in Windows-1252. Misread, "censuré" would no longer mark a censored time.
_OLD_EXCEL = {
    rb"[a-z]\x8e|\x83[a-z]|\d\xca\d{3}": ("mac-roman", "Mac Roman"),
    rb"[a-z]\x82|(?<![A-Za-z])\x90[a-z]|\d\xff\d{3}": ("cp850", "MS-DOS code page 850"),
}
# Byte-order marks, zero-width spaces, direction marks and soft hyphens.
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\u00ad]")


def read_bytes(path: Path) -> bytes:
    chunks, size = [], 0
    with path.open("rb") as file:
        stated = os.fstat(file.fileno()).st_size  # a pipe states none
        while max(stated, size) <= limits.MAX_FILE_BYTES and (chunk := file.read(2**16)):
            chunks.append(chunk)
            size += len(chunk)
    if max(stated, size) > limits.MAX_FILE_BYTES:
        raise ValueError(f"the file is above the limit of {limits.MAX_FILE_BYTES / 1e6:g} MB")
    data = b"".join(chunks)
    for start, advice in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise ValueError(f"the file {advice}")
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, with every line ended by \\n, and a note if its encoding had to be assumed."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known, notes = marked or encoding or _unmarked_utf16(data), []
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        if known:
            line = data[: error.start].decode(known, "replace").count("\n") + 1
            raise ValueError(
                f"line {line} is not valid {known}; save the file as UTF-8, "
                f"or name its encoding with {flag('encoding')}"
            ) from None
        codec, title = next(
            (found for sign, found in _OLD_EXCEL.items() if re.search(sign, data)),
            ("cp1252", "Windows-1252"),
        )
        text = data.decode(codec, "replace")
        notes = [f"The text is not UTF-8, and was read as {title}."]
    text = re.sub("\r\r\n|\r\n|[\r\x85\u2028\u2029]", "\n", visible(text.rstrip("\x1a\0")))
    if re.search("[\0-\x06]", text):
        raise ValueError("the file is neither text nor an xlsx workbook; save it as CSV or xlsx")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise ValueError("the file is HTML or XML; open it in a spreadsheet and save it as CSV")
    return text, notes


def visible(text: str) -> str:
    return _INVISIBLE.sub("", text)


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and Latin letters in UTF-16 have a zero for every other byte."""
    even, odd = data[0:2000:2], data[1:2000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if 2 * high.count(0) > len(high) > 10 * low.count(0):
            return name
    return None
