"""The shapes of a GIS file, with their attributes, their areas and what they share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from standbook.figures.numerals import display
from standbook.forest.land.tract import Tract

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

_USUAL_NAMES = ("name", "parcel", "parcel_id", "parcelid", "stand", "stand_id", "label", "id")
# Neighbours that were digitised apart share slivers. Below this share of the smaller one, they are not reported.
_SLIVER = 1e-4
_MOST_NOTICES = 20


@dataclass(frozen=True)
class LayerSource:
    name: str
    sha256: str = ""
    layer: str = ""
    projection: str = ""


@dataclass(frozen=True, eq=False)
class Feature:
    number: int
    attributes: Mapping[str, str]
    area_ha: float
    digest: str
    load: Callable[[], BaseGeometry]

    @cached_property
    def shape(self) -> BaseGeometry:
        return self.load()


class Shared(NamedTuple):
    """Land that two features both hold. They go by their places in the layer."""

    one: int
    other: int
    hectares: float
    place: str


class Overlap(NamedTuple):
    one: Tract
    other: Tract
    hectares: float
    place: str

    def __str__(self) -> str:
        return f"“{self.one.name}” and “{self.other.name}” overlap by {display(self.hectares, 2)} ha, at {self.place}."


@dataclass(frozen=True, eq=False)
class Layer:
    file: str
    features: list[Feature]
    projection: str
    notices: list[str]
    shared: list[Shared]
    joint_areas: dict[tuple[int, ...], float] = field(default_factory=dict)
    """Of features that overlap, as far as they have been worked out."""
    _tracts: dict[tuple[str, bool], tuple[Tract, ...]] = field(default_factory=dict)
    _overlaps: dict[Tract, list[Overlap]] = field(default_factory=dict)

    @cached_property
    def attributes(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.features for name in each.attributes))

    @cached_property
    def _neighbours(self) -> dict[int, set[int]]:
        found: dict[int, set[int]] = {}
        for one, other, *_ in self.shared:
            found.setdefault(one, set()).add(other)
            found.setdefault(other, set()).add(one)
        return found

    def _area_of(self, places: Sequence[int]) -> float:
        """Land that two of them share counts once."""
        members = set(places)
        joined = tuple(each for each in places if not members.isdisjoint(self._neighbours.get(each, ())))
        if joined and joined not in self.joint_areas:
            from standbook.forest.land.geometry import area_ha, merged  # Shapely is loaded only when it is needed.

            self.joint_areas[joined] = area_ha(merged([self.features[each].shape for each in joined]))
        apart = sum(self.features[each].area_ha for each in sorted(members.difference(joined)))
        return apart + self.joint_areas.get(joined, 0)

    @cached_property
    def area_ha(self) -> float:
        return self._area_of(range(len(self.features)))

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

    @cached_property
    def _naming(self) -> str:
        return next(filter(self._names_parcels, self.attributes), "")

    def parcels(self, attribute: str = "") -> tuple[Tract, ...]:
        """One for each feature, under a name of its own."""
        attribute = self._known(attribute) if attribute else self._naming
        if (attribute, False) not in self._tracts:
            found: dict[str, Tract] = {}
            for each in self.features:
                name = each.attributes.get(attribute) or f"Parcel {each.number}"
                while name in found:
                    name += f" ({each.number})"
                found[name] = Tract(name, each.area_ha, (each,))
            self._tracts[attribute, False] = tuple(found.values())
        return self._tracts[attribute, False]

    def strata(self, attribute: str) -> tuple[Tract, ...]:
        """One for each value of the attribute."""
        attribute = self._known(attribute)
        if (attribute, True) not in self._tracts:
            groups: dict[str, list[int]] = {}
            for place, each in enumerate(self.features):
                if not each.attributes.get(attribute):
                    raise LookupError(
                        f"{self.file}, feature {each.number}: “{attribute}” is blank, so it has no stratum."
                    )
                groups.setdefault(" ".join(each.attributes[attribute].lower().split()), []).append(place)
            self._tracts[attribute, True] = tuple(
                Tract(
                    self.features[each[0]].attributes[attribute],
                    self._area_of(each),
                    [self.features[at] for at in each],
                )
                for each in groups.values()
            )
        return self._tracts[attribute, True]

    def overlaps(self, tracts: Sequence[Tract]) -> list[Overlap]:
        """`tracts` are its own parcels, or its own strata."""
        if self.shared and tracts[0] not in self._overlaps:
            owners = {piece: place for place, tract in enumerate(tracts) for piece in tract.pieces}
            hectares, places = dict[tuple[int, ...], float](), dict[tuple[int, ...], str]()
            for one, other, area, place in self.shared:
                pair = tuple(sorted(owners[self.features[each]] for each in (one, other)))
                hectares[pair] = hectares.get(pair, 0) + area
                places.setdefault(pair, place)
            found = (Overlap(tracts[a], tracts[b], hectares[a, b], places[a, b]) for a, b in sorted(places) if a != b)
            self._overlaps[tracts[0]] = [
                each for each in found if each.hectares > _SLIVER * min(each.one.area_ha, each.other.area_ha)
            ]
        return self._overlaps.get(tracts[0], [])

    def overlap_notices(self, tracts: Sequence[Tract]) -> list[str]:
        found = self.overlaps(tracts)
        more = [f"There are {len(found) - _MOST_NOTICES:,} more overlaps."] * (len(found) > _MOST_NOTICES)
        return [*map(str, found[:_MOST_NOTICES]), *more]
