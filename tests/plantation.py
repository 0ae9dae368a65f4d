"""A made-up project that is complete enough to submit, and whose tonnes can be worked out in the head.

It has 300 ha against a bare baseline, so each t C/ha that is gained is 1,100 t CO₂, of which 10 % go to the buffer.
It starts in 2007, and each period is one calendar year.
"""

from standbook.files.archive import pack
from standbook.files.folder.writing import folder_files
from tests.builders import changed, example, tabled
from tests.field import as_csv, geojson, project_with, square

NOTHING_HAPPENED = dict.fromkeys(("harvested", "burned", "used_fuel", "fertilised", "disturbed"), False)
SIDE = 0.01562
"""In degrees, of about 300 ha on the equator."""
_FIELD_STEPS = ("land", "sampling", "equations", "inventor", "period")


def plots_at(mean):
    rows = ((f"p{number}", mean + off, 300) for number, off in enumerate((-0.01, 0.01) * 2))
    return as_csv([("plot", "carbon_tc_ha", "stratum_area_ha"), *rows]).encode()


def plantation(
    means=(10, 20), name="Plantation", west=0, changes=None, land=None, since=2007, opening=None, files=None
):
    """As a zipped project folder. `means` are the t C/ha at the end of each year, and `opening` that at the start."""
    folder = example("nipawin-monitored")
    given = {key: raw for key, raw in folder.project.data.pages.items() if not key.startswith(_FIELD_STEPS)}
    pictures = {name: each for name, each in folder.contents.items() if name.endswith(".png")}
    visits = dict(enumerate(means, since)) if opening is None else dict(enumerate((opening, *means), since - 1))
    files = pictures | {f"{year}.csv": plots_at(mean) for year, mean in visits.items()} | (files or {})
    years = [str(year) for year in range(since, since + len(means))]
    stocks = tabled(*range(21), source="Made up")
    given = changed(
        given,
        {
            "project:name": name,
            "project:start_date": f"{since}-01-01",
            "project:first_reductions_date": f"{since}-12-31",
            "project:all_reductions_date": f"{since + 19}-12-31",
            "activities:activities.0.area_ha.value": 300,
            "project_stocks.poplar:trees": stocks["trees"],
            "project_stocks.poplar:table": stocks["table"],
            "reversibility:buffer_pct.value": 10,
            "secondary_effects.poplar": {"none_reason": "Made up."},
            "land": {"parcels": {"given_by": "map", "file": "land.json", "attribute": "name"}},
            "equations": {"method": "given"},
            "inventories": {
                "inventories": [{"id": f"i{y}", "name": str(y), "measured_on": f"{y}-12-31"} for y in visits]
            },
            "periods": {"periods": [{"id": y, "name": y, "start": f"{y}-01-01", "end": f"{y}-12-31"} for y in years]},
            **{f"inventory.i{year}": {"trees": {"file": f"{year}.csv"}} for year in visits},
            **{f"period.{year}.poplar": _period(year) for year in years},
            f"period.{since}.poplar:opening": "*ex_ante" if opening is None else f"i{since - 1}",
        },
    )
    files["land.json"] = land or geojson(square(west, 0, SIDE))
    return pack(folder_files(project_with(changed(given, changes or {}), files), files.__getitem__))


def _period(year):
    return {"closing": f"i{year}", "target_pct": 15, "baseline_valid": "Made up.", "data": dict(NOTHING_HAPPENED)}


def lasting(years, since=2007):
    """The changes that shorten its crediting."""
    return {"project:duration_years": years, "project:all_reductions_date": f"{since + years - 1}-12-31"}
