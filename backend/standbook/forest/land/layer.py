"""The shapes of a GIS file, with their attributes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from standbook.forest.land.tract import Tract

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

_USUAL_NAMES = ("name", "parcel", "parcel_id", "parcelid", "stand", "stand_id", "label", "id")


@dataclass(frozen=True)
class LayerSource:
    name: str
    sha256: str = ""
    layer: str = ""
    projection: str = ""


@dataclass(frozen=True)
class Feature:
    number: int
    shape: BaseGeometry
    attributes: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class Layer:
    file: str
    features: list[Feature]
    projection: str
    notices: list[str]
    _tracts: dict[tuple[str, bool], list[Tract]] = field(default_factory=dict)

    @cached_property
    def attributes(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.features for name in each.attributes))

    def _known(self, attribute: str) -> str:
        if found := next((each for each in self.attributes if each.lower() == attribute.lower()), None):
            return found
        raise LookupError(
            f"{self.file} has no attribute “{attribute}”. It has: {', '.join(self.attributes) or 'none'}."
        )

    def _names_parcels(self, attribute: str) -> bool:
        values = {each.attributes.get(attribute, "") for each in self.features} - {""}
        return len(values) == len(self.features) and (
            attribute.lower() in _USUAL_NAMES or "name" in attribute.lower() or attribute.lower().endswith("na")
        )

    def parcels(self, attribute: str = "") -> list[Tract]:
        """One for each feature, under a name of its own."""
        from standbook.forest.land.geometry import area_ha  # Shapely is loaded only for projects with maps.

        attribute = self._known(attribute) if attribute else next(filter(self._names_parcels, self.attributes), "")
        if (attribute, False) not in self._tracts:
            found: dict[str, Tract] = {}
            for each in self.features:
                name = each.attributes.get(attribute) or f"Parcel {each.number}"
                while name in found:
                    name += f" ({each.number})"
                found[name] = Tract(name, area_ha(each.shape), each.shape)
            self._tracts[attribute, False] = list(found.values())
        return self._tracts[attribute, False]

    def strata(self, attribute: str) -> list[Tract]:
        """One for each value of the attribute."""
        from standbook.forest.land.geometry import area_ha, merged

        attribute = self._known(attribute)
        if (attribute, True) not in self._tracts:
            groups: dict[str, list[Feature]] = {}
            for each in self.features:
                if not each.attributes.get(attribute):
                    raise LookupError(
                        f"{self.file}, feature {each.number}: “{attribute}” is blank, so it has no stratum."
                    )
                groups.setdefault(" ".join(each.attributes[attribute].lower().split()), []).append(each)
            shapes = {
                group[0].attributes[attribute]: merged([each.shape for each in group]) for group in groups.values()
            }
            self._tracts[attribute, True] = [Tract(name, area_ha(shape), shape) for name, shape in shapes.items()]
        return self._tracts[attribute, True]
