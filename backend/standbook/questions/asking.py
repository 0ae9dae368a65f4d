"""Questions that recur."""

from typing import Any

from standbook.figures.citation import Citation
from standbook.figures.units import PERCENT, YEAR
from standbook.questions.fields import Ask, Calendar

_PERCENT: dict[str, Any] = {"unit": PERCENT, "at_least": 0, "at_most": 100}
_YEARS: dict[str, Any] = {"unit": YEAR, "whole": True, "at_least": 0, "at_most": 1000}


def prose(label: str, help_text: str = "", clause: Citation | None = None, **more: Any) -> Ask:
    return Ask(label, help_text, clause, long=True, **more)


def percent(label: str, help_text: str = "", clause: Citation | None = None, **more: Any) -> Ask:
    return Ask(label, help_text, clause, **_PERCENT | more)


def project_year(label: str, calendar: Calendar = Calendar.SPAN, **more: Any) -> Ask:
    return Ask(label, calendar=calendar, **_YEARS | more)


def whole_years(label: str, help_text: str = "", clause: Citation | None = None, **more: Any) -> Ask:
    return Ask(label, help_text, clause, **_YEARS | more)


PICTURES = (".png", ".jpg", ".jpeg")
MAPS = (*PICTURES, ".pdf", ".tif", ".tiff")
TABLES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".zip", ".db", ".sqlite", ".sqlite3")
