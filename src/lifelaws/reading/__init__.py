"""Read a sample from a file as people save it."""

from .account import FileSample, Reading
from .findings import ReadingWarning
from .reader import read_sample

__all__ = ["FileSample", "Reading", "ReadingWarning", "read_sample"]
