"""What comes to light as a file is read, in three degrees."""

from dataclasses import dataclass, field


class ReadingWarning(UserWarning):
    r"""A file was read in a way that may be wrong. The message names the option that settles it.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=ll.ReadingWarning):
    ...     pass  # here, a file that is in doubt stops the program
    """


@dataclass
class Findings:
    """Each method takes a clause, and keeps it as a sentence."""

    layout: list[str] = field(default_factory=list)  # how the file was cut into a table
    notes: list[str] = field(default_factory=list)  # how that table was understood
    warnings: list[str] = field(default_factory=list)  # where that may be wrong
    questions: list[str] = field(default_factory=list)  # what has to be settled before any fit

    def note(self, text: str) -> None:
        if _sentence(text) not in self.notes:
            self.notes.append(_sentence(text))

    def warn(self, text: str) -> None:
        self.warnings.append(_sentence(text))

    def ask(self, text: str) -> None:
        self.questions.append(_sentence(text) if self.questions else f"{text}.")

    def settle(self) -> None:
        """Refuse the file if a question is open, with every doubt, to spare a third try."""
        if self.questions:
            raise ValueError(" ".join(self.questions + self.warnings[:3]).removesuffix("."))


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
