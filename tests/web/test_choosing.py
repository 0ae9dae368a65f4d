import pytest

SITUATIONS = [
    ({"country": "usa", "land": "forest", "activity": "managing", "ownership": "large_private"}, {"acr-ifm"}),
    ({"country": "usa", "land": "forest", "activity": "managing", "ownership": "public"}, set()),
    ({"country": "developing", "land": "protected_grassland", "activity": "planting"}, {"ar-am0010", "vm0047"}),
    ({"country": "developing", "land": "protected_grassland", "activity": "plantation"}, {"vm0047"}),
    ({"country": "canada", "land": "open", "activity": "plantation"}, {"alberta", "vm0047"}),
    ({}, {"acr-ifm", "ar-am0010", "alberta", "vm0047"}),
]


@pytest.mark.parametrize(("answers", "fitting"), SITUATIONS)
def test_the_page_and_the_api_show_what_fits_and_why_the_rest_do_not(team, api_of, browser_of, answers, fitting):
    listed = api_of(team.editor).get("/api/v1/methodologies/", answers).json()["results"]
    assert {each["key"] for each in listed if not each["why_unfit"]} == fitting | {"ghg-protocol"}
    page = browser_of(team.editor).get("/projects/new/", answers).text
    assert page.count("Does not fit") == 4 - len(fitting)


def test_an_unknown_answer_is_refused(team, api_of):
    reply = api_of(team.editor).get("/api/v1/methodologies/", {"country": "mars"})
    assert (reply.status_code, reply.json()["detail"]) == (400, "These are not among the answers: country.")
