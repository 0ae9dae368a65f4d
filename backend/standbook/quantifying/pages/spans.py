"""Tables whose rows each hold for a run of the project's years."""

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.figures.axis import Axis
from standbook.figures.figure import Figure
from standbook.figures.functions import added_over
from standbook.quantifying.pages.description import described
from standbook.quantifying.pages.rows import filled
from standbook.quantifying.project import Scope
from standbook.questions.asking import project_year
from standbook.questions.entries import Row, Table
from standbook.questions.problems import Problem


class SpanRow(Row):
    first_year: Annotated[int | None, project_year("From year", at_least=1, aliases=("year",))]
    last_year: Annotated[int | None, project_year("To year", at_least=1, required=False)]


def span_problems(table: Table[Any], scope: Scope) -> Iterator[Problem]:
    years = described(scope).years(scope)
    for number, row in enumerate([] if table.hidden else table.rows):
        if row.first_year and row.last_year and row.last_year < row.first_year:
            yield Problem(table.cell(number, "last_year"), "This is before the row's first year.")
        if row.first_year and years and row.first_year > years:
            yield Problem(table.cell(number, "first_year"), f"The project ends in year {years}.")


def over_its_years(table: Table[Any], by_row: Figure, axis: Axis) -> Figure:
    """Each row's amount in every year of its span. A row with no last year is for one year."""
    pairs = zip(filled(table, "first_year"), table.cells("last_year"), strict=True)
    return added_over(by_row, [range(first, (last or first) + 1) for first, last in pairs], axis)
