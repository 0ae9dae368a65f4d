"""A report's tables as CSV, unrounded."""

from standbook.documents.blocks import Cell, Column, DataTable, Value
from standbook.documents.report import Contents
from standbook.figures.numerals import read_with
from standbook.files.archive import pack
from standbook.files.names import file_stem
from standbook.files.tables.writing import write_csv
from standbook.reports.outline import tables_of


def _cell(column: Column, cell: Cell) -> str | float:
    if isinstance(cell, Value):
        return cell.number
    number = read_with(cell, ".") if column.numeric else None
    return cell if number is None else number


def table_csv(table: DataTable) -> bytes:
    headings = [f"{column.heading} ({column.unit})" if column.unit else column.heading for column in table.columns]
    rows = [*table.rows, *filter(None, [table.footer])]
    body = ([_cell(column, cell) for column, cell in zip(table.columns, row, strict=True)] for row in rows)
    return write_csv([headings, *body], for_excel=True)


def table_file_name(number: int, table: DataTable) -> str:
    return f"table-{number:02}-{file_stem(table.title, 'untitled')}.csv"


def all_tables_zip(contents: Contents) -> bytes:
    tables = tables_of(contents.chapters)
    return pack({table_file_name(number, table): table_csv(table) for number, table in tables.items()})
