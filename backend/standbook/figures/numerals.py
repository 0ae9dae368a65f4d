"""Numbers as people write them and as Standbook shows them."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

DecimalMark = Literal[".", ","]

LARGEST = 1e12

_GROUP_SPACE = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_EXPONENT = r"(?:[eE][+-]?\d{1,3})?"
PATTERNS: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:,\d{{3}})+|\d+)(?:\.\d*)?|\.\d+){_EXPONENT}", re.ASCII),
    ",": re.compile(rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:\.\d{{3}})+|\d+)(?:,\d*)?|,\d+){_EXPONENT}", re.ASCII),
}


class NumeralError(ValueError):
    """Text that cannot be read as exactly one number."""


def read_with(text: str, mark: DecimalMark) -> float | None:
    """The number that `text` spells when `mark` is the decimal mark, if it spells one."""
    text = _GROUP_SPACE.sub("", text.strip().replace("−", "-"))
    if not PATTERNS[mark].fullmatch(text):
        return None
    return float(text.replace(",", "") if mark == "." else text.replace(".", "").replace(",", "."))


def marks_shown_by(texts: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that at least one of these numbers can only be read with."""
    marks: set[DecimalMark] = set()
    for text in texts:
        if "." in text or "," in text:
            with_point = read_with(text, ".")
            with_comma = read_with(text, ",")
            if (with_point is None) != (with_comma is None):
                marks.add("." if with_comma is None else ",")
    return marks


def depends_on_mark(text: str) -> bool:
    """True of 1,500 and 1.500, which are one number in London and another in Lisbon."""
    with_point = read_with(text, ".")
    with_comma = read_with(text, ",")
    return with_point is not None and with_comma is not None and with_point != with_comma


def read_typed(text: str) -> float:
    """Read one typed number. A point is a decimal point; a comma is accepted where it has one meaning."""
    with_point = read_with(text, ".")
    with_comma = read_with(text, ",")
    if with_point is not None and with_comma is not None and "," in text and with_point != with_comma:
        raise NumeralError(
            f"“{text}” could mean {plain(with_point)} or {plain(with_comma)}. Write it without the comma."
        )
    number = with_comma if with_point is None else with_point
    if number is None:
        raise NumeralError(f"“{shortened(text)}” is not a number.")
    return number


def shortened(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def plain(number: float) -> str:
    """The shortest text that reads back as exactly this number."""
    number = float(number)
    return str(int(number)) if number.is_integer() and abs(number) < 1e15 else repr(number)


def display(number: float, decimals: int | None = None) -> str:
    """Grouped in thousands. With no `decimals`, about six significant digits and no trailing zeros."""
    trim = decimals is None
    if decimals is None:
        magnitude = math.floor(math.log10(abs(number))) if number else 0
        decimals = min(max(5 - magnitude, 2), 9)
    text = f"{abs(number):,.{decimals}f}"
    if trim:
        text = text.rstrip("0").rstrip(".")
    return "−" + text if number < 0 and text.strip("0.,") else text


def display_exactly(number: float) -> str:
    """Grouped in thousands and not rounded, for an input that an auditor may have to type in again."""
    return format(Decimal(plain(number)), ",f").replace("-", "−")
