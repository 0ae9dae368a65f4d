import csv
import io
import sqlite3

import openpyxl
import pytest

from standbook.chapters.binding import build_report
from standbook.methodologies.acr_ifm.calculation.barrier import baseline_cash
from standbook.methodologies.acr_ifm.report.growth import mean_stocks
from standbook.questions.problems import InputError
from tests.builders import CO2, changed, rows
from tests.field import as_csv, real
from tests.ifm import (
    CUT,
    GROW,
    HA_PER_ACRE,
    LASTING,
    TABLES,
    database,
    fvs_tables,
    ifm,
    optimised,
    result,
    solved,
    with_fvs,
)

SUPPLIED = {"baseline:schedule": "supplied", "baseline:allocation.prescription": "CUT"}
SHORT_TON = 0.90718474


def supplied(files=None, changes=None):
    files = files or {"out.db": database()}
    first, *more = files
    listed = {"growth:fvs.file": first, "growth:fvs.more": [{"file": each} for each in more]}
    return result(with_fvs(), SUPPLIED | listed | (changes or {}), files)


def of_runs(runs, changes=None):
    return supplied({"out.db": database(fvs_tables(runs))}, changes)


def baseline(found):
    return found.outcome.plan.against.baseline


def test_a_cycle_is_annualised_with_its_harvest():
    found = baseline(supplied())
    assert found.stock.values[:21].tolist() == pytest.approx(
        [1250 - 100 * year for year in range(11)] + [250 + 37.5 * year for year in range(1, 11)]
    )
    assert found.stored.values.tolist() == pytest.approx([80 * LASTING] * 10 + [0] * 10)
    assert found.stock.labels[-1] == 40


@pytest.mark.parametrize(
    ("source", "tonnes"), [("merch_removed", 800), ("removed", 1000), ("volume", 3200 * 0.5 * 0.5)]
)
def test_wood_products_come_from_carbon_or_volume(source, tonnes):
    assert baseline(supplied(changes={"growth:fvs.harvest_from": source})).stored.values.sum() == pytest.approx(
        tonnes * LASTING
    )


def test_dead_wood_and_fire_are_read():
    changes = {"strata:dead_wood": True, "opening:results.rows.0.dead_pct": 1, "baseline:slash.basis": "fvs"}
    projection = baseline(supplied(changes=changes)).projection
    assert set(projection.dead.values) == {50}
    assert projection.burned.values.tolist() == pytest.approx([10] * 10 + [0] * 10)


def test_the_unit_scales_the_carbon_and_a_wrong_one_is_caught():
    found = supplied(changes={"growth:fvs.unit": "short_tons_acre"})
    assert baseline(found).stock[0] == pytest.approx(1250 * SHORT_TON / HA_PER_ACRE)
    assert [each.verdict for each in found.outcome.checks if "imply wood of 1.12" in each.message] == ["failed"]
    with pytest.raises(InputError, match="Unit of the output's carbon"):
        supplied(changes={"growth:fvs.unit": None})


def test_the_last_rotation_repeats_for_ever():
    found = supplied(changes={"growth:fvs.clearing_pct": 80})
    each_cut = 10 * (320 * 50 - 1000)
    expected = sum(each_cut / 1.06**year for year in range(10, 900, 30)) - 10 * 6 / 0.06
    assert baseline_cash(found.project.scope, found.inputs).npv.value == pytest.approx(expected)


def lone_clearing(regrown):
    return {("007", "GROW"): GROW, ("007", "CUT"): {2025: (100, 0), 2035: (20, 100), 2045: (20 + regrown, 0)}}


@pytest.mark.parametrize(("regrown", "share"), [(0, 0), (5, 0.1), (60, 1)])
def test_a_lone_clearing_repeats_only_so_far_as_it_regrows(regrown, share):
    found = of_runs(lone_clearing(regrown), {"growth:fvs.clearing_pct": 80})
    repeats = share * sum(1.06**-year for year in range(30, 900, 20))
    expected = 10 * (320 * 50 - 1000) * (1.06**-10 + repeats) - 10 * 6 / 0.06
    assert baseline_cash(found.project.scope, found.inputs).npv.value == pytest.approx(expected)
    assert any("have one clear-cut" in each.message for each in found.outcome.checks) == (share < 1)


def test_a_cut_in_the_first_row_does_not_hide_the_opening_stock():
    at_once = {2025: (20, 80), 2030: (30, 0), 2045: (60, 0), 2065: (90, 0)}
    found = baseline(of_runs({("007", "GROW"): GROW, ("007", "CUT"): at_once}))
    assert [found.stock[year] for year in (0, 5, 20)] == pytest.approx([1250, 375, 750])
    assert found.stored.values.tolist() == pytest.approx([640 / 5 * LASTING] * 5 + [0] * 15)
    with pytest.raises(InputError, match="007 is cut in its first row"):
        of_runs({("007", "GROW"): at_once, ("007", "CUT"): at_once})


def test_a_start_within_a_cycle_opens_with_the_uncut_stock():
    found = supplied(changes={"project:start_date": "2029-06-01"})
    assert baseline(found).stock[0] == found.outcome.plan.project.stock[0] == pytest.approx(1350)
    assert baseline(found).stored.values.tolist() == pytest.approx([800 / 6 * LASTING] * 6 + [0] * 14)


def workbook(tables):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on these runs"])
    for name, body in tables.items():
        sheet = book.create_sheet(name)
        for row in body:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def test_every_form_of_the_output_gives_the_same_tonnes(tmp_path):
    with sqlite3.connect(tmp_path / "logged.db") as connection:
        source = sqlite3.connect(":memory:")
        source.deserialize(database())
        source.backup(connection)
        connection.execute("PRAGMA journal_mode = WAL")
    connection.close()
    lower_case = {name.lower(): [[each.upper() for each in head], *body] for name, (head, *body) in TABLES.items()}
    head, *body = TABLES["FVS_Summary2_Metric"]
    in_feet = [
        [*head[:4], "MCuFt", "RMCuFt"],
        *([*row[:4], *(each * HA_PER_ACRE / 0.3048**3 for each in row[4:])] for row in body),
    ]
    eastern = {name: each for name, each in TABLES.items() if "Summary" not in name} | {"FVS_Summary2_East": in_feet}
    changes = {
        "growth:fvs.harvest_from": "volume",
        "stands": {"units": "metric", "stands": rows("stand area", (7, 10))},
    }
    for files in (
        {"out.db": (tmp_path / "logged.db").read_bytes()},
        {"out.db": database(lower_case)},
        {"out.db": database(eastern)},
        {"out.xlsx": workbook(TABLES)},
        {f"{place}.csv": as_csv(each, ";") for place, each in enumerate(TABLES.values())},
    ):
        assert supplied(files, changes).totals["net"].value == pytest.approx(supplied().totals["net"].value), list(
            files
        )


def test_runs_can_be_renamed_and_left_out():
    runs = {("007", "GROW"): GROW, ("7b", "H1"): CUT, ("008", "GROW"): GROW}
    table = {"rows": [{"run": "h1", "stand": "007", "prescription": "CUT"}, {"of_stand": "8", "use": "leave_out"}]}
    assert of_runs(runs, {"growth:fvs.runs": table}).totals["net"].value == pytest.approx(
        supplied().totals["net"].value
    )


def with_cell(table, row, column, value):
    cells = [list(each) for each in TABLES[table]]
    cells[row][column] = value
    return {"out.db": database(TABLES | {table: cells})}


def without(table):
    return {name: each for name, each in TABLES.items() if name != table}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"out.db": database()[:5000]}, "damaged"),
        ({"out.db": b"a,b\n1,2\n"}, "none of FVS's tables"),
        ({"out.db": database(without("FVS_Carbon"))}, "no FVS_Carbon"),
        ({"out.db": database(without("FVS_Hrv_Carbon"))}, "no row in FVS_Hrv_Carbon"),
        ({"out.db": database(without("FVS_Cases"))}, "has no MgmtID"),
        (with_cell("FVS_Carbon", 2, 3, "high"), "Aboveground_Total_Live: “high” is not a number"),
        (with_cell("FVS_Carbon", 2, 3, None), "row 2: Aboveground_Total_Live is blank"),
        (with_cell("FVS_Carbon", 2, 3, -5), "cannot be -5"),
        (with_cell("FVS_Carbon", 2, 2, 2025), "different rows"),
        (with_cell("FVS_Carbon", 7, 2, 2036), "no row for these cuts: 007 in 2035"),
        (with_cell("FVS_Carbon", 6, 3, 150), "same stock"),
        (with_cell("FVS_Cases", 2, 2, "GROW"), "two runs called GROW"),
        (with_cell("FVS_Cases", 2, 3, 11), "differ in SamplingWt"),
    ],
)
def test_bad_output_is_refused_with_its_cause(files, cause):
    with pytest.raises(InputError, match=cause):
        supplied(files)


@pytest.mark.parametrize(
    ("start", "cause"), [("2024-01-01", "begin as late as 2025"), ("2046-01-01", "ends 19 years after")]
)
def test_the_runs_must_cover_the_crediting_period(start, cause):
    with pytest.raises(InputError, match=cause):
        of_runs({("007", "GROW"): GROW, ("007", "CUT"): GROW}, {"project:start_date": start})


def test_no_sql_of_the_files_own_is_run():
    endless = (
        "CREATE VIEW FVS_Carbon AS WITH RECURSIVE n(Year) AS (SELECT 1 UNION ALL SELECT Year + 1 FROM n) SELECT * "
        "FROM n"
    )
    with pytest.raises(InputError, match="no FVS_Carbon"):
        supplied({"out.db": database(without("FVS_Carbon"), endless)})
    with pytest.raises(InputError, match="calculated columns"):
        supplied({"out.db": database(script="ALTER TABLE FVS_Cases ADD RunTitle AS (upper(MgmtID))")})


def real_project(name, usual, start, unit="short_tons_acre"):
    products = rows("product per price logging", ("softwood_sawlog", "m3", 90, 35), ("softwood_pulp", "m3", 35, 30))
    changes = {
        "project:start_date": start,
        "stands:units": "us",
        "strata:strata.rows.0.softwood_pct": 100,
        "strata:strata.rows.0.sawlog_pct": 80,
        "prices:products": products,
    }
    return changed(with_fvs(usual, file=name, unit=unit), changes), {name: real(f"fvs/{name}").read_bytes()}


def test_inland_empire_has_the_published_means():
    given, files = real_project("inland-empire.db", "PROJ", "2014-01-01")
    means = mean_stocks(ifm(given, None, files).scope)
    found = [means["BASE"][2014], means["PROJ"][2014], means["BASE"][2034], means["PROJ"][2034]]
    assert found == pytest.approx([29.291, 29.291, 11.906, 35.107], abs=5e-4)
    source = sqlite3.connect(":memory:")
    source.deserialize(files["inland-empire.db"])
    query = (
        "SELECT sum((Aboveground_Total_Live + Belowground_Live) * SamplingWt) FROM FVS_Carbon "
        "JOIN FVS_Cases USING (CaseID) WHERE MgmtID = ? AND Year = ?"
    )
    plan = optimised(given, None, files).outcome.plan
    for account, label in ((plan.against.baseline, "BASE"), (plan.project, "PROJ")):
        for year in (0, 5, 20):
            assert account.stock[year] == pytest.approx(
                source.execute(query, (label, 2014 + year)).fetchone()[0] * SHORT_TON
            )


def test_the_pacific_northwest_is_optimised_and_its_zones_hold():
    given, files = real_project("pacific-northwest.db", "NOCT", "2025-01-01")
    zones = {"stands:stands": rows("stand no_cut_pct limited_pct", ("S3", 20, 30)), "limits:limited_pct": 70}
    found = optimised(given, zones, files)
    areas = found.outcome.plan.against.baseline.projection.schedule.area_by_prescription()
    assert (areas["NOCT"], sum(areas.values())) == pytest.approx((HA_PER_ACRE, 15 * HA_PER_ACRE))
    assert areas["THIN"] >= 1.5 * HA_PER_ACRE - 1e-9
    assert [each.verdict for each in found.outcome.checks if "imply wood" in each.message] == ["passed"]
    assert build_report(found).contents.totals["net"].value > 0
    with pytest.raises(InputError, match="No-cut zones: no prescription of S3"):
        solved(given, zones | {"growth:fvs.runs": rows("run of_stand use", ("NOCT", "S3", "leave_out"))}, files)


def test_harvard_forest_imports_with_its_uneven_cycles():
    name = "harvard-forest-carbon.csv"
    given, files = real_project(name, "A008", "2005-01-01", "tonnes_ha")
    table = list(csv.DictReader(io.StringIO(files[name].decode())))
    stands = rows("stand area", *((each, 2) for each in {row["StandID"] for row in table}))
    found = optimised(given, {"stands": {"units": "metric", "stands": stands}}, files)

    def stock(year):
        return sum(
            2 * (float(row["Aboveground_Total_Live"]) + float(row["Belowground_Live"]))
            for row in table
            if row["Year"] == year
        )

    assert len(stands["rows"]) == 32
    assert found.totals["project"].value == pytest.approx((stock("2025") - stock("2005")) * CO2)
