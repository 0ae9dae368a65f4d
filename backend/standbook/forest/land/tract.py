"""A named piece of land."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


@dataclass(frozen=True, eq=False)
class Tract:
    """A parcel or a stratum. Its shape is None where only its area was typed."""

    name: str
    area_ha: float
    shape: BaseGeometry | None = None

    @cached_property
    def digest(self) -> str:
        """Of its shape."""
        return hashlib.sha256(self.shape.wkb if self.shape else b"").hexdigest()
