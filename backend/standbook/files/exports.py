"""The files that a project's steps offer for other tools."""

from standbook.files.tables.writing import write_csv
from standbook.quantifying.calculating import inputs_of
from standbook.quantifying.project import Export, Sheet


def exports_of(sheet: Sheet) -> dict[str, Export]:
    return {each.file: each for each in sheet.step.exports if each.applies(sheet.scope)}


def export_bytes(sheet: Sheet, export: Export) -> bytes:
    """Raises InputError until the answers suffice."""
    made = export.make(sheet.scope, inputs_of(sheet.scope.project))
    return made if isinstance(made, bytes) else write_csv(made, for_excel=True)
