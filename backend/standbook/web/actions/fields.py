"""The kinds of question that an action asks."""

import re
from typing import Any, NamedTuple

from rest_framework import serializers

from standbook.figures.numerals import NumeralError, read_typed
from standbook.files.names import safe_name
from standbook.questions.values import as_text, clean_text, one_line
from standbook.web.common.api import Plain
from standbook.web.common.blobs import read_upload

_GROUPED = re.compile(r"\d{1,3}(?:[, \u00a0\u202f]\d{3})+", re.ASCII)


class Line(serializers.CharField):
    longest = 200

    def __init__(self, label: str, help_text: str = "", *, optional: bool = False, **more: Any) -> None:
        more |= {"default": "", "allow_blank": True} if optional else {}
        super().__init__(label=label, help_text=help_text or None, max_length=self.longest, **more)

    def to_internal_value(self, data: Any) -> str:
        text = (clean_text if isinstance(self, Prose) else one_line)(super().to_internal_value(data))
        if not text and not self.allow_blank:
            self.fail("blank")
        return text


class Prose(Line):
    longest = 20_000


class Reference(Line):
    """A value that a page offers in a list. The action itself decides whether it is one."""

    longest = 500


class Pick(Reference):
    """One of the action's options."""


class Picks(serializers.ListField):
    def __init__(self, label: str, help_text: str = "") -> None:
        child = serializers.CharField(max_length=500)
        super().__init__(child=child, label=label, help_text=help_text or None, default=[], max_length=1000)


class Declaration(serializers.BooleanField):
    def to_internal_value(self, data: Any) -> bool:
        if not super().to_internal_value(data):
            raise serializers.ValidationError("This has to be declared.")
        return True


class Amount(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        try:
            return read_typed(as_text(data))
        except NumeralError as error:
            raise serializers.ValidationError(str(error)) from None


class Count(serializers.IntegerField):
    """A whole number, so 1,000 can only be a thousand."""

    def __init__(self, label: str, help_text: str = "", **more: Any) -> None:
        more = {"min_value": 1, "max_value": 10**15, **more}
        super().__init__(label=label, help_text=help_text or None, **more)

    def to_internal_value(self, data: Any) -> int:
        text = str(data).strip()
        if isinstance(data, str) and "." in text:
            self.fail("invalid")
        return super().to_internal_value(re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else data)


class Upload(NamedTuple):
    name: str
    content: bytes


class Attachment(serializers.FileField):
    def to_internal_value(self, data: Any) -> Any:
        name, content = read_upload(super().to_internal_value(data))
        return Upload(safe_name(name), content)


class Nothing(Plain):
    pass


class Reason(Plain):
    reason = Prose("Reason")
