"""The layouts that programmes have made standard, each known by headings that only it uses."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple


class Dialect(NamedTuple):
    name: str
    marks: tuple[str, ...]
    """Any one of these sets of headings shows it. Here headings are keys: in lower case, with no separators."""
    meanings: Mapping[str, str]
    spare: str
    """A pattern for its columns that do not bear on a stock, whatever they look like."""
    readings: tuple[str, ...] = ()

    def spares(self, key: str) -> bool:
        return bool(self.spare and re.fullmatch(self.spare, key))


YIELDING = ("standid", "dfstatus", "history")
"""These have their layout's meaning only where no other column has it."""

PLAIN = Dialect("", (), {}, "")
FIA = Dialect(
    "FIA",
    ("spcd", "statuscd", "tpaunadj", "pltcn", "volcfsnd"),
    {"dia": "dbh_in", "ht": "height_ft", "cull": "cull_pct", "pltcn": "plot"},
    r"(prev|tpa(mort|remv|grow)|drybio|carbon[ab]g|created|modified|p2a).*|dia(htcd|check|calc).*|mort(yr|cd|[bc]f.+)"
    r"|(sub)?cycle|actualht|totage|bhage|nbrsubp.*|.*(pnwrs|srs|ners|rmrs|ncrs)",
)
NEON = Dialect(
    "NEON",
    ("plotid individualid stemdiameter", "plotid individualid plantstatus", "plotid totalsampledareatrees"),
    {
        "plotid": "plot",
        "individualid": "tree",
        "tempstemid": "stem",
        "eventid": "visit",
        "stemdiameter": "dbh_cm",
        "height": "height_m",
        "growthform": "neon_growth_form",
        "totalsampledareatrees": "area_m2",
        "totalsampledareashrubsapling": "sapling_area_m2",
    },
    r"uid|namedlocation|(domain|site|subplot|nestedsubplot)id|tagstatus|(basal|break|dendrometer|band|initial).*"
    r"|.+(crowndiameter|height|date|by|qf)|remarks|release|changedmeasurementlocation|stem(distance|azimuth)",
)
FORESTGEO = Dialect(
    "ForestGEO",
    ("quadrat gx gy", "quadratname px py", "dfstatus", "quadrat stemtag", "treeid stemid quadrat"),
    {"dfstatus": "status", "exactdate": "measured_on", "treeid": "tree", "stemid": "stem"},
    r"date|agb|ba|[gpq][xy]|[hp]om|highhom|(measure|dbh|quadrat|species|subspecies)id"
    r"|plotcensusnumber|countpom|largestem|stemnumber",
)
FVS = Dialect(
    "FVS",
    (
        "standid history species",
        "standid crratio",
        "standid plotid treeid treecount species ht",
        "fvstreesperacre",
    ),
    {
        "standid": "stratum",
        "plotid": "plot",
        "treeid": "ignore",
        "history": "status",
        "dbh": "dbh_in",
        "diameter": "dbh_in",
        "ht": "height_ft",
        "fvstreesperacre": "trees_per_acre",
    },
    r"standcn|standplot(cn|id)|(plot|tree)cn|tagid|dg|htg|httopk|(damage|severity)\d|treevalue|prescription|age|slope"
    r"|crratio|diameterht|sitetreeflag|defect.*|pv.*|topocode|siteprep|aspect",
    ("blank_count_is_one", "factor_is_for_tree"),
)


def dialect_of(keys: Collection[str]) -> Dialect:
    present = set(keys)
    found = (each for each in (FVS, NEON, FORESTGEO, FIA) if any(set(mark.split()) <= present for mark in each.marks))
    return next(found, PLAIN)
