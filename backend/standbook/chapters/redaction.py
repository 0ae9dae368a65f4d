"""A report as the public may read it: the same figures, with no plot's position and no personal detail."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from standbook.documents.blocks import Block, Map, Picture
from standbook.documents.report import Report
from standbook.quantifying.project import Project

WITHHELD = "[withheld]"
_EMAIL = r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+"
# What says how a stored report is to be read, as against what it says.
_STRUCTURE = ("kind", "op", "role", "tone", "style", "unit", "symbol", "page", "path", "period")
_SHORTEST = 3


def _personal_texts(project: Project) -> list[str]:
    entries = (entry for sheet in project.sheets.values() for entry in sheet.entries)
    return sorted({each.text for each in entries if each.field.ask.personal and each.text}, key=len, reverse=True)


def withholding(project: Project) -> Callable[[str], str]:
    """Takes the project's personal details, and every email address, out of a text."""
    texts = _personal_texts(project)
    # A name of a letter or two would be found inside other text.
    within = (rf"(?<!\w){re.escape(each)}(?!\w)" for each in texts if len(each) >= _SHORTEST)
    personal = re.compile("|".join([*within, _EMAIL]))
    return lambda text: WITHHELD if text in texts else personal.sub(WITHHELD, text)


def _public_blocks(blocks: list[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Map):
            yield from (
                [replace(block, title=block.title.replace("Plots", "Strata", 1), points=[])] if block.areas else []
            )
        elif not isinstance(block, Picture):  # An attached map may well show the plots.
            yield block


def for_the_public(report: Report, project: Project) -> Report:
    if report.contents.is_confidential:
        raise ValueError("A confidential annex has no public version.")
    withhold = withholding(project)

    def redacted(part: Any) -> Any:
        if isinstance(part, dict):
            return {key: each if key in _STRUCTURE else redacted(each) for key, each in part.items()}
        if isinstance(part, list):
            return [*map(redacted, part)]
        return withhold(part) if isinstance(part, str) else part

    note = "This is the public version. Personal details, attached pictures and the plots' positions are left out."
    chapters = [replace(each, blocks=[*_public_blocks(each.blocks)]) for each in report.contents.chapters]
    contents = replace(report.contents, chapters=chapters, files={}, cautions=[*report.contents.cautions, note])
    stored = redacted(json.loads(Report(contents, report.graph).to_bytes()))
    stored["contents"]["project_name"] = contents.project_name
    return Report.from_bytes(json.dumps(stored).encode())
