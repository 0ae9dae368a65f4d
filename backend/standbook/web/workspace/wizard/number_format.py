"""Numbers that are typed in the user's own format, such as 5,500, which is 5.5 to some and 5500 to others."""

from collections.abc import Container, Sequence
from contextlib import suppress

from django.utils.formats import get_format_modules
from django.utils.translation.trans_real import parse_accept_lang_header

from standbook.figures.numerals import DecimalMark, depends_on_mark, plain, read_with
from standbook.questions.fields import Field, Kind, Raw


def decimal_mark(accept_language: str) -> DecimalMark | None:
    """That of the browser's first language, where it is known."""
    for language, _ in parse_accept_lang_header(accept_language)[:1]:
        with suppress(ValueError, ImportError):
            for formats in get_format_modules(language):
                if mark := getattr(formats, "DECIMAL_SEPARATOR", None):
                    return "," if mark == "," else "."
    return None


def with_comma_settled(text: str, mark: DecimalMark) -> str:
    return plain(read_with(text, mark) or 0) if "," in text and depends_on_mark(text) else text


def settle_commas(fields: Sequence[Field], typed: Raw, mark: DecimalMark, stored: Container[object]) -> None:
    """A point stays a decimal point, as on every page. What is `stored` already may be in someone else's format."""

    def settled(text: object) -> object:
        return with_comma_settled(text, mark) if isinstance(text, str) and text not in stored else text

    for field in fields:
        answer = typed.get(field.name)
        if field.kind in (Kind.NUMBER, Kind.PLAIN_NUMBER):
            if isinstance(answer, dict) and "value" in answer:
                answer["value"] = settled(answer["value"])
            elif isinstance(answer, str):
                typed[field.name] = settled(answer)
        elif field.kind in (Kind.SECTION, Kind.TABLE, Kind.ITEMS):
            parts = answer.get("rows") if field.kind is Kind.TABLE and isinstance(answer, dict) else answer
            for part in parts if isinstance(parts, list) else [parts]:
                if isinstance(part, dict):
                    settle_commas(field.children, part, mark, stored)
