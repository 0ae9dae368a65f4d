"""A stocking index and the GIS files around it, for the plan and for a period alike."""

from typing import Annotated, Any

from standbook.forest.benchmark.sources import Image, IndexSource, Rasters
from standbook.forest.land.layer import LayerSource
from standbook.methodologies.vm0047.pages.cohorts import file_of
from standbook.monitoring import GIS_FILES, layer_source, shown
from standbook.quantifying import Scope
from standbook.questions import TABLES, Ask, Choice, Entry, Item, Items, Section, Text, is_


class GivenAs(Choice):
    RASTERS = "rasters", "GeoTIFFs"
    TABLE = "table", "A table of plots"


class Holds(Choice):
    INDEX = "index", "The index of one year"
    YEARS = "years", "The index, with a band for each year"
    REFLECTANCE = "reflectance", "Red and near infrared of one year, for NDVI"


class RasterFile(Item):
    file: Annotated[
        Text, Ask("GeoTIFF, or a zip of them", file=True, endings=(".tif", ".tiff", ".zip"), for_a_number=True)
    ]
    year: Annotated[
        Entry[int],
        Ask(
            "Year",
            "Only if its name does not have it. With several bands, that of the first.",
            whole=True,
            at_least=1900,
            at_most=2399,
            required=False,
        ),
    ]


_RASTERS, _REFLECTANCE = is_("given_as", GivenAs.RASTERS), is_("holds", Holds.REFLECTANCE)


def _band(label: str, help_text: str = "", **more: Any) -> Ask:
    return Ask(label, help_text, whole=True, at_least=1, at_most=120, **more)


class Imagery(Section):
    given_as: Annotated[
        Entry[GivenAs],
        Ask("Form of the index", says=("The index is taken from rasters.", "The index is given as a table of plots.")),
    ]
    table: Annotated[
        Text,
        Ask(
            "Table of the index",
            "With the columns plot, group (project or donor), year and stocking_index, and if you can, latitude and "
            "longitude.",
            file=True,
            endings=TABLES,
            for_a_number=True,
            when=is_("given_as", GivenAs.TABLE),
        ),
    ]
    rasters: Annotated[
        Items[RasterFile],
        Ask("Rasters", "A zip can hold every year, each with its year in its name.", item="raster", when=_RASTERS),
    ]
    holds: Annotated[
        Entry[Holds],
        Ask(
            "What each raster holds",
            default=Holds.INDEX,
            when=_RASTERS,
            says=(
                "Each raster holds the index of one year.",
                "Each band holds the index of one year.",
                "The index is NDVI, from each pixel's red and near infrared.",
            ),
        ),
    ]
    band: Annotated[
        Entry[int],
        _band("Band of the index", "Only if there are several.", required=False, when=is_("holds", Holds.INDEX)),
    ]
    red: Annotated[Entry[int], _band("Red band", "The first band is 1.", when=_REFLECTANCE)]
    near_infrared: Annotated[Entry[int], _band("Near-infrared band", when=_REFLECTANCE)]
    scale: Annotated[
        Entry[float],
        Ask(
            "Scale factor",
            "This and the next two are needed only if the files do not declare them.",
            above=0,
            required=False,
            when=_RASTERS,
        ),
    ]
    offset: Annotated[Entry[float], Ask("Offset", "Added after the scale factor.", required=False, when=_RASTERS)]
    no_data: Annotated[Entry[float], Ask("Value for no data", required=False, when=_RASTERS)]

    def source(self, scope: Scope) -> IndexSource:
        if self.given_as.require() is GivenAs.TABLE:
            return file_of(scope, self.table)
        self.rasters.require()
        red, near_infrared = (None if each.hidden else each.require() for each in (self.red, self.near_infrared))
        return Rasters(
            tuple(Image(file_of(scope, each.file), each.year.value) for each in self.rasters),
            self.holds.require().value,  # type: ignore[arg-type]
            shown(self.band),
            red,
            near_infrared,
            self.scale.value,
            self.offset.value,
            self.no_data.value,
        )


class Area(Section):
    file: Annotated[Text, Ask("GIS file", file=True, endings=GIS_FILES, for_a_number=True)]
    layer: Annotated[Text, Ask("Layer", "Only if the file has several.", required=False)]
    projection: Annotated[Text, Ask("Projection", "Only if the file declares none.", required=False)]

    def source(self, scope: Scope) -> LayerSource:
        return layer_source(scope, self.file, self.layer, self.projection)


class Exclusion(Area, Item):
    reason: Annotated[
        Text, Ask("Why it is excluded", "For instance another tenure, a planting subsidy or a carbon project.")
    ]
