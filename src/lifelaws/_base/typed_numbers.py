"""Find the numbers that are typed in a sentence."""

import re
from dataclasses import dataclass
from decimal import Decimal

_SMALL = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen"
_TEENS = "fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_WORDS = {word: value for value, word in enumerate(f"{_SMALL} {_TEENS}".split())}
_WORDS |= {word: 10 * value for value, word in enumerate(_TENS.split(), start=2)}
_ANY_WORD = "|".join(_WORDS)

_NUMBER = re.compile(
    r"(?P<sign>(?<![\w)%}–])[-−])?(?<![\w.])"
    r"(?P<digits>\d+(?:(?:,|\{,\})\d{3}(?!\d))*(?:\.\d+)?(?:e[-+]?\d+)?)(?P<percent>\\?%)?"
    rf"|\b(?P<word>(?:{_TENS.replace(' ', '|')})-(?:{_ANY_WORD})|{_ANY_WORD})\b",
    re.IGNORECASE,
)
_LABEL = r"\(?(?:[A-C]\.)?\d+(?:\.\d+)*[a-z]?\)?"
_NUMBERED = (
    "table|figure|section|chapter|equation|formula|theorem|proposition|lemma|corollary|definition|"
    "remark|example|exercise|lesson|program|algorithm|step|page|part|python|version"
)
# Digits that name a thing and count nothing: references, years, code, links and markup.
_NAMES = re.compile(
    rf"(?:\b(?:{_NUMBERED})s?\s+|§\s*){_LABEL}(?:(?:\s*[-–,]\s*|,?\s+(?:and|or|to)\s+){_LABEL}(?![\d%]))*"
    r"|\(\d+\.\d+\)|\b(?:19\d\d|20[012][1-9]|20[12]0)\b(?![.,]\d)"
    r"|`[^`\n]+`|\]\([^)\s]*\)|</?[a-z][^<>$]*>",
    re.IGNORECASE,
)
_MATHS = re.compile(r"\$\$.+?\$\$|\$[^$]+\$", re.DOTALL)


@dataclass(frozen=True)
class TypedNumber:
    text: str  # without its sign
    start: int
    value: float
    unit: float  # of its last digit
    routine: bool  # a small word, or a small whole number in a formula: seldom a result


def typed_numbers(text: str) -> list[TypedNumber]:
    """The numbers in some Markdown, in digits or in words. A percentage's value is a fraction."""
    text = _NAMES.sub(lambda match: " " * len(match[0]), text)
    formulas = [range(*match.span()) for match in _MATHS.finditer(text)]
    found = []
    for match in _NUMBER.finditer(text):
        if word := (match["word"] or "").lower():
            count = sum(_WORDS[part] for part in word.split("-"))
            found.append(TypedNumber(word, match.start(), count, 1, routine=count <= 10))
            continue
        digits, percent = match["digits"].replace("{,}", ","), "%" * bool(match["percent"])
        exact = Decimal(digits.replace(",", "")).scaleb(-2 if percent else 0)
        value = -float(exact) if match["sign"] else float(exact)
        unit = 10.0 ** int(exact.as_tuple().exponent)
        in_formula = any(match.start() in formula for formula in formulas)
        routine = in_formula and len(digits) < 3 and not percent
        found.append(TypedNumber(digits + percent, match.start(), value, unit, routine))
    return found
