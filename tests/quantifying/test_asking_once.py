"""What the files and other answers already say is filled in, and follows them when they change."""

from copy import deepcopy
from datetime import date

import pytest

from standbook.chapters.binding import build_report
from standbook.documents.blocks import DataTable
from standbook.examples import example_folders
from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying.calculating import quantify
from standbook.quantifying.preview import attempted
from standbook.quantifying.progress import outstanding
from standbook.questions.edits import put
from standbook.questions.entries import UNEDITED
from standbook.questions.review import entries_in
from standbook.questions.storage import normalise
from tests.builders import CO2, changed, errors_in, example, net, pages, project_of, rows
from tests.field import example_with, project_with, real

ACRE = 0.40468564224
AREA = "activities:activities.0.area_ha"


def with_parcels(*hectares, **changes):
    parcels = {
        "given_by": "typed",
        "areas": rows("name area_ha", *((f"P{n}", each) for n, each in enumerate(hectares))),
    }
    return changed(pages(), {AREA: None, "land": {"parcels": parcels}} | changes)


def test_one_activity_takes_the_boundarys_area_until_another_is_typed():
    assert net(with_parcels(30, 10)) == pytest.approx([3 * 40 * CO2] * 3)
    assert net(with_parcels(30)) == pytest.approx([3 * 30 * CO2] * 3)
    assert net(with_parcels(30, **{AREA: 20})) == pytest.approx([3 * 20 * CO2] * 3)


def test_two_activities_do_not_each_get_the_whole_boundary():
    given = with_parcels(30)
    given["activities"]["activities"].append({"id": "b", "name": "More"})
    assert [each.area_ha.value for each in project_of(given).sheets["activities"].page.activities] == [None, None]


def test_a_period_begins_on_the_day_that_is_due():
    blank = {"periods:periods.0.start": None, "periods:periods.1.start": None}
    found = example_with("alberta-worked", blank)
    assert quantify(found, "second").whole.value == quantify(example("alberta-worked").project, "second").whole.value


def rhode_island(**changes):
    names = ("trees-visit1.csv", "plots-visit1.csv", "strata.csv")
    files = {name: real(f"rhode-island/{name}").read_bytes() for name in names}
    given = {
        "project": {"name": "Rhode Island", "start_date": "2012-01-01", "units": "us"},
        "inventories": {"inventories": [{"id": "one", "name": "One"}]},
        "inventory.one": {role: {"file": name} for role, name in zip(("trees", "plots", "strata"), names, strict=True)},
        "growth": {"source": "fvs", "fvs": {"file": "fvs.db", "unit": "tonnes_ha"}},
    }
    files["fvs.db"] = real("fvs/rhode-island.db").read_bytes()
    return project_with(changed(given, changes), files, methodology_named("acr-ifm"))


def test_a_real_inventory_and_fvs_output_give_the_date_the_strata_and_the_stands():
    plots = [line.split(",") for line in real("rhode-island/plots-visit1.csv").read_text().splitlines()[1:]]
    acres = dict(line.split(",") for line in real("rhode-island/strata.csv").read_text().splitlines()[1:])
    sheets = rhode_island().sheets
    (visit,) = sheets["inventories"].page.inventories
    assert visit.measured_on.value.toordinal() == sum(date.fromisoformat(each[-1]).toordinal() for each in plots) // 56
    assert {each.name for each in sheets["strata"].page.strata.rows} == set(acres)
    stands = sheets["stands"].page.stands.rows
    assert {(each.stand, each.stratum) for each in stands} == {(each[0], each[1]) for each in plots}
    assert sum(each.area for each in stands if each.stratum == "pine") == pytest.approx(float(acres["pine"]), abs=0.01)


def test_a_step_takes_the_projects_units_unless_it_has_its_own():
    assert str(rhode_island().sheets["stands"].page.stands.column_units["area"]) == "acres"
    assert str(rhode_island(stands={"units": "metric"}).sheets["stands"].page.stands.column_units["area"]) == "ha"


def test_a_report_in_us_units_has_acres_and_the_same_tonnes():
    metric, us = (quantify(example_with("ifm-optimised", {"project:units": each})) for each in ("metric", "us"))
    assert us.whole.value == metric.whole.value
    contents = build_report(us).contents
    assert f"covers {metric.outcome.area.value / ACRE:,.0f} acres" in contents.chapters[0].blocks[0].text

    def stock_per_area(result):
        blocks = (each for chapter in build_report(result).contents.chapters for each in chapter.blocks)
        table = next(each for each in blocks if isinstance(each, DataTable) and "/" in each.columns[1].unit)
        return table.columns[1].unit, table.rows[0][1].number

    assert stock_per_area(us) == ("t C/acre", pytest.approx(stock_per_area(metric)[1] * ACRE))


def with_years(*years, start="2030-01-01"):
    table = rows("year trees", *((year, 3 * place) for place, year in enumerate(years)))
    return changed(pages(), {"project:start_date": start, "project_stocks.a:table": table})


def test_a_calendar_year_is_the_year_of_the_project_that_begins_in_it():
    assert net(with_years(0, 2030, 2031, 2032)) == net(with_years(2029, 2030, 2031, 2032)) == pytest.approx([1100] * 3)


@pytest.mark.parametrize(
    ("years", "start", "message"),
    [
        ((2031, 2032, 2033, 2034), "2030-01-01", "Add year 0"),
        ((2028, 2030, 2031, 2032), "2030-01-01", "2028 is before the project, which starts in 2030"),
        ((0, 2030, 2031, 2032), None, "needs the project's start date"),
    ],
)
def test_calendar_years_that_do_not_fit_the_start_are_refused(years, start, message):
    assert message in errors_in(with_years(*years, start=start))[0]


def test_a_models_table_that_opens_in_the_start_year_opens_at_the_start():
    usual = example("ifm-worked").project
    table = deepcopy(usual.sheets["baseline"].raw["totals"]["stocks"])
    for row in table["rows"]:
        row["year"] += usual.start_year
    assert (
        quantify(example_with("ifm-worked", {"baseline:totals.stocks": table})).whole.value
        == quantify(usual).whole.value
    )


def test_a_monitoring_plan_starts_from_the_design_and_the_report_marks_what_is_unedited():
    blank = {"monitoring:sampling": None, "sampling": {"target_pct": 8, "plot_area_m2": 350}}
    project = example_with("am0010-worked", blank)
    text = project.sheets["monitoring"].page.sampling.text
    assert ("±8 % of the mean in each stratum, at 95 %" in text, text.endswith(UNEDITED)) == (True, True)
    assert UNEDITED[:25] in repr(build_report(quantify(project)).contents.chapters)
    assert UNEDITED[:25] not in repr(build_report(quantify(example("am0010-worked").project)).contents.chapters)


# These depend on other answers. Once the calculation has been tried, the wizard goes by what it found.
SOMETIMES_NEEDED = {
    "candidate_stocks",
    "performance_standard",
    "start_date",
    "inventories.0.measured_on",
    "activities.0.kind",
    "parcels.given_by",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(example_folders()) - {"nipawin-monitored"}))
def test_progress_says_that_a_number_needs_an_answer_when_it_does(name):
    project, wrong = example(name).project, []
    for sheet in project.sheets_for():
        for entry in entries_in(sheet.page):
            if entry.hidden or entry.raw is None or not entry.field.ask.required:
                continue
            put(raw := deepcopy(sheet.raw), entry.location.path, None)
            without = project.with_page(sheet.key, normalise(sheet.step.fields, raw))
            is_said, is_needed = bool(outstanding(without, None).for_a_number), attempted(without, "")[0] is None
            is_known = SOMETIMES_NEEDED & {sheet.step.key, entry.location.path}
            if without.problems() and is_said != is_needed and not is_known:
                wrong.append((str(entry.location), is_needed))
    assert wrong == []


def test_a_stock_table_that_opens_in_the_starts_year_opens_at_the_start():
    stocks = {"trees": {"method": "table"}, "table": rows("year trees", (2030, 0), (2035, 12), (2040, 36))}
    given = changed(pages(10, project=stocks), {"project:start_date": "2030-04-01"})
    assert sum(net(given)) == pytest.approx(36 * 100 * 44 / 12)
