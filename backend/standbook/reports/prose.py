"""A long answer's paragraphs and lists. Nothing else in it is markup, so it stays text."""

import re
from typing import Literal, NamedTuple

_BULLET, _NUMBER = re.compile(r"[-*•]\s+"), re.compile(r"(\d{1,2})[.)]\s+")


class Passage(NamedTuple):
    tag: Literal["p", "ul", "ol"]
    lines: list[str]
    start: int = 1


def _passage_of(line: str) -> Passage:
    if found := _BULLET.match(line):
        return Passage("ul", [line[found.end() :]])
    if found := _NUMBER.match(line):
        return Passage("ol", [line[found.end() :]], int(found[1]))
    return Passage("p", [line])


def passages(text: str) -> list[Passage]:
    found: list[Passage] = []
    last = None
    for line in map(str.strip, text.splitlines()):
        new = _passage_of(line) if line else None
        # A list is never numbered afresh, since other text may refer to the author's numbers.
        if new and last and new.tag == last.tag and (new.tag != "ol" or new.start == last.start + len(last.lines)):
            last.lines.extend(new.lines)
        elif last := new:
            found.append(last)
    return found
