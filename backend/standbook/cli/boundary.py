"""`standbook boundary`."""

import json
import shlex
from pathlib import Path
from typing import NoReturn

import click

from standbook.cli.output import PATH, print_table, read_file, refuse, warn


def refuse_gis_file(error: Exception) -> NoReturn:
    """With the flags that would answer it, where it is a question."""
    from standbook.files.errors import AmbiguousFileError

    if not isinstance(error, AmbiguousFileError):
        refuse(str(error))
    values = [shlex.quote(each.value) for each in error.options] or ["CODE"]
    refuse("\n".join([str(error), *(f"  --{error.setting} {each}" for each in values)]))


@click.command()
@click.argument("path", metavar="FILE", type=PATH)
@click.option("--json", "as_json", is_flag=True, help="Print the unrounded result as JSON.")
@click.option("--projection", metavar="CODE", default="", help="Such as EPSG:26913, if the file has none.")
@click.option(
    "--layer", metavar="NAME", default="", help="For a file with several layers or KML folders. * joins all folders."
)
@click.option("--name", metavar="ATTRIBUTE", default="", help="The attribute that names each parcel.")
def boundary(path: Path, as_json: bool, projection: str, layer: str, name: str) -> None:
    """Check a GIS file, and give its parcels and their geodesic area.

    FILE is a zipped shapefile, GeoPackage, GeoJSON, KML, KMZ or GPX. Land in two parcels counts once.
    """
    from standbook.figures.numerals import display
    from standbook.files.errors import FileError
    from standbook.files.gis.reading import MAX_BYTES, read_layer
    from standbook.forest.conversions import HA_PER_ACRE
    from standbook.forest.land.layer import LayerSource

    try:
        found = read_layer(LayerSource(str(path), "", layer, projection), read_file(path, MAX_BYTES))
        parcels = found.parcels(name)
    except (FileError, LookupError) as error:
        refuse_gis_file(error)
    notices = [*found.notices, *found.overlap_notices(parcels)]
    area = found.area_ha
    for notice in notices:
        warn(f"Note: {notice}")
    if as_json:
        listed = [{"name": each.name, "area_ha": each.area_ha} for each in parcels]
        result = {"area_ha": area, "area_acres": area / HA_PER_ACRE, "parcels": len(parcels), "by_parcel": listed}
        click.echo(json.dumps(result | {"projection": found.projection, "notices": notices}, indent=2))
        return
    rows = [*((each.name, each.area_ha) for each in parcels), ("All parcels", area)]
    body = ([label, display(hectares, 2), display(hectares / HA_PER_ACRE, 2)] for label, hectares in rows)
    print_table([["Parcel", "ha", "acres"], *body], numbers=True)
