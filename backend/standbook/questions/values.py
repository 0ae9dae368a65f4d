"""Reading and checking one value, however it arrived: typed, pasted, from a file or from the API."""

import re
import unicodedata
from datetime import date, datetime
from typing import Any

from standbook.figures.numerals import LARGEST, display, plain, read_typed, shortened
from standbook.questions.fields import Ask, Choice, Field, Kind

_UNSTORABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufeff\ufffe\uffff]")
_YES_NO = {"yes": True, "y": True, "true": True, "1": True, "no": False, "n": False, "false": False, "0": False}
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[ T]00:00(?::00)?)?", re.ASCII)
_NAMED_MONTHS = ("%d %B %Y", "%d %b %Y", "%B %d, %Y", "%b %d, %Y", "%B %d %Y", "%b %d %Y", "%d-%b-%Y")


def clean_text(text: str) -> str:
    """Without outer space, and without the control characters that databases and PDFs refuse."""
    storable = _UNSTORABLE.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
    return unicodedata.normalize("NFC", storable).strip()


def one_line(text: str) -> str:
    """Clean, and with a space for each kind of line break. A line in which nothing can be seen is blank."""
    line = " ".join(filter(None, map(str.strip, clean_text(text).splitlines())))
    return "" if all(unicodedata.category(each) in ("Cf", "Zs") for each in line) else line


def as_text(raw: object) -> str:
    match raw:
        case None:
            return ""
        case bool():
            return "yes" if raw else "no"
        case float():
            return plain(raw)
    return clean_text(str(raw))


def read_value(field: Field, raw: Any) -> Any:
    """The value that `raw` stands for, or a ValueError that tells the user why it stands for none."""
    match field.kind:
        case Kind.NUMBER | Kind.PLAIN_NUMBER:
            number = raw if type(raw) in (int, float) else read_typed(without_unit(field, as_text(raw)))
            if not abs(number) <= LARGEST:
                raise ValueError(f"“{shortened(as_text(raw))}” is too large to be right.")
            return float(number)
        case Kind.CHOICE | Kind.RATINGS:
            return _read_choice(field.choices, as_text(raw))
        case Kind.YES_NO:
            if (answer := _YES_NO.get(as_text(raw).lower())) is None:
                raise ValueError(f"“{shortened(as_text(raw))}” is neither yes nor no.")
            return answer
        case Kind.DATE:
            return read_date(as_text(raw))
    return as_text(raw) if field.ask.long else one_line(as_text(raw))


def without_unit(field: Field, text: str) -> str:
    """“5 %” is 5 in a field of percentages. Any other unit stays, and is refused as no number."""
    return text.removesuffix(str(field.ask.unit)).strip() or text


def _read_choice(choices: tuple[Choice, ...], text: str) -> Choice:
    for choice in choices:
        if text.casefold() in (choice.value.casefold(), choice.label.casefold()):
            return choice
    raise ValueError(f"“{shortened(text)}” is not one of: {', '.join(choice.value for choice in choices)}.")


def read_date(text: str) -> date:
    if match := _YEAR_FIRST.fullmatch(text):
        try:
            return date(*map(int, match.groups()))
        except ValueError:
            raise ValueError(f"“{text}” is not a day of the calendar.") from None
    for spelling in _NAMED_MONTHS:
        try:
            return datetime.strptime(text, spelling).date()  # noqa: DTZ007
        except ValueError:
            continue
    raise ValueError(f"“{shortened(text)}” is not a date with one meaning. Write it as year-month-day.")


def checked_value(field: Field, raw: Any) -> Any:
    value = read_value(field, raw)
    return _within_limits(field.ask, value) if type(value) is float else value


def are_sound_numbers(field: Field, column: list[Any]) -> bool:
    """Whether `checked_value` would pass a whole stored column, found from its two ends alone."""
    if field.kind is not Kind.PLAIN_NUMBER or not set(map(type, column)) <= (
        {int} if field.ask.whole else {int, float}
    ):
        return False
    try:
        for end in (min(column), max(column)):
            checked_value(field, end)
    except ValueError:
        return False
    return True


def _within_limits(ask: Ask, number: float) -> float:
    if ask.whole and not number.is_integer():
        raise ValueError(f"{plain(number)} is not a whole number.")
    if ask.above is not None and number <= ask.above:
        raise ValueError(f"Must be more than {display(ask.above)}, not {display(number)}.")
    if ask.at_least is not None and number < ask.at_least:
        limit = "Cannot be negative" if ask.at_least == 0 else f"Must be at least {plain(ask.at_least)}"
        raise ValueError(f"{limit}, but is {plain(number).replace('-', '−')}.")
    if ask.at_most is not None and number > ask.at_most:
        raise ValueError(f"Must be at most {plain(ask.at_most)}, but is {plain(number)}.")
    return number
