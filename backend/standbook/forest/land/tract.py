"""A named piece of land."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


@dataclass(frozen=True)
class Tract:
    """A parcel or a stratum. Its shape is None where only its area was typed."""

    name: str
    area_ha: float
    shape: BaseGeometry | None = None
