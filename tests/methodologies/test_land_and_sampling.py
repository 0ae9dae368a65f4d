import math
from collections import Counter

import numpy as np
import pytest
from defusedxml import ElementTree
from scipy import stats

from standbook.files.gis.writing import EXPORTS
from standbook.forest.sampling.design import by_area
from standbook.monitoring.planning import plan
from standbook.quantifying.calculating import inputs_of
from standbook.quantifying.preview import preview
from tests.field import estimate_of, geojson, project_with, rows_of, square

FILES = {
    "parcels.json": geojson(square(0, 0, 0.02), square(0.02, 0, 0.01), names=["Big", "Small"]),
    "strata.json": geojson(square(0, 0, 0.02), square(0.02, 0, 0.01), names=["<Oak>", "<Oak>"]),
    "askew.json": geojson(square(0, 0, 0.02), square(0.01, 0, 0.01), square(1, 1, 0.02)),
}


def mapped(file):
    return {"given_by": "map", "file": file, "attribute": "name"}


def land(strata):
    return {
        "land": {"parcels": mapped("parcels.json"), "stratifications": [{"id": "s", "name": "S", "strata": strata}]}
    }


def typed(column="area_ha", **areas):
    return {"given_by": "typed", "areas": [{"name": name, column: area} for name, area in areas.items()]}


def planned(strata=None, **answers):
    sampling = {"stratification": "s", "target_pct": 10, "variation": "assumed", "cv_pct": 40} | answers
    project = project_with(land(strata or mapped("strata.json")) | {"sampling": sampling}, FILES)
    return plan(project.scope, inputs_of(project))


def warnings_on(key, given, files=FILES):
    project = project_with(given, files)
    return " ".join(each.text for each in preview(project, project.sheets[key]).insight if each.kind == "notice")


def test_strata_that_overlap_or_do_not_add_up_are_flagged():
    assert warnings_on("land", land(mapped("strata.json"))) == ""
    found = warnings_on("land", land(mapped("askew.json")))
    for expected in (
        "“A” and “B” overlap by 123.09 ha",
        "The strata add up to",
        "lie outside the parcels",
        "123.09 ha of the parcels are in no",
    ):
        assert expected in found
    assert "add up to 404.69 ha, but the parcels to 615.45 ha" in warnings_on("land", land(typed("area_acres", A=1000)))


def test_a_plot_outside_its_stratum_is_flagged():
    plots = "plot,stratum,carbon_tc_ha,latitude,longitude\n1,big,5,0.01,0.01\n2,Big,6,0.005,0.025\n"
    plots += "3,Small,5,0.005,0.025\n4,Small,7,,\n"
    given = land(mapped("parcels.json")) | {
        "equations": {"method": "given"},
        "inventories": {"inventories": [{"id": "i", "name": "First"}]},
        "inventory.i": {"trees": {"file": "plots.csv"}, "stratification": "s"},
    }
    assert (
        warnings_on("inventory.i", given, FILES | {"plots.csv": plots})
        == "1 of the plots of First lie outside their stratum: 2."
    )


@pytest.mark.parametrize("finite", [False, True])
def test_the_number_of_plots_is_the_least_that_meets_the_target(finite):
    rows = [{"stratum": "b", "mean_tc_ha": 100, "cv_pct": 50}, {"stratum": "a", "mean_tc_ha": 50, "cv_pct": 20}]
    found = planned(
        typed(A=6, B=4), variation="by_stratum", by_stratum=rows, plot_area_m2=1000, finite_population=finite
    )

    def needed(plots):
        t = stats.t.ppf(0.95, plots - 2)
        return t**2 * (0.6 * 10 + 0.4 * 50) ** 2 / (7**2 + finite * t**2 * (0.6 * 100 + 0.4 * 2500) / 100)

    least = next(plots for plots in range(3, 999) if needed(plots) <= plots)
    assert found.design.needed.value == least
    assert found.design.by_stratum.values.tolist() == [math.ceil(least * 6 / 26), math.ceil(least * 20 / 26)]


def test_every_parcel_has_its_fair_chance():
    shares = np.array([by_area(3, [1, 1, 8], start / 100) for start in range(100)])
    assert set(shares.sum(axis=1)) == {3}
    assert shares.mean(axis=0) == pytest.approx([0.3, 0.3, 2.4], abs=0.011)


@pytest.mark.parametrize("layout", ["random", "grid"])
def test_plots_fall_in_their_parcels_by_area_and_follow_the_seed(layout):
    found = planned(layout=layout, target_pct=5)
    wanted, counts = found.design.all_plots.value, Counter(each.parcel for each in found.plots)
    assert wanted <= len(found.plots) <= wanted * (1.15 if layout == "grid" else 1)
    assert counts["Small"] / len(found.plots) == pytest.approx(0.2, abs=0.04 if layout == "grid" else 0.01)
    for each in found.plots:
        west, side = (0, 0.02) if each.parcel == "Big" else (0.02, 0.01)
        assert (west <= each.longitude <= west + side, 0 <= each.latitude <= side) == (True, True)
    assert planned(layout=layout, target_pct=5, spare_pct=0, plot_area_m2=1).plots[0][:5] == found.plots[0][:5]
    assert planned(layout=layout, target_pct=5, seed=2).plots[0] != found.plots[0]
    if layout == "grid":
        assert len({round(each.latitude, 5) for each in found.plots}) < 15


def test_the_exports_hold_the_plots_and_the_field_sheet_imports():
    plots = planned(plot_area_m2=100).plots
    waypoint = ElementTree.fromstring(EXPORTS["plots.gpx"](plots))[0]
    assert (float(waypoint.get("lat")), waypoint[1].text) == (plots[0].latitude, "<Oak>, Big")
    marks = ElementTree.fromstring(EXPORTS["plots.kml"](plots)).findall(".//{*}coordinates")
    assert [float(each.text.split(",")[0]) for each in marks] == [each.longitude for each in plots]
    assert len(rows_of(EXPORTS["plots.csv"](plots))) == len(plots)
    filled = EXPORTS["field-sheet.csv"](plots).replace(b"100,,,,", b"100,1,oak,live,20", 1)
    result = estimate_of(trees=filled, plots=EXPORTS["plots.csv"](plots))
    assert result["pools"]["live_above"]["mean_tc_ha"] == pytest.approx(10 / len(plots))
