"""Expected values are the textbook intervals."""

import statistics

import pytest
from scipy import stats

from standbook.figures.influence import influences
from standbook.figures.simulation import Source, simulate
from standbook.files.field_data import FileFieldData
from standbook.quantifying.calculating import quantify
from standbook.quantifying.what_if import targets, with_change, with_tasks_done
from tests.builders import CO2, example, pages, result_of, steady, tabled
from tests.field import as_csv, example_with


def net_of(result):
    return result.totals["net"]


def test_two_stated_uncertainties_add_in_squares_and_the_figure_stays():
    net = net_of(
        result_of(
            pages(project=tabled(0, 3, 6, 9, uncertainty_pct=10), baseline=tabled(0, 1, 2, 4, uncertainty_pct=30))
        )
    )
    found, half = simulate(net, 40_000, 7), (0.9**2 + 1.2**2) ** 0.5 * 100 * CO2
    assert (found.lower, found.upper) == pytest.approx((500 * CO2 - half, 500 * CO2 + half), abs=0.02 * half)
    assert net.value == pytest.approx(500 * CO2)
    assert simulate(net, 500, 7) == simulate(net, 500, 7) != simulate(net, 500, 8)


def test_permanent_plots_give_the_paired_interval():
    first, second = [20, 55, 31, 78, 44, 62, 29, 90], [31, 69, 40, 96, 52, 77, 41, 103]
    files, changes = {}, {"period.second:harvested": False}
    for year, volumes in ((2016, first), (2021, second)):
        files[f"{year}.csv"] = as_csv(
            [("plot", "stratum_area_ha", "volume_m3_ha"), *((plot, 120, each) for plot, each in enumerate(volumes))]
        )
        changes[f"inventory.y{year}"] = {"trees": {"file": f"{year}.csv"}}
    net = net_of(quantify(example_with("alberta-worked", changes, files), "second"))
    error = statistics.stdev(b - a for a, b in zip(first, second, strict=True)) / 8**0.5
    found = simulate(net, 40_000, 1)
    assert (found.upper - found.lower) / 2 == pytest.approx(
        stats.t.ppf(0.95, 7) * error * 120 * 0.26 * 1.12 * CO2, rel=0.02
    )


def test_typed_sampling_errors_move_both_scenarios():
    result = quantify(example("ifm-worked").project)
    sources = [Source(**vars(each)) for each in result.outcome.stated_errors]
    found = simulate(net_of(result), 2000, 1, sources)
    assert len(found.sources) == 3
    assert 0.5 * 186_846 < found.lower < 0.98 * 186_846 < 1.02 * 186_846 < found.upper < 1.5 * 186_846


def test_inputs_are_ranked_by_their_effect():
    ranked = influences(net_of(result_of(pages(project=tabled(0, 3, 6, 9), baseline=tabled(0, 1, 2, 4)))))
    assert [each.higher for each in ranked] == pytest.approx([90 * CO2, 50 * CO2, -40 * CO2])
    assert ranked[1].leaves[0].origin.path == "activities.0.area_ha"
    assert all(each.size == 0 for each in influences(net_of(result_of(pages(project=steady(5))))))


def target_at(project, key, period=""):
    return next(each for each in targets(project, period) if each.key == key)


def test_a_what_if_reaches_the_trees_and_leaves_the_project_alone():
    project = example("am0010-worked").project
    before = quantify(project, "first").outcome.totals.growth.value
    changed = with_change(target_at(project, "equations:wood_density", "first"), "0.27")
    assert quantify(changed, "first").outcome.totals.growth.value == pytest.approx(before / 2)
    assert project.data.pages["equations"]["wood_density"] == 0.54


def test_a_what_if_changes_a_cell_or_a_column_and_refuses_what_cannot_be():
    project = result_of(pages()).project
    stocks = target_at(project, "project_stocks.a:table.trees")
    assert net_of(quantify(with_change(stocks, "12", row=4))).value == pytest.approx(1200 * CO2)
    assert net_of(quantify(with_change(stocks, "−50 %", is_relative=True))).value == pytest.approx(450 * CO2)
    for text, row, cause in (("1", 5, "has 4 rows"), ("x", 1, "not a number")):
        with pytest.raises(ValueError, match=cause):
            with_change(stocks, text, row=row)


def test_a_what_if_on_prices_optimises_again():
    folder = example("ifm-optimised")
    price = next(each for each in targets(folder.project, "") if each.column and "price" in each.column.name)
    changed = with_change(price, "-45", is_relative=True)
    assert any(task.why_due(sheet.scope) for sheet, task in changed.tasks())
    done = with_tasks_done(
        changed, lambda made: FileFieldData(lambda name, sha256: made.get(sha256) or folder.contents[name]), print
    )
    assert not any(task.why_due(sheet.scope) for sheet, task in done.tasks())
