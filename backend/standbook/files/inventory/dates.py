"""A column of dates, however it is spelled."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from standbook.questions.values import read_date

_YEAR_LAST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})", re.ASCII)
_TIME = re.compile(r"[ T]\d{1,2}:\d{2}.*")


def read_dates(texts: Sequence[str], day_first: bool | None) -> tuple[list[date | None], bool]:
    """The dates, and whether any was left out because it could be day first or month first."""
    bare = [re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", _TIME.sub("", text.strip())) for text in texts]
    parts = [tuple(map(int, match.groups())) if (match := _YEAR_LAST.fullmatch(text)) else None for text in bare]
    shown = {first > 12 for first, second, _ in filter(None, parts) if (first > 12) != (second > 12)}
    if day_first is None and len(shown) == 1:
        day_first = shown.pop()
    dates: list[date | None] = [None] * len(bare)
    for place, (text, numbers) in enumerate(zip(bare, parts, strict=True)):
        with suppress(ValueError):
            if numbers is None:
                dates[place] = read_date(text)
            elif day_first is not None or numbers[0] == numbers[1]:
                day, month = numbers[:2] if day_first else numbers[1::-1]
                dates[place] = date(numbers[2], month, day)
    return dates, day_first is None and any(each and each[0] != each[1] for each in parts)
