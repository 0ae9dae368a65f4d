"""A project's answers, set as blocks."""

from typing import Any

from standbook.documents.blocks import Block, Column, DataTable, Facts, Paragraph, Picture
from standbook.questions.asking import PICTURES
from standbook.questions.entries import Entry, Table, in_words
from standbook.questions.fields import Kind

NOT_PROVIDED = "Not provided."


def sentence_of(entry: Entry[Any]) -> str | None:
    """None for an answer that a report gives under its label."""
    says = entry.field.ask.says
    if says is None or entry.value is None:
        return None
    options = (True, False) if entry.field.kind is Kind.YES_NO else entry.field.choices
    return dict(zip(options, says, strict=False)).get(entry.value, "")


def answers(*entries: Entry[Any]) -> list[Block]:
    """The answers that apply, as sentences or under their own labels. A required one that is blank says so."""
    blocks: list[Block] = []
    for entry in entries:
        if entry.hidden or (entry.is_blank and not entry.field.ask.required):
            continue
        if (sentence := sentence_of(entry)) is not None:
            if blocks and isinstance(last := blocks[-1], Paragraph) and not last.label:
                blocks[-1] = Paragraph(f"{last.text} {sentence}".strip())
            elif sentence:
                blocks.append(Paragraph(sentence))
            continue
        is_picture = entry.field.kind is Kind.FILE and entry.text.lower().endswith(PICTURES)
        if entry.is_blank or not (is_picture or isinstance(entry, Table)):
            text = NOT_PROVIDED if entry.is_blank else f"{entry.text} {entry.unit}".strip()
            if entry.field.ask.long:
                blocks.append(Paragraph(text, entry.label))
            elif blocks and isinstance(blocks[-1], Facts):
                blocks[-1].rows.append((entry.label, text))
            else:
                blocks.append(Facts([(entry.label, text)]))
        elif isinstance(entry, Table):
            blocks.append(entered_table(entry))
        else:
            blocks.append(Picture(entry.label, entry.text))
    return blocks


def entered_table(table: Table[Any], title: str = "") -> DataTable:
    columns = [each for each in table.columns if any(getattr(row, each.name) is not None for row in table.rows)]
    return DataTable(
        title or table.label,
        [
            Column(each.ask.label, str(table.column_units[each.name]), each.kind is Kind.PLAIN_NUMBER)
            for each in columns
        ],
        [[in_words(getattr(row, each.name)) for each in columns] for row in table.rows],
        note=f"Source: {table.provenance.source}" if table.provenance.source else "",
    )
