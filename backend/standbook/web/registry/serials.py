"""Reading a serial, or a range of them: bare, or as it is shown, such as SB1-2007-501-600."""

import re
from typing import NamedTuple

from standbook.web.registry.models import Batch

_SERIALS = re.compile(r"(?i)(?:SB(\d{1,15})-(\d{4})-)?(\d{1,18})(?:-(\d{1,18}))?", re.ASCII)


class Serials(NamedTuple):
    first: int
    last: int | None
    project_and_vintage: tuple[int, int] | None

    def could_be_of(self, batch: Batch) -> bool:
        return self.project_and_vintage in (None, (batch.listing_id, batch.vintage))


def read_serials(text: str) -> Serials | None:
    # A word processor turns hyphens into dashes.
    if not (found := _SERIALS.fullmatch(re.sub(r"[\s,]", "", re.sub(r"[\u2010-\u2014]", "-", text)))):
        return None
    project, vintage, first, last = found.groups()
    return Serials(int(first), int(last) if last else None, (int(project), int(vintage)) if project else None)
