"""The columns that field files can have. A meaning is a quantity in a unit, such as `dbh_in`."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from standbook.forest.conversions import CM_PER_INCH, HA_PER_ACRE, M2_PER_HA, M3_PER_CUBIC_FOOT, M_PER_FOOT
from standbook.forest.inventory.answers import Answer, leave_out


class Quantity(NamedTuple):
    label: str
    names: tuple[str, ...]
    """What it goes by in a heading, with its unit left off."""
    roles: str
    """The initials of the tables that can have it: trees, plots, strata (a), transects (x) and samples."""
    units: dict[str, tuple[str, float]] | None = None
    """For a number: each meaning, with its unit as written and its factor to the metric unit that is worked in."""


_CM_IN = {"cm": 1, "mm": 0.1, "in": CM_PER_INCH, "m": 100, "ft": 100 * M_PER_FOOT}


def _lengths(stem: str) -> dict[str, tuple[str, float]]:
    """Worked in metres."""
    smaller = {f"{stem}_{unit}": (unit, _CM_IN[unit] / 100) for unit in ("cm", "mm", "in")}
    return {f"{stem}_m": ("m", 1), f"{stem}_ft": ("ft", M_PER_FOOT)} | smaller


def _diameters(stem: str) -> dict[str, tuple[str, float]]:
    """Worked in centimetres."""
    return {f"{stem}_{unit}": (unit, factor) for unit, factor in _CM_IN.items()}


def _biomass(stem: str) -> dict[str, tuple[str, float]]:
    return {f"{stem}_t_ha": ("t/ha", 1), f"{stem}_kg_ha": ("kg/ha", 0.001)}


def _carbon(stem: str) -> dict[str, tuple[str, float]]:
    return {f"{stem}_tc_ha": ("t C/ha", 1), f"{stem}_tco2e_ha": ("t CO₂e/ha", 12 / 44)}


def _one(meaning: str, unit: str = "") -> dict[str, tuple[str, float]]:
    return {meaning: (unit, 1)}


QUANTITIES = {
    "plot": Quantity("Plot", ("plot", "plot id", "plot no", "plot number", "plot name", "plt cn", "point"), "tpxs"),
    "plot_group": Quantity("Block or stand within which plots are numbered", (), "tpxs"),
    "subplot": Quantity("Subplot", ("subplot", "subp"), "t"),
    "tree": Quantity("Tree", ("tree", "tree id", "tree no", "tree number", "tag", "pit"), "t"),
    "stem": Quantity("Stem of the tree", ("stem", "stem id", "stem no"), "t"),
    "stratum": Quantity("Stratum", ("stratum", "strata", "stratum id", "stratum name"), "tpaxs"),
    "species": Quantity(
        "Species",
        (
            "species",
            "spcd",
            "spp",
            "sp",
            "species code",
            "species name",
            "species symbol",
            "common name",
            "scientific name",
        ),
        "t",
    ),
    "genus": Quantity("Genus", ("genus", "genero", "genre", "gattung"), "t"),
    "family": Quantity("Family", ("family", "familia", "famille", "familie", "famili"), "t"),
    "status": Quantity("Status", ("status", "statuscd", "tree status"), "t"),
    "is_dead": Quantity("Whether the tree is dead", (), "t"),
    "is_alive": Quantity("Whether the tree is alive", (), "t"),
    "is_in_plot": Quantity("Whether the tree is in the plot", (), "t"),
    "is_tree": Quantity("Whether it is a tree, and no shrub or liana", (), "t"),
    "neon_growth_form": Quantity("NEON's growth form", (), "t"),
    "standing": Quantity("Whether a dead tree stands", ("standing", "standing dead", "standing dead cd"), "t"),
    "decay_class": Quantity("Decay class", ("decay class", "decay", "decaycd"), "t"),
    "measured_on": Quantity("Date measured", ("measured on", "date", "measurement date", "date measured"), "tpxs"),
    "year": Quantity("Year measured", (), "tpxs"),
    "visit": Quantity("Visit", ("visit", "census"), "tpxs"),
    "submission": Quantity("Submission of a form", (), "t"),
    "why_left_out": Quantity("Why the row is left out", (), "t"),
    "transect": Quantity("Transect line", (), "x"),
    "sample": Quantity("Sample", ("sample", "sample id", "core"), "s"),
    "layer": Quantity("Soil layer", (), "s"),
    "density_class": Quantity("Density class", ("density class", "density state", "class", "state"), "x"),
    "dbh": Quantity("Diameter", ("dbh", "dia", "diam", "diameter", "dap"), "t", _diameters("dbh")),
    "girth": Quantity(
        "Girth", (), "t", {name: (unit, cm / math.pi) for name, (unit, cm) in _diameters("girth").items()}
    ),
    "further_stem": Quantity("A further stem of the tree", (), "t", _one("further_stem")),
    "second_reading": Quantity("A second reading of the stem, to be averaged", (), "t", _one("second_reading")),
    "tally": Quantity("Trees in the class that heads it", (), "t", dict(list(_diameters("tally").items())[:3])),
    "species_count": Quantity("Trees of the species that heads it", (), "t", _one("species_count")),
    "height": Quantity("Height", ("height", "ht", "th", "total height", "tree height", "h"), "t", _lengths("height")),
    "volume": Quantity(
        "Tree's volume",
        ("volume", "vol", "volcfsnd"),
        "t",
        {"volume_m3": ("m³", 1), "volume_ft3": ("ft³", M3_PER_CUBIC_FOOT)},
    ),
    "cull": Quantity("Cull", ("cull",), "t", _one("cull_pct", "%")),
    "wood_density": Quantity(
        "Wood density",
        ("wood density", "wd", "wsg", "specific gravity"),
        "t",
        {"wood_density": ("g/cm³", 1), "wood_density_kg_m3": ("kg/m³", 0.001)},
    ),
    "trees_per_ha": Quantity(
        "Expansion factor",
        ("expansion factor", "expansion", "exp factor", "tpa unadj"),
        "t",
        {"trees_per_ha": ("trees/ha", 1), "trees_per_acre": ("trees/acre", 1 / HA_PER_ACRE)},
    ),
    "tree_count": Quantity("Count on this row", ("tree count", "count", "tally"), "tx", _one("tree_count")),
    "plot_area": Quantity(
        "Plot's area",
        ("plot area", "plot size", "area"),
        "tp",
        {
            "area_m2": ("m²", 1),
            "plot_area_ha": ("ha", M2_PER_HA),
            "plot_area_acres": ("acres", HA_PER_ACRE * M2_PER_HA),
        },
    ),
    "sapling_area": Quantity("NEON's area for small trees", (), "tp", _one("sapling_area_m2", "m²")),
    "plot_radius": Quantity("Plot's radius", ("plot radius", "radius"), "tp", _lengths("radius")),
    "baf": Quantity(
        "Basal area factor",
        ("baf", "basal area factor"),
        "tp",
        {"baf_m2_ha": ("m²/ha", 1), "baf_ft2_acre": ("ft²/acre", M_PER_FOOT**2 / HA_PER_ACRE)},
    ),
    "slope": Quantity("Slope", ("slope",), "tp", {"slope_pct": ("%", 1), "slope_deg": ("degrees", 1)}),
    "latitude": Quantity("Latitude", ("latitude", "lat"), "tp", _one("latitude", "degrees")),
    "longitude": Quantity("Longitude", ("longitude", "lon", "long", "lng"), "tp", _one("longitude", "degrees")),
    "stratum_area": Quantity(
        "Stratum's area",
        ("stratum area", "strata area", "area"),
        "tpa",
        {"stratum_area_ha": ("ha", 1), "stratum_area_acres": ("acres", HA_PER_ACRE)},
    ),
    "plot_volume": Quantity(
        "Volume on the plot",
        ("plot volume",),
        "tp",
        {"plot_volume_m3": ("m³", 1), "plot_volume_ft3": ("ft³", M3_PER_CUBIC_FOOT)},
    ),
    "volume_per_ha": Quantity(
        "Volume by area",
        ("volume", "vol"),
        "tp",
        {"volume_m3_ha": ("m³/ha", 1), "volume_ft3_acre": ("ft³/acre", M3_PER_CUBIC_FOOT / HA_PER_ACRE)},
    ),
    "above_biomass": Quantity("Biomass above ground", ("biomass", "agb"), "tp", _biomass("biomass")),
    "plot_biomass": Quantity("Dry biomass of the plot or planting unit", (), "tp", _one("plot_biomass_kg", "kg")),
    "below_biomass": Quantity("Root biomass", ("root biomass", "bgb"), "tp", _biomass("root_biomass")),
    "above_carbon": Quantity(
        "Carbon above ground", ("carbon", "live above", "biomass", "agb"), "tp", _carbon("carbon")
    ),
    "below_carbon": Quantity(
        "Root carbon", ("root carbon", "live below", "root biomass", "bgb"), "tp", _carbon("root_carbon")
    ),
    "piece_diameter": Quantity("Diameter at the line", ("diameter", "dia", "diam"), "x", _diameters("diameter")),
    "transect_length": Quantity("Length of transect", ("transect length",), "x", _lengths("transect_length")),
    "soil_carbon": Quantity("Soil carbon", ("soil", "soil carbon", "soc"), "ps", _one("soil_tc_ha", "t C/ha")),
    "soil_carbon_pct": Quantity(
        "Carbon in the soil sample", ("soil carbon", "soc"), "ps", _one("soil_carbon_pct", "%")
    ),
    "bulk_density": Quantity("Bulk density", ("bulk density",), "ps", _one("bulk_density_g_cm3", "g/cm³")),
    "soil_depth": Quantity(
        "Thickness of the soil layer",
        ("thickness", "soil depth"),
        "ps",
        _diameters("thickness"),
    ),
    "coarse_pct": Quantity("Stones in the soil", ("coarse", "coarse fragments"), "ps", _one("coarse_pct", "%")),
    "litter_carbon": Quantity("Litter carbon", ("litter", "litter carbon"), "ps", _one("litter_tc_ha", "t C/ha")),
    "litter_mass": Quantity("Litter's dry weight", ("litter dry",), "ps", _one("litter_dry_g", "g")),
    "litter_frame": Quantity("Litter frame's area", ("litter frame",), "ps", _one("litter_frame_m2", "m²")),
    "herb_biomass": Quantity("Non-woody biomass", ("herb biomass", "non woody"), "ps", _one("herb_t_ha", "t/ha")),
    "herb_mass": Quantity("Non-woody plants' dry weight", ("herb dry",), "ps", _one("herb_dry_g", "g")),
    "herb_frame": Quantity("Area that was clipped", ("herb frame",), "ps", _one("herb_frame_m2", "m²")),
}

INITIAL = {"trees": "t", "plots": "p", "strata": "a", "transects": "x", "samples": "s"}

QUANTITY_OF = {
    meaning: "dbh" if name == "girth" else name for name, each in QUANTITIES.items() for meaning in each.units or [name]
}

UNITS = {meaning: unit for each in QUANTITIES.values() for meaning, unit in (each.units or {}).items()}

REPEATABLE = ("further_stem", "second_reading", "tally", "species_count")
"""Several columns of one file can be these."""

UNITLESS = ("tree_count", "latitude", "longitude")

METRIC = {"dbh_cm", "dbh_mm", "girth_cm", "height_m", "height_cm", "volume_m3", "trees_per_ha", "area_m2", "radius_m"}

SELF_EXPLAINING = {
    "volcfsnd": "volume_ft3",
    "tpaunadj": "trees_per_acre",
    "tpa": "trees_per_acre",
    "stemsperha": "trees_per_ha",
    "treesha": "trees_per_ha",
    "tph": "trees_per_ha",
    "treesperhectare": "trees_per_ha",
    "wd": "wood_density",
    "wsg": "wood_density",
    "specificgravity": "wood_density",
    "lat": "latitude",
    "lon": "longitude",
    "long": "longitude",
    "lng": "longitude",
    "count": "tree_count",
    "tally": "tree_count",
}


def meanings_for(role: str) -> dict[str, str]:
    """What a column of this table can be said to be, each with its description."""
    return {
        meaning: f"{each.label}, {unit}" if unit else each.label
        for name, each in QUANTITIES.items()
        if INITIAL[role] in each.roles
        for meaning, (unit, _) in (each.units or _one(name)).items()
    }


def answers_for(heading: str, meanings: Sequence[str], role: str) -> list[Answer]:
    """To map the column to one of these, or last, to leave it out."""
    labels = meanings_for(role)
    return [*(Answer("column", each, labels[each], heading, role) for each in meanings), leave_out(heading, role)]
