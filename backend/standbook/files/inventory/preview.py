"""The top of a field file, with what each column is taken to be."""

from typing import NamedTuple

from standbook.files.inventory.bundles.combining import Given, combined
from standbook.files.inventory.opening import open_file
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
    given = Given(role, source, content)
    # A loose table of a linked set is shown as it is, since the others are not at hand.
    sheet = combined([given])[0] if content.startswith((b"PK", b"SQLite")) else given
    file = open_file(sheet.source, role, sheet.content)
    meanings = meanings_for(role)
    found = []
    for place, (heading, guess) in enumerate(zip(file.headings, file.guesses, strict=True)):
        values = list(dict.fromkeys(map(as_text, file.layout.column(place))))[:_VALUES_SHOWN]
        label = "Girth" if guess.is_girth else QUANTITIES[guess.quantity].label if guess.quantity else ""
        taken_as = meanings.get(guess.meaning or "") or (f"{label}: choose its unit" if label else "Not used")
        if file.layout.headings[place] or values:
            found.append(ColumnPreview(heading, values, taken_as, bool(label and not guess.meaning)))
    return found
