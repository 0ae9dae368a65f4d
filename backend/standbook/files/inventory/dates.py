"""A column of dates, however it is spelled."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

import polars as pl

from standbook.forest.inventory.answers import Answer
from standbook.forest.inventory.codes import unaccented
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.one_visit import ONE_VISIT_DAYS
from standbook.questions.values import read_date

_YEAR_LAST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})", re.ASCII)
_LIKE_A_DATE = r"^\s*\d{1,4}[-/. ]\w{1,9}[-/. ]\d{1,4}"
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_ORDERS = (Answer("date_order", "day_first", "Day first"), Answer("date_order", "month_first", "Month first"))
_TIME = re.compile(r"[ T]\d{1,2}:\d{2}.*")
_MONTH_NAMED = re.compile(r"(\d{1,2})(?:er|\.)?[ -](?:de )?([a-z]{3,9})\.?[ -](?:del? )?(\d{4})", re.ASCII)
# How each month begins, in the six languages.
_MONTHS = (
    "jan|ene", "fe[bv]", "mar|mrz", "a[pbv]r", "ma[iy]|mei", "jun|juin", "jul|juil", "aug|ag[ou]|aou", "se[pt]",
    "o[cku]t", "no[vp]", "de[czs]|dic",
)  # fmt: skip


def _with_month_as_number(text: str) -> str:
    if match := _MONTH_NAMED.fullmatch(unaccented(text).strip()):
        for month, names in enumerate(_MONTHS, 1):
            if re.match(names, match[2]):
                return f"{match[3]}-{month:02}-{int(match[1]):02}"
    return text


def read_dates(texts: Sequence[str], day_first: bool | None) -> tuple[list[date | None], bool]:
    """The dates, and whether any was left out because it could be day first or month first."""
    texts = [*map(_with_month_as_number, texts)]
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


def calendar_days(texts: Sequence[str], day_first: bool | None) -> pl.Series:
    """For telling visits apart. A date that cannot be read is put at the middle of its year, if that can be."""
    dates, _ = read_dates(texts, day_first)
    # A spreadsheet's date that has lost its format is a count of days.
    dates = [
        _SPREADSHEET_EPOCH + timedelta(int(text)) if re.fullmatch(r"[2-6]\d{4}", text, re.ASCII) else read
        for text, read in zip(texts, dates, strict=True)
    ]
    years = (re.search(r"(?<!\d)((?:19|20)\d\d)(?!\d)|^\s*\d\d?[-/. ]\w+[-/. ](\d\d)\s*$", each) for each in texts)
    middles = (year and date(int(year[1] or f"20{year[2]}"), 7, 1) for year in years)
    return pl.Series([read or middle or None for read, middle in zip(dates, middles, strict=True)], dtype=pl.Date)


def with_dates(table: FieldTable, day_first: bool | None, findings: Findings) -> FieldTable:
    """Adds `day`, and `visit_day` where visits are dates. A date that cannot be read is left out with a warning."""
    frame = table.frame
    if table.has("year"):
        frame = frame.with_columns(pl.col("year").str.extract(r"(\d{1,4})").cast(pl.Int32, strict=False))
    for quantity, name in (("measured_on", "day"), ("visit", "visit_day")):
        if not table.has(quantity):
            continue
        column, texts = pl.col(quantity), frame[quantity].drop_nulls().unique()
        if quantity == "visit" and not (len(texts) and texts.str.contains(_LIKE_A_DATE).all()):
            continue
        dates, is_ambiguous = read_dates(texts.to_list(), day_first)
        days = calendar_days(texts.to_list(), day_first) if None in dates else pl.Series(dates, dtype=pl.Date)
        frame = frame.with_columns(column.replace_strict(texts, days, default=None, return_dtype=pl.Date).alias(name))
        if is_ambiguous and _could_be_two_visits(frame, quantity, texts):
            message = "Its dates could be day first or month first, and that decides which are of one visit. Say which."
            findings.note(table.name, message, column=table.headings[quantity], answers=_ORDERS)
        if quantity == "measured_on":
            read = column.replace_strict(texts, pl.Series(dates, dtype=pl.Date), default=None, return_dtype=pl.Date)
            cause = (
                "It could be day first or month first: say which."
                if is_ambiguous
                else "It is not a date that can be read, though a year in it still tells visits apart."
            )
            if None in dates:
                is_lost = read.is_null() & column.is_not_null()
                findings.check(table, [Rule(is_lost, quantity, f"This date is not used. {cause}", "warning")])
            frame = frame.with_columns(read)
    return replace(table, frame=frame)


def _could_be_two_visits(frame: pl.DataFrame, quantity: str, texts: pl.Series) -> bool:
    """Whether the order of day and month changes how many plots were measured over more than one visit's time."""
    if "plot" not in frame:
        return False
    counts = set()
    for day_first in (True, False):
        day = pl.col(quantity).replace_strict(texts, calendar_days(texts.to_list(), day_first), default=None)
        spans = frame.select("plot", day=day).group_by("plot").agg(pl.col("day").max() - pl.col("day").min())
        counts.add((spans["day"].dt.total_days() > ONE_VISIT_DAYS).sum())
    return len(counts) > 1
