"""A species list given as a file, under the same rules as the one on the equations page."""

from standbook.files.errors import FileError
from standbook.files.tables.reading import read_table
from standbook.files.tables.sheets import Settings, sheets_in_file
from standbook.forest.inventory.spec import SpeciesRule
from standbook.monitoring.pages.equations import Equations, species_problems, species_rules
from standbook.questions.declaration import fields_of
from standbook.questions.problems import FormatError, Location
from standbook.questions.reading import PageReader
from standbook.questions.storage import normalise


def read_species_list(content: bytes, name: str) -> list[SpeciesRule]:
    field = next(each for each in fields_of(Equations) if each.name == "species")
    table = read_table(sheets_in_file(content, name), name, field, Settings())
    table.check_units(field, {each.name: each.ask.unit for each in field.children})
    if table.ignored_headings:
        known = ", ".join(each.name for each in field.children)
        raise FileError(f"{name}: the heading “{table.ignored_headings[0]}” is not one of: {known}.")
    if not table.rows:
        raise FileError(f"{name} lists no species.")
    if "name" not in table.columns:
        raise FileError(f"{name} needs a column “name”, for the species.")
    reader = PageReader()
    try:
        page = reader.section(Equations, normalise([field], {"species": table.rows}), Location("", "", (name,)))
    except FormatError as error:
        raise FileError(f"{name}: {error}") from None
    if problems := [*(each for found in reader.errors.values() for _, each in found), *species_problems(page.species)]:
        raise FileError("\n".join(map(str, problems)))
    return species_rules(page.species)
