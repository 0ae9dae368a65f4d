import json
import re

import pytest

from standbook.web.registry.services import documents, holding
from tests.builders import example, pdf_text
from tests.field import rows_of
from tests.web.sharing import built_once
from tests.web.world import client_of, content_of, read


@pytest.fixture
def held(world):
    held = built_once(lambda: world.credits(10, name="=Birch wood"))
    bought = world.sell(held, 300)
    holding.retire(world.holder, bought, quantity=100, beneficiary="=cmd|' /C calc'!A0", reason="Flights, 2026")
    holding.cancel(world.developer, held, quantity=50, reason="Private reason")
    holding.transfer(world.developer, held, quantity=25, receiver=world.buyer.name)
    return held


def test_blocks_are_paged_and_cover_every_serial_once(held):
    found, address = [], "/public/blocks/?page_size=2"
    while address:
        page = read(None, address)
        found, address = found + page["results"], (page["next"] or "").partition("/api/v1")[2]
    assert [(each["first_serial"], each["last_serial"], each["quantity"], each["status"]) for each in found] == [
        (1, 100, 100, "retired"),
        (101, 300, 200, "held"),
        (301, 350, 50, "cancelled"),
        (351, 375, 25, "held"),
        (376, 9900, 9525, "held"),
        (9901, 11000, 1100, "buffer"),
    ]
    assert {(each["project"], each["vintage"]) for each in found} == {(held.batch.listing.code, 2007)}


def test_the_downloads_have_offsetsdbs_columns_and_no_formula(held):
    (project,), listed = (
        rows_of(content_of(client_of(None).get(f"/registry/{n}.csv"))) for n in ("projects", "credits")
    )
    assert (
        " ".join(project)
        == "project_id name registry proponent protocol category status country listed_at issued retired"
    )
    assert " ".join(listed[0]) == (
        "project_id quantity vintage transaction_date transaction_type retirement_beneficiary retirement_reason"
    )
    assert (project["name"], project["issued"], project["retired"]) == ("'=Birch wood", "11000", "100")
    assert [(each["transaction_type"], each["quantity"], each["retirement_beneficiary"][:2]) for each in listed] == [
        ("issuance", "9900", ""),
        ("issuance", "1100", ""),
        ("retirement", "100", "'="),
        ("cancellation", "50", ""),
    ]


def test_a_serial_has_its_whole_history_and_leads_to_the_calculation(held, work, monkeypatch):
    monkeypatch.setattr(documents.printing, "render", lambda contents, progress: b"%PDF")
    work("publish")
    code = held.batch.listing.code
    found = read(None, f"/public/serials/{code}-2007-42/")
    assert [each["action"] for each in found["history"]] == ["issuance", "offer", "transfer", "retirement"]
    report = read(None, found["verification"]["documents"][0]["url"].removeprefix("/api/v1"))
    trace = read(None, re.search(r'"/api/v1(/public/[^"]*/figures/[^"]*)"', json.dumps(report))[1])
    assert "11000" in json.dumps(trace)
    for unknown in ("11001", "0", f"{code}-2008-42", "9" * 30, "x"):
        assert client_of(None).get("/registry/serials/", {"serial": unknown}).status_code == 404


def test_search_finds_only_what_is_registered(world, held):
    world.under_review(world.plantation(10, name="Birch draft", west=1))
    code = held.batch.listing.code
    asked = {"q=birch": 1, f"q={code}": 1, "q=made-up+test": 1, "q=draft": 0, "q=%25": 0, "status=closed": 0}
    assert {query: read(None, f"/public/projects/?{query}")["count"] for query in asked} == asked


def all_that_is_public(listing):
    """Every page that can be reached from the registry without signing in, and a PDF's text."""
    client, waiting, seen = client_of(None), ["/registry/", f"/api/v1/public/projects/{listing.code}/"], {}
    while waiting:
        if (url := waiting.pop()) not in seen:
            content = content_of(reply := client.get(url))
            assert reply.status_code == 200, url
            seen[url] = pdf_text(content) if content.startswith(b"%PDF") else content.decode()
            links = re.findall(r'"((?:/registry|/api/v1/public)/[^"?#]*)', seen[url])
            waiting += [each for each in links if "/figures/" not in each or each.startswith("/api")]
    return seen


def test_nothing_confidential_or_personal_is_public(world, work, monkeypatch):
    monkeypatch.setattr(documents.printing, "render", lambda contents, progress: repr(contents).encode())
    secrets = {"owners:owners.0.name": "Clandestine Trust", "project:developer": "A clandestine person, 555 0100"}
    project = world.example("ifm-optimised", secrets | {"barrier:confidential": True, "barrier:hurdle_pct": 7.8125953})
    listing = world.registered(project)
    world.issued(project, "first")
    world.edit(project, {"project:name": "Clandestine draft"})
    work("publish")
    seen = all_that_is_public(listing)
    assert len(seen) > 50
    for secret in ("landestine", "7.8125953", "@example.com", "Test reviewer", "Test approver", str(project.pk)):
        assert [url for url, text in seen.items() if secret in text] == []
    assert (
        "7.8125953"
        in client_of(world.verifier).get(f"{project.reviews.last().latest.get_absolute_url()}steps/barrier/").text
    )


def test_no_plots_position_is_public(world, work, monkeypatch):
    monkeypatch.setattr(documents.printing, "render", lambda contents, progress: repr(contents).encode())
    listing = world.registered(world.example("nipawin-monitored"))
    review = world.issued(listing.project, "first").review
    work("publish")
    latitudes = [row["latitude"] for row in rows_of(example("nipawin-monitored").contents["made-up-plots-2011.csv"])]
    private = json.dumps(read(world.verifier, f"{review.latest.get_absolute_url()}documents/report/"))
    public = " ".join(all_that_is_public(listing).values())
    assert [any(each in text for each in latitudes) for text in (private, public)] == [True, False]
