"""A named piece of land."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


class Piece(Protocol):
    """One shape of a GIS file."""

    @property
    def digest(self) -> str: ...
    @property
    def shape(self) -> BaseGeometry: ...


@dataclass(frozen=True, eq=False)
class Tract:
    """A parcel or a stratum. It has no pieces where only its area was typed."""

    name: str
    area_ha: float
    pieces: Sequence[Piece] = ()

    @cached_property
    def shape(self) -> BaseGeometry:
        """Most uses need only names and areas, and so never load a shape."""
        import shapely  # It is loaded only for projects with maps.

        shapes = [each.shape for each in self.pieces]
        return shapes[0] if len(shapes) == 1 else shapely.disjoint_subset_union_all(shapes)

    @cached_property
    def digest(self) -> str:
        """Of its shape."""
        return hashlib.sha256("".join(each.digest for each in self.pieces).encode()).hexdigest()


def are_mapped(tracts: Sequence[Tract]) -> bool:
    return bool(tracts and tracts[0].pieces)
