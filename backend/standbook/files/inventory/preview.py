"""The top of a field file, with what each column is taken to be."""

from typing import NamedTuple

from standbook.files.inventory.tables import open_file
from standbook.files.inventory.vocabulary import QUANTITIES, meanings_for
from standbook.forest.inventory.spec import Source
from standbook.questions.values import as_text

_VALUES_SHOWN = 4


class ColumnPreview(NamedTuple):
    heading: str
    values: list[str]
    taken_as: str
    needs_unit: bool


def preview_columns(source: Source, role: str, content: bytes) -> list[ColumnPreview]:
    file = open_file(source, role, content)
    meanings = meanings_for(role)
    found = []
    for place, (heading, (quantity, meaning)) in enumerate(zip(file.layout.headings, file.guesses, strict=True)):
        values = list(dict.fromkeys(map(as_text, file.layout.column(place))))[:_VALUES_SHOWN]
        taken_as = meanings.get(meaning or "") or (
            f"{QUANTITIES[quantity].label}: choose its unit" if quantity else "Not used"
        )
        if heading:
            found.append(ColumnPreview(heading, values, taken_as, bool(quantity and not meaning)))
    return found
