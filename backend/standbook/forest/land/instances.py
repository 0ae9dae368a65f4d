"""A parcel of a grouped project, as a table lists it."""

from typing import NamedTuple


class Instance(NamedTuple):
    parcel: str
    start: str
    approach: str
    area_ha: float | None
