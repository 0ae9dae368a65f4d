"""Numbers a report's chapters, tables and figures, the same way on a page and in the PDF."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase

from standbook.documents.blocks import Block, Chapter, DataTable, Heading

_SERIES = {"table": "table", "chart": "figure", "picture": "figure", "map": "figure"}


@dataclass(frozen=True)
class Numbered:
    block: Block
    number: str = ""

    @property
    def anchor(self) -> str:
        return f"{self.block.kind}-{self.number.replace('.', '-')}"


@dataclass(frozen=True)
class NumberedChapter:
    chapter: Chapter
    number: str
    blocks: list[Numbered]

    @property
    def anchor(self) -> str:
        return f"chapter-{self.number or 'summary'}"

    @property
    def sections(self) -> list[Numbered]:
        return [each for each in self.blocks if isinstance(each.block, Heading) and each.number]


def outline(chapters: Sequence[Chapter]) -> list[NumberedChapter]:
    counts: Counter[str] = Counter()

    def next_in(series: str) -> int:
        counts[series] += 1
        return counts[series]

    numbered = []
    for chapter in chapters:
        place = next_in(chapter.role)
        number = {"summary": "", "body": str(place), "annex": ascii_uppercase[(place - 1) % 26]}[chapter.role]
        blocks = []
        for block in chapter.blocks:
            if isinstance(block, Heading) and block.level == 2:
                blocks.append(Numbered(block, f"{number}.{next_in(f'section {number}')}"))
            else:
                blocks.append(Numbered(block, str(next_in(_SERIES[block.kind])) if block.kind in _SERIES else ""))
        numbered.append(NumberedChapter(chapter, number, blocks))
    return numbered


def tables_of(chapters: Sequence[Chapter]) -> dict[int, DataTable]:
    blocks = (each for chapter in outline(chapters) for each in chapter.blocks)
    return {int(each.number): each.block for each in blocks if isinstance(each.block, DataTable)}
