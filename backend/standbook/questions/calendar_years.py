"""Calendar years, where a year of the project is asked for."""

from standbook.questions.fields import Calendar, Field

# No project runs for this many years, so the two kinds of year cannot be mistaken for each other.
_CALENDAR_YEARS = range(1900, 2400)


def year_of_project(field: Field, raw: object, start_year: int | None, first_row: object = None) -> object:
    """Anything but a calendar year is given back as it is."""
    if not (field.ask.calendar and isinstance(raw, int) and raw in _CALENDAR_YEARS):
        return raw
    if start_year is None:
        raise ValueError("A calendar year needs the project's start date. Give that first.")
    opens_in_start_year = field.ask.calendar is Calendar.STOCK and first_row == start_year
    year = raw - start_year + (not opens_in_start_year)
    if year < (field.ask.at_least or 0):
        raise ValueError(f"{raw} is before the project, which starts in {start_year}.")
    return year
