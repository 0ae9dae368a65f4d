"""Tables and charts over the project's years, as a reader wants them: in calendar years, and without repetition."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from standbook.documents.blocks import Block, Cell, Chart, Column, DataTable, Facts, Value

# Fewer rows than this are read at a glance, even if they are all alike.
_LEAST_REPEATS = 4


def calendar_year(start: date, year: int) -> str:
    """Year 1 begins on the start date, and year 0 is that moment."""
    first = start.year + year - 1
    if year == 0:
        return "Start"
    return str(first) if (start.month, start.day) == (1, 1) else f"{first}–{(first + 1) % 100:02}"


def _is_by_year(table: DataTable) -> bool:
    cells = [cell for row in table.rows for cell in row[1:] if cell != ""]
    return (
        bool(cells)
        and all(isinstance(row[0], str) and row[0].isdecimal() for row in table.rows)
        and all(isinstance(each, Value) and each.figure.axis and each.figure.axis.name == "year" for each in cells)
    )


def _as_facts(table: DataTable) -> Facts | None:
    rows: list[tuple[str, Cell]] = []
    for place, column in enumerate(table.columns[1:], 1):
        values = [each for row in table.rows if isinstance(each := row[place], Value)]
        if len(values) < max(_LEAST_REPEATS, len(table.rows) - 1) or len({each.text for each in values}) > 1:
            return None
        rows.append((f"{column.heading}, in every year", values[-1]))
        rows += [(f"{column.heading}, over all years", table.footer[place])] if table.footer else []
    return Facts(rows, table.title)


def _with_calendar(table: DataTable, start: date) -> DataTable:
    return replace(
        table,
        columns=[table.columns[0], Column("Calendar", numeric=True), *table.columns[1:]],
        rows=[[year, calendar_year(start, int(str(year))), *rest] for year, *rest in table.rows],
        footer=table.footer and [table.footer[0], "", *table.footer[1:]],
    )


def _is_flat(chart: Chart) -> bool:
    return all(len(each.values) >= _LEAST_REPEATS and len(set(each.values.round(6))) == 1 for _, each in chart.series)


def for_a_reader(blocks: Sequence[Block], start: date | None) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, DataTable) and _is_by_year(block):
            yield _as_facts(block) or (_with_calendar(block, start) if start else block)
        elif not (isinstance(block, Chart) and block.across == "Year" and _is_flat(block)):
            yield block
