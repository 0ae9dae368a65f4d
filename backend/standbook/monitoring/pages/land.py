"""Parcels, and the ways in which the land is divided into strata."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated

from standbook.figures.units import ACRE, HECTARE
from standbook.forest.conversions import HA_PER_ACRE
from standbook.forest.land.layer import Layer, LayerSource
from standbook.forest.land.tract import Tract
from standbook.quantifying.field_data import NotReadYetError
from standbook.quantifying.pages.rows import repeated_names
from standbook.quantifying.project import Scope
from standbook.questions.entries import Entry, Item, Items, Page, Row, Section, Table, Text
from standbook.questions.fields import Ask, Choice, Filled, Option, is_
from standbook.questions.problems import InputError, Problem


class GivenBy(Choice):
    MAP = "map", "A GIS file"
    TYPED = "typed", "Typed areas"


class AreaRow(Row):
    name: Annotated[str | None, Ask("Name", aliases=("stratum", "parcel", "strata"))]
    area_ha: Annotated[
        float | None, Ask("Area in hectares", unit=HECTARE, above=0, required=False, aliases=("ha", "hectares"))
    ]
    area_acres: Annotated[float | None, Ask("Or in acres", unit=ACRE, above=0, required=False, aliases=("acres",))]


def _attributes(section: Tracts, scope: Scope) -> list[Option]:
    with suppress(InputError):
        layer = section.read(scope)
        return [
            Option(name, f"{name} ({layer.features[0].attributes.get(name, '')[:30]}, …)") for name in layer.attributes
        ]
    return [Option(section.attribute.text, section.attribute.text)] if section.attribute.value else []


def _as_the_parcels(section: Tracts, scope: Scope) -> Filled | None:
    parcels = scope.page(Land).parcels.file
    return Filled(parcels.value, "As the parcels'") if parcels.value and not parcels.hidden else None


GIS_FILES = (".zip", ".gpkg", ".geojson", ".json", ".kml", ".kmz", ".gpx")
_MAPPED = is_("given_by", GivenBy.MAP)


def layer_source(scope: Scope, file: Text, layer: Text, projection: Text) -> LayerSource:
    if (sha256 := scope.project.stored.files.get(file.require())) is None:
        raise InputError([file.missing("Upload this file.")])
    return LayerSource(file.text, sha256, layer.text, projection.text)


def layer_for(scope: Scope, file: Text, layer: Text, projection: Text) -> Layer:
    source = layer_source(scope, file, layer, projection)
    try:
        return scope.project.field_data.layer(source)
    except NotReadYetError as error:
        raise InputError([file.missing(str(error))]) from None
    except ValueError as error:
        asked = {"projection": projection, "layer": layer}.get(getattr(error, "setting", ""), file)
        raise InputError([asked.error(str(error))]) from None


class Tracts(Section):
    given_by: Annotated[Entry[GivenBy], Ask("Source of the areas")]
    file: Annotated[
        Text,
        Ask(
            "GIS file",
            "A zipped shapefile, GeoPackage, GeoJSON, KML, KMZ or GPX.",
            file=True,
            endings=GIS_FILES,
            fill=_as_the_parcels,
            pinned=True,
            when=_MAPPED,
        ),
    ]
    attribute: Annotated[
        Text,
        Ask(
            "Attribute that holds the names",
            "Strata need one. Shapes with the same name make one stratum.",
            options_from=_attributes,
            required=False,
            when=_MAPPED,
        ),
    ]
    projection: Annotated[
        Text,
        Ask("Projection", "Only if the file declares none. A code such as EPSG:26913.", required=False, when=_MAPPED),
    ]
    layer: Annotated[
        Text, Ask("Layer", "Only if the file has several layers or KML folders.", required=False, when=_MAPPED)
    ]
    areas: Annotated[Table[AreaRow], Ask("Areas", when=is_("given_by", GivenBy.TYPED))]

    @property
    def is_strata(self) -> bool:
        return self.location.path != "parcels"

    @property
    def area_column(self) -> str:
        return "area_acres" if any(each is not None for each in self.areas.cells("area_acres")) else "area_ha"

    def read(self, scope: Scope) -> Layer:
        return layer_for(scope, self.file, self.layer, self.projection)

    def tracts(self, scope: Scope) -> tuple[Tract, ...]:
        if self.given_by.require() is GivenBy.TYPED:
            self.areas.require()
            factor = HA_PER_ACRE if self.area_column == "area_acres" else 1
            rows = list(zip(self.areas.cells("name"), self.areas.cells(self.area_column), strict=True))
            if any(None in row for row in rows):
                raise InputError(
                    [self.areas.missing("Each row needs a name and an area, all in hectares or all in acres.")]
                )
            return tuple(Tract(name, area * factor) for name, area in rows)
        layer = self.read(scope)
        try:
            return (
                layer.strata(self.attribute.require()) if self.is_strata else layer.parcels(self.attribute.value or "")
            )
        except LookupError as error:
            raise InputError([self.attribute.error(str(error))]) from None

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if not self.areas.hidden:
            yield from repeated_names(self.areas, "name")
            if any(self.areas.cells("area_ha")) and any(self.areas.cells("area_acres")):
                yield self.areas.error("Give every area in hectares, or every one in acres.")
                return
        if not (self.areas.hidden or self.areas.is_blank) or (not self.file.hidden and self.file.value):
            try:
                self.tracts(scope)
            except InputError as error:
                yield from error.problems


class Stratification(Item):
    name: Annotated[Text, Ask("Name of the stratification", "For instance, the year in which it was drawn.")]
    strata: Annotated[Tracts, Ask("Strata")]


class Land(Page):
    parcels: Annotated[Tracts, Ask("Parcels")]
    stratifications: Annotated[
        Items[Stratification],
        Ask(
            "Stratifications",
            "When a harvest or a fire changes the strata, add another and keep the old one for earlier inventories.",
            item="stratification",
            required=False,
        ),
    ]


def stratifications(scope: Scope) -> list[Option]:
    return [Option(each.id, each.location.trail[-1]) for each in scope.page(Land).stratifications]


def strata_of(scope: Scope, identity: str) -> Tracts:
    return next(each.strata for each in scope.sound(Land).stratifications if each.id == identity)


def parcels_of(scope: Scope) -> tuple[Tract, ...]:
    """Nothing, where none are given."""
    parcels = scope.sound(Land).parcels
    return parcels.tracts(scope) if parcels.given_by.value else ()


def parcel_layer(scope: Scope) -> Layer | None:
    """It has a feature for each parcel, in their order."""
    parcels = scope.sound(Land).parcels
    return parcels.read(scope) if parcels.given_by.value is GivenBy.MAP else None
