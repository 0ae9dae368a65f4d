"""Small made-up projects under ACR's methodology, and made-up FVS output."""

import math
import sqlite3
from contextlib import closing

from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying.calculating import quantify
from tests.builders import changed, rows
from tests.field import project_with

ACR = methodology_named("acr-ifm")
HA_PER_ACRE = 0.40468564224
# Northeast hardwood sawlogs: 0.0352 in use and 0.2814 in landfill.
LASTING = 0.3166

# The component ratio method for a sugar maple of 30 cm: gravities 0.56 and 0.54, and 15.6 % of bark.
BOLE_T_M3 = 62.4 * 0.45359237 / 0.3048**3 * (0.56 + 0.54 * 0.156) / 1000
STEM = math.exp(-0.3065 - 5.4240 / 30) + math.exp(-2.0129 - 1.6805 / 30)
ABOVE, ROOTS = 1 - math.exp(-4.0813 + 5.8816 / 30), math.exp(-1.6911 + 0.8160 / 30)
TC_PER_M3 = 0.5 * BOLE_T_M3 / STEM * (ABOVE + ROOTS)

_COMMON = {
    "project": {"name": "Trial", "start_date": "2025-01-01", "plan_date": "2025-03-01"},
    "products": {"region": "northeast", "softwood_density": 0.4, "hardwood_density": 0.5},
    "opening": {"inventory": "*typed", "results": rows("stratum pmp_pct live_pct products_pct", ("All", 70, 1, 1))},
    "leakage": {"shifted": 0, "has_other_sources": False},
    "permanence": {"rating_pct": 20},
}


def totals(stocks, harvest=0, slash=0):
    """`stocks` gives t C of live trees by year."""
    return {
        "units": "metric",
        "uneven": True,
        "stocks": rows("year live", *stocks.items()),
        "harvests": rows("first_year last_year hardwood_sawlog slash", (1, 20, harvest, slash)),
    }


def as_totals(baseline=None, project=None):
    """1,000 ha. The baseline stays at 10,000 t C and the project gains 100 a year, both with no harvest."""
    strata = rows("name forest_type area baseline_pct project_pct", ("All", "douglas_fir", 1000, 100, 100))
    return _COMMON | {
        "growth": {"source": "totals"},
        "strata": {"dead_wood": False, "units": "metric", "strata": strata},
        "baseline": {"totals": baseline or totals({0: 10000, 20: 10000})},
        "scenario": {"totals": project or totals({0: 10000, 20: 12000})},
    }


def volume_at(age):
    return 600 * (1 - 0.97**age) ** 3


def modelled(growth, stands, usual):
    prices = rows("product per price logging", ("hardwood_sawlog", "m3", 70, 20), ("hardwood_pulp", "m3", 30, 20))
    strata = rows("name forest_type softwood_pct sawlog_pct", ("All", "douglas_fir", 0, 100))
    return _COMMON | {
        "growth": growth,
        "strata": {"dead_wood": False, "strata": strata},
        "stands": {"units": "metric", **stands},
        "prices": {
            "units": "metric",
            "products": prices,
            "roading": 100,
            "reforestation": 900,
            "treatment": 50,
            "carrying": 6,
        },
        "limits": {"units": "metric"},
        "baseline": {"slash": {"burned_pct": 0}},
        "scenario": {"allocation": {"prescription": usual}, "slash": {"burned_pct": 0}},
    }


def with_yields(*stands, **yields):
    """Each stand is a name, hectares and an age. All the wood is hardwood sawlogs, with 0.4 t C of tree to the m³."""
    table = rows(
        "table age volume sawlog live", *(("T", age, *[volume_at(age)] * 2, 0.4 * volume_at(age)) for age in range(151))
    )
    given = {"units": "metric", "tables": table, "shortest_rotation": 20, "longest_rotation": 60} | yields
    return modelled({"source": "yield_tables", "yields": given}, {"stands": rows("stand area age", *stands)}, "No cut")


def with_fvs(usual="GROW", **fvs):
    given = {"file": "out.db", "unit": "tonnes_ha"} | fvs
    return modelled({"source": "fvs", "fvs": given}, {"areas_from_output": True}, usual)


def fvs_tables(runs):
    """`runs` gives, by stand and MgmtID, each year's live carbon above ground and the carbon removed.

    Roots are a quarter of it, the merchantable part of a removal is 80 %, and a t C of that is 4 m³.
    """
    cases, carbon, harvested, summary = [], [], [], []
    for (stand, label), years in runs.items():
        case, so_far = f"case-{stand}-{label}", 0
        cases.append((case, stand, label, 10.0))
        for year, (above, removed) in years.items():
            so_far += 0.8 * removed
            carbon.append((case, stand, year, above, above / 4, 2, 3, removed, removed / 10))
            harvested.append((case, stand, year, so_far))
            standing, cut = 3.2 * (above + removed), 3.2 * removed
            summary += (
                [(case, stand, year, 1, standing, cut), (case, stand, year, 2, standing - cut, 0)]
                if removed
                else [(case, stand, year, 0, standing, 0)]
            )
    pools = "Aboveground_Total_Live Belowground_Live Standing_Dead Forest_Down_Dead_Wood"
    return {
        "FVS_Cases": [["CaseID", "StandID", "MgmtID", "SamplingWt"], *cases],
        "FVS_Carbon": [f"CaseID StandID Year {pools} Total_Removed_Carbon Carbon_Released_From_Fire".split(), *carbon],
        "FVS_Hrv_Carbon": [["CaseID", "StandID", "Year", "Merch_Carbon_Removed"], *harvested],
        "FVS_Summary2_Metric": [["CaseID", "StandID", "Year", "RmvCode", "MCuM", "RMCuM"], *summary],
    }


GROW = {2025 + years: (100 + 2 * years, 0) for years in range(0, 41, 10)}
CUT = {2025: (100, 0), 2035: (20, 100), 2045: (50, 0), 2055: (80, 0), 2065: (10, 100)}
TABLES = fvs_tables({("007", "GROW"): GROW, ("007", "CUT"): CUT})


def database(tables=TABLES, script=""):
    with closing(sqlite3.connect(":memory:")) as connection:
        for name, (headings, *body) in tables.items():
            connection.execute(f"CREATE TABLE {name} ({', '.join(headings)})")
            connection.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' * len(headings))})", body)
        connection.executescript(script)
        return connection.serialize()


def ifm(given, changes=None, files=None):
    return project_with(changed(given, changes or {}), files or {}, ACR)


def solved(given, changes=None, files=None):
    """The files, with the optimiser's."""
    ((sheet, task),) = ifm(given, changes, files).tasks()
    return (files or {}) | {task.file(sheet.scope): task.perform(sheet.scope, lambda percent, stage: None)}


def result(given, changes=None, files=None):
    return quantify(ifm(given, changes, files))


def optimised(given, changes=None, files=None):
    return result(given, changes, solved(given, changes, files))
