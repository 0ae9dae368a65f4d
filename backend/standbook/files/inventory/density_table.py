"""A table of wood densities that the user gives, such as the whole Global Wood Density Database."""

import re

from standbook.figures.numerals import read_with
from standbook.files.errors import FileError
from standbook.files.tables.sheets import Cell, Line, sheets_in_file
from standbook.forest.defaults.densities import DensityTable, table_of
from standbook.forest.defaults.names import Taxon, family_in, taxon_in

_HEADINGS = {
    "family": r"family",
    "genus": r"genus",
    "species": r"binomial|species|scientific.?name|name",
    "density": r"(wood.?density|wd|wsg)(\W.*|_g_cm3)?",
}
_LEAST, _MOST = 0.05, 1.6


def _columns(heading: Line) -> dict[str, int]:
    return {
        meaning: place
        for meaning, pattern in _HEADINGS.items()
        for place, cell in reversed([*enumerate(heading.cells)])
        if re.fullmatch(pattern, str(cell).strip().lower(), re.DOTALL)
    }


def _cells(line: Line, columns: dict[str, int]) -> dict[str, Cell]:
    return {meaning: line.cells[place] if place < len(line.cells) else "" for meaning, place in columns.items()}


def _record(cells: dict[str, Cell], where: str) -> tuple[Taxon, float]:
    given = cells["density"]
    density = given if isinstance(given, float) else read_with(given.replace(",", "."), ".")
    if density is None or not _LEAST <= density <= _MOST:
        raise FileError(f"{where}: “{str(given)[:40]}” is not a wood density from {_LEAST} to {_MOST} g/cm³.")
    taxon = taxon_in(str(cells["species"]), str(cells.get("genus", "")))
    if not taxon.genus:
        raise FileError(f"{where}: this density has no species or genus.")
    return taxon._replace(family=family_in(str(cells.get("family", "")))), density


def read_density_table(content: bytes, name: str) -> DensityTable:
    for sheet in sheets_in_file(content, name):
        top = (place for place, line in enumerate(sheet.lines[:20]) if {"species", "density"} <= _columns(line).keys())
        if (first := next(top, None)) is None:
            continue
        columns = _columns(sheet.lines[first])
        rows = {line.number: _cells(line, columns) for line in sheet.lines[first + 1 :]}
        # The published database has a record with no density.
        if records := [_record(each, f"{name}, row {row}") for row, each in rows.items() if each["density"] != ""]:
            return table_of(records)
    raise FileError(
        f"{name} is no table of wood densities. Its headings must name the columns “Binomial” (or “Genus” and "
        "“Species”) and “Wood density”, and can name “Family”. A record for each tree or species goes beneath."
    )
