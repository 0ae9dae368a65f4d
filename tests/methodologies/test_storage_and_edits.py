import pytest

from standbook.questions.edits import Difference, differences, merge
from standbook.questions.problems import FormatError
from standbook.questions.storage import normalise
from tests.builders import GHG, errors_in, pages, project_of, tabled

PROJECT, ACTIVITIES, STOCKS = (GHG.step(key).fields for key in ("project", "activities", "project_stocks"))


def test_one_answer_has_one_stored_form():
    typed = {
        "name": " A\x00 ",
        "duration_years": "21.0",
        "start_date": "1 May 2007",
        "in_other_programmes": "No",
        "site": "",
    }
    assert normalise(PROJECT, typed) == {
        "name": "A",
        "duration_years": 21,
        "start_date": "2007-05-01",
        "in_other_programmes": False,
    }


def test_what_cannot_be_read_is_kept_as_typed():
    typed = {"duration_years": "twenty", "start_date": "01/02/2007"}
    assert normalise(PROJECT, typed) == typed
    assert len(errors_in(pages() | {"project": typed})) == 2


@pytest.mark.parametrize(
    ("area", "cause"),
    [
        (-5, "Must be more than 0, not −5"),
        ("big", "“big” is not a number"),
        (float("nan"), "not a number"),
        (1e300, "too large"),
        (True, "not a number"),
        ("5 acres", "not a number"),
    ],
)
def test_a_bad_area_names_its_field(area, cause):
    (error,) = errors_in(pages(area_ha=area))
    assert error.startswith("Activities › Project activities › Planting › Area: ")
    assert cause in error


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"activity": []}, "activity is not a known field"),
        ({"activities": {}}, "must be a list"),
        ({"activities": [{"name": ["x"]}]}, "activities.0.name must be a single value"),
        ({"activities": [{"id": "a.b"}]}, "lower-case letters"),
        ({"activities": [{"id": "a"}, {"id": "a"}]}, "used twice"),
        ({"activities": [{"area_ha": {"acres": 5}}]}, "area_ha.acres is not a known field"),
    ],
)
def test_what_has_no_place_is_refused(given, cause):
    with pytest.raises(FormatError, match=cause):
        normalise(ACTIVITIES, given)


def test_missing_ids_are_made_from_names():
    stored = normalise(ACTIVITIES, {"activities": [{"name": "Oak wood"}, {"name": "Oak wood"}, {"id": "oak-wood"}]})
    assert [each["id"] for each in stored["activities"]] == ["oak-wood-2", "oak-wood-3", "oak-wood"]


def test_pages_of_a_removed_activity_leave_the_hash():
    assert project_of(pages() | {"trend.gone": {"applied": False}}).data.sha256 == project_of(pages()).data.sha256
    assert project_of(pages(area_ha=101)).data.sha256 != project_of(pages()).data.sha256


def test_an_inserted_row_is_one_difference():
    after = normalise(STOCKS, tabled(0, 1, 2, 3))
    before = after | {"table": {"rows": [row for row in after["table"]["rows"] if row["year"] != 1]}}
    assert list(differences(STOCKS, before, after)) == [
        Difference("Stock table › row 2", "", "Year: 1; Trees above ground: 1")
    ]


def test_a_merge_keeps_both_sets_of_changes():
    base = {"activities": [{"id": "a", "name": "A", "area_ha": 1}, {"id": "b", "name": "B"}]}
    mine = {"activities": [{"id": "a", "name": "Mine", "area_ha": 2}, {"id": "b", "name": "B"}, {"id": "c"}]}
    theirs = {"activities": [{"id": "a", "name": "Theirs", "area_ha": {"value": 1, "source": "Survey"}}]}
    assert merge(ACTIVITIES, base, mine, theirs) == {
        "activities": [{"id": "a", "name": "Mine", "area_ha": {"value": 2, "source": "Survey"}}, {"id": "c"}]
    }
