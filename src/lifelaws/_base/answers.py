"""An exercise's answer, and a seal that can recognise it without showing it."""

import hashlib
import json
import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from keyword import iskeyword

import numpy as np

TOLERANCE = 0.01
STEPS = 20  # a seal knows a number to a twentieth of its tolerance


@dataclass(frozen=True)
class Answer:
    name: str
    value: int | float | str
    question: str
    tolerance: float = 0.0  # relative
    choices: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        name: str,
        value: object,
        question: str,
        tolerance: float | None = None,
        choices: Sequence[str] = (),
    ) -> "Answer":
        """An answer from what a solution computed, or an error if it could not be checked."""
        if not name.isidentifier() or iskeyword(name):
            raise ValueError(f"an answer's name must be a Python name, not {name!r}")
        value = plain(value)
        if choices or isinstance(value, str):
            if len(set(choices)) < 2 or not isinstance(value, str) or value not in choices:
                raise ValueError(f"{name} is {value!r}, but must be one of two or more `choices`")
            return cls(name, value, question, 0.0, tuple(choices))
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError(f"{name} must be one number, or a word with `choices`: not {value!r}")
        if not math.isfinite(value):
            raise ValueError(f"{name} must be finite, not {value}")
        if tolerance is None:
            tolerance = 0.0 if isinstance(value, int) else TOLERANCE
        if not (0 < tolerance < 1 or (tolerance == 0 and isinstance(value, int))):
            raise ValueError(f"the tolerance of {name} must be between 0 and 1, not {tolerance}")
        return cls(name, value, question, float(tolerance))

    def seal(self, salt: str) -> str:
        """What `accepts` needs: "KIND:SALT:DIGEST", where KIND is a tolerance, or "word"."""
        if isinstance(self.value, str):
            return f"word:{salt}:{_digest(salt, _word(self.value))}"
        token = str(round(self.value))
        if self.tolerance and self.value:
            token = _step(self.value, _place(self.value, self.tolerance))
        return f"{self.tolerance!r}:{salt}:{_digest(salt, token)}"


GIVEN: list[Answer] = []  # by the cells that have run, for `lifelaws course` to collect
OUTPUT_KEY = "lifelaws_answer"  # in the metadata of an empty output, when the book is built


def plain(value: object) -> object:
    """A NumPy scalar, an array of one value or a fraction, as Python's own number or text."""
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        return value.item()
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, int):
        return float(value)
    return value


def accepts(seal: str, attempt: float | str) -> bool:
    """Whether the sealed answer is one of those that `attempt` is close enough to."""
    kind, salt, digest = seal.split(":")
    if kind == "word" or isinstance(attempt, str):
        return kind == "word" and _digest(salt, _word(str(attempt))) == digest
    if not abs(attempt) < 1e300:  # infinite, NaN, or too large to compute with
        return False
    tolerance, tokens = float(kind), []
    if abs(attempt - round(attempt)) < 1e-9:
        tokens.append(str(round(attempt)))
    if tolerance and attempt:
        low, high = (_place(attempt / (1 + side * tolerance), tolerance) for side in (1, -1))
        tokens += [_step(attempt, place) for place in range(low, high + 1)]
    return any(_digest(salt, token) == digest for token in tokens)


def verdict(seal: str, attempt: object, choices: Sequence[str] = ()) -> str:
    """What to tell a student, who may have given anything."""
    attempt = plain(attempt)
    if attempt is ... or attempt is None:
        return "not answered yet."
    if choices:
        if not isinstance(attempt, str) or _word(attempt) not in map(_word, choices):
            return f"give one of {listed(choices)}, with the quotation marks."
    elif isinstance(attempt, bool) or not isinstance(attempt, int | float):
        return f"give one number, not a value of type {type(attempt).__name__}."
    return "right." if accepts(seal, attempt) else "wrong. Try again, or open the hint."


def listed(choices: Sequence[str]) -> str:
    return ", ".join(json.dumps(choice, ensure_ascii=False) for choice in choices)


def _place(value: float, tolerance: float) -> int:
    return math.floor(math.log(abs(value)) * STEPS / tolerance)


def _step(value: float, place: int) -> str:
    return f"{'-' if value < 0 else '+'}step{place}"


def _word(text: str) -> str:
    return " ".join(text.lower().split())


def _digest(salt: str, token: str) -> str:
    return hashlib.sha256(f"{salt}:{token}".encode()).hexdigest()[:16]
