import re

import pytest
from defusedxml import ElementTree

from standbook.files.exports import export_bytes, exports_of
from standbook.files.gis.reading import read_layer
from standbook.forest.land.layer import LayerSource
from standbook.quantifying.calculating import quantify
from standbook.questions import InputError
from tests.builders import CO2, example, rows
from tests.field import as_csv, example_with, rows_of
from tests.vm0047 import PER_TC_HA, Scheme, in_degrees, land

NINE_HA = [
    (0, 0, 10, 10, {"start": "2015-01-01"}),
    (20, 0, 30, 10, {"start": "2015-06-01"}),
    (40, 0, 50, 10, {"start": "2017"}),
]


def dated(*parcels):
    scheme = Scheme().cohort(area_ha=None).cohort("b", 2017, None)
    changes = {
        "land:parcels": {"given_by": "map", "file": "land.json"},
        "cohorts:dates_from": "attribute",
        "cohorts:date_attribute": "start",
    }
    return scheme.change(changes, {"land.json": land(*parcels or NINE_HA)})


def areas_of(scheme):
    return [each.area_ha.value for each in scheme.project.sheets["cohorts"].page.cohorts]


def exported(project, page, file):
    return export_bytes(project.sheets[page], exports_of(project.sheets[page])[file])


def test_parcels_fall_into_cohorts_by_an_attribute_or_a_table():
    assert areas_of(dated()) == pytest.approx([18, 9], rel=1e-3)
    table = "Parcel;Start date\nparcel 3;1 March 2015\nParcel 1;2017-01-01\nParcel 2;2017-05-01\n"
    scheme = dated().change({"cohorts:dates_from": "table", "cohorts:table": "dates.csv"}, {"dates.csv": table})
    assert areas_of(scheme) == pytest.approx([9, 18], rel=1e-3)
    assert "Its first parcel starts on 1 March 2015" in scheme.said()


def test_a_year_with_no_cohort_is_suggested_and_earns_nothing():
    scheme = dated(*NINE_HA, (60, 0, 70, 10, {"start": "20190304"}))
    assert "in no cohort, and earn nothing: Parcel 4" in scheme.said(verdict="warning")
    sheet = scheme.project.sheets["cohorts"]
    (suggestion,) = sheet.page.cohorts.field.ask.suggestions(sheet.scope)
    assert suggestion.item["start_date"] == "2019-03-04"


@pytest.mark.parametrize(
    ("start", "words"), [("", "no start date"), ("03/04/2016", "one meaning"), ("2014-12-31", "before the project")]
)
def test_a_parcel_with_a_wrong_date_is_named(start, words):
    scheme = dated(*NINE_HA, (60, 0, 70, 10, {"start": start})).change(
        {"cohorts:cohorts.0.area_ha": 18, "cohorts:cohorts.1.area_ha": 9}
    )
    assert "“Parcel 4”" in scheme.said()
    assert words in scheme.said()


def test_no_cohort_has_more_land_than_its_parcels_or_any_of_anothers():
    checks = dated().change({"cohorts:cohorts.0.area_ha": 9, "cohorts:cohorts.1.area_ha": 18}).result().outcome.checks
    assert [each.message[:22] for each in checks if each.is_beyond_boundary] == ["B: Its parcels have 9."]
    assert "No land may be counted twice" in dated(*NINE_HA, (1, 1, 2, 2, {"start": "2017"})).said()


def test_the_kml_has_every_parcel_under_its_cohort():
    content = exported(dated().change({"cohorts:cohorts.1.name": "<B> & co"}).project, "cohorts", "boundary.kml")
    folders = ElementTree.fromstring(content).findall(".//{*}Folder")
    assert [(each.findtext("{*}name"), len(each.findall("{*}Placemark"))) for each in folders] == [
        ("A", 2),
        ("<B> & co", 1),
    ]
    parcels = read_layer(LayerSource("boundary.kml", layer="*"), content).parcels()
    assert [each.area_ha for each in parcels] == pytest.approx([9] * 3, rel=1e-3)


def listed(places):
    body = ((f"U{n}", *in_degrees(*place)[::-1], 2015, "Cordia") for n, place in enumerate(places))
    return as_csv([("unit", "latitude", "longitude", "year", "species"), *body])


SCATTERED = [(20.5 + column, 0.5 + row) for column in range(10) for row in range(10)]
SAMPLE = "unit,status,biomass_kg\n" + "".join(f"U{n},live,100\n" for n in range(100))


def mixed(places=SCATTERED, sample=SAMPLE, **answers):
    """Nine hectares by area, and nine by census."""
    pages = example("vm0047-census").project.data.pages
    parcels = [(0, 0, 10, 10, {"start": "2015", "way": "area"}), (10, 0, 30, 10, {"start": "2015", "way": "Census"})]
    scheme = Scheme().cohort(area_ha=None).cohort("c", 2015, None, approach="census")
    scheme.period(2019, a=(20, scheme.opened()), c=(sample, {"own_sample": "All of them."} | answers))
    changes = {
        "land:parcels": {"given_by": "map", "file": "land.json"},
        "cohorts:dates_from": "attribute",
        "cohorts:date_attribute": "start",
        "cohorts:approach_attribute": "way",
        "growth:curves": [*scheme.pages["growth"]["curves"], *pages["growth"]["curves"]],
        "applicability": pages["applicability"] | scheme.pages["applicability"],
        "additionality": pages["additionality"] | {"other_revenue": True},
        "census.c": {"file": "units.csv", "marking": "gps", "accuracy_m": 5},
    }
    return scheme.change(changes, {"land.json": land(*parcels), "units.csv": listed(places)})


def test_both_approaches_add_up_in_one_project():
    scheme = mixed()
    expected = areas_of(scheme)[0] * 20 * 0.8 * PER_TC_HA + 100 * 0.1 * 0.47 * PER_TC_HA
    assert (scheme.result(2019).totals["net"].value, scheme.said(2019)) == (pytest.approx(expected), "")


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ([(10.3, 5)], "within 10 m of land that is quantified by area: U100"),
        ([(40, 5)], "outside the cohort's land: U100"),
        ([(20.6, 0.5)], "closer than the GPS's 5 m: U0, U100"),
        ([(12 + x / 5, 2 + y / 5) for x in range(9) for y in range(9)], "81 in the fullest round hectare"),
        (
            [(11 + x / 3.4, 0.2 + y / 3.1) for x in range(30) for y in range(30)],
            "There are 55.5 planting units on a hectare",
        ),
    ],
)
def test_units_stand_where_they_may(more, words):
    assert words in mixed([*SCATTERED, *more]).said()


def test_a_unit_ten_metres_from_the_area_is_allowed():
    assert mixed([*SCATTERED, (10.34, 5)]).said() == ""


def test_no_more_units_are_counted_than_are_listed():
    assert "200 planting units are quantified, but 100 are listed" in mixed().change({"census.c:units": 200}).said(2019)


def test_a_unit_that_is_not_live_holds_nothing_whatever_its_row_says():
    sample = SAMPLE.replace("U0,live", "U0,dead").replace("U1,live,100", "U1,not found,")
    tally = mixed(sample=sample).result(2019).outcome.totals.cohorts["c"].tally
    assert (tally.mortality.value, tally.carbon.value) == pytest.approx((0.02, 98 * 0.1 * 0.47 * 1.25))
    for row, words in (("U1,live,", "needs a total"), ("U1,sick,5", "statuses mean: sick"), ("U2,live,5", "U2")):
        with pytest.raises(InputError, match=words):
            mixed(sample=SAMPLE.replace("U1,live,100", row)).result(2019)


def test_a_drawn_sample_has_to_be_reported_whole():
    scheme = mixed(sample_size=10)
    drawn = [each["unit"] for each in rows_of(exported(scheme.project, "period.p2019.c", "units-to-visit.csv"))]
    assert [int(each[1:]) // 10 for each in drawn] == list(range(10))

    def failures(units):
        return scheme.change(
            {}, {"c2019-12-31.csv": as_csv([("unit", "biomass_kg"), *((each, 50) for each in units)])}
        ).said(2019)

    assert failures(drawn) == ""
    assert f"drawn, but are not in c2019-12-31: {drawn[0]}" in failures(drawn[1:])
    assert "not in the census: X1" in failures([*drawn, "X1"])


def test_a_census_can_be_measured_by_diameter_and_a_fire_takes_its_share():
    trees = "unit,status,dbh_cm,area_m2\nU00001,live,10,5\nU00002,live,10,5\nU00003,dead,,5\nU00004,missing,,5\n"
    fire = rows("day units ch4 n2o", ("2024-01-01", 1, 6.8, 0.2))
    changes = {
        "equations": {"method": "equation", "equation": "10 * D"},
        "period.first.all:burned": True,
        "period.first.all:burns": fire,
    }
    result = quantify(example_with("vm0047-census", changes, {"census-sample.csv": trees}), "first")
    (cohort,) = result.outcome.totals.cohorts.values()
    assert cohort.change.value == pytest.approx(12_000 * 0.5 * 0.1 * 1.24 * 0.47 * CO2)
    assert cohort.burning.value == pytest.approx(12_000 / 4 * 0.05 * (28 * 6.8 + 265 * 0.2) / 1000)


@pytest.mark.parametrize(
    "changes",
    [{"applicability:land_use": "other"}, {"applicability:woody_cover_pct": 10}, {"additionality:adoption_pct": 15}],
)
def test_a_census_is_ineligible(changes):
    assert quantify(example_with("vm0047-census", changes)).is_ineligible


def test_units_that_are_not_planted_yet_fail():
    scheme = mixed().change({}, {"units.csv": listed(SCATTERED).replace(",2015,", ",2030,", 1)})
    assert "planted after the period's end: U0" in scheme.said(2019)


@pytest.mark.parametrize(("units", "verdict"), [(29, "failed"), (30, "warning")])
def test_a_sample_of_ones_own_is_doubted(units, verdict):
    sample = "".join(SAMPLE.splitlines(True)[: units + 1])
    assert f"The sample of {units} units was not drawn by Standbook" in mixed(sample=sample).said(2019, verdict)


def test_a_unit_that_comes_back_to_life_is_named_with_its_tonnes():
    scheme = mixed(sample=SAMPLE.replace("U7,live,100", "U7,dead,"))
    scheme.period(2024, a=30, c=(SAMPLE.replace(",100", ",1000"), {"own_sample": "All of them."}))
    # A tonne of dry biomass × 0.47 × 1.25 × 44/12.
    assert re.search(r"dead or missing before: U7\..*About 2 t CO₂e", scheme.said(2024, "warning"))


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [("remarks", "", "felled by the farmer"), ("found", "yes", "no"), ("units", "lb", "lb")],
)
def test_a_column_that_contradicts_a_live_unit_is_asked_about(heading, usual, odd):
    def sample(status):
        lines = (f"U{n},{status},100,{odd}\n" if n == 7 else f"U{n},live,100,{usual}\n" for n in range(100))
        return f"unit,status,biomass_kg,{heading}\n" + "".join(lines)

    with pytest.raises(InputError, match=f"column {heading}"):
        mixed(sample=sample("live")).result(2019)
    if usual != odd:
        assert mixed(sample=sample("dead")).said(2019) == ""
