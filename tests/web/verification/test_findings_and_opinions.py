import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from standbook.web.projects.services import runs
from standbook.web.registry.models import Case
from standbook.web.verification.services import findings, misstatements, opinions, submitting
from tests.builders import pdf_text
from tests.web.sharing import built_once
from tests.web.world import client_of, content_of, post, read


@pytest.fixture
def review(world):
    return built_once(lambda: world.under_review(world.plantation(10, 20), "2007"))


def raised(world, review, kind, title="Title", pin="step:project"):
    return findings.raise_finding(world.verifier, review, kind=kind, pin=pin, title=title, text="Words")


def propose(world, review, kind="positive"):
    return post(world.verifier, review, "propose-opinion", kind=kind, work="Work", statement="Statement")


def test_a_finding_is_pinned_to_a_step_field_number_plot_or_file(world, review):
    report = runs.report_of(review.latest.run)
    pins = {
        "step:land": "Land",
        "field:reversibility:buffer_pct": "Buffer",
        f"number:report:{report.graph.number(report.contents.totals['net'])}:0": "11,000",
        "plot:inventory.i2007:P2": "plot p2",
        "file:2007.csv": "File 2007.csv",
    }
    for pin, words in pins.items():
        finding = raised(world, review, "CL", pin=pin).finding
        assert words in finding.place
        assert client_of(world.developer).get(review.latest.get_absolute_url() + finding.address).status_code == 200
    for pin in ("step:none", "field:land:none", "number:report:99999:0", "plot:inventory.i2007:p9", "file:x", "x"):
        assert post(world.verifier, review, "raise-finding", kind="CL", pin=pin, title="T", text="T").status_code == 400


def test_a_thread_keeps_text_as_text_and_its_attachment_as_a_download(world, review):
    at, markup = raised(world, review, "CAR", "<i>Title</i>").get_absolute_url(), "<script>alert(1)</script>"
    attached = SimpleUploadedFile("proof.html", markup.encode())
    client_of(world.developer).post(f"{at}answer/", {"text": markup, "attachment": attached})
    page, found = client_of(world.verifier).get(at).text, read(world.verifier, at)
    assert markup not in page
    assert "&lt;i&gt;Title" in page
    assert (found["state"], [each["act"] for each in found["thread"]]) == ("answered", ["Raised", "Answered"])
    file = client_of(world.verifier).get(f"{at}files/{found['thread'][1]['file_sha256']}/")
    assert (content_of(file), file["Content-Disposition"]) == (markup.encode(), 'attachment; filename="proof.html"')


@pytest.mark.parametrize("kind", ["CAR", "CL"])
def test_an_unclosed_request_allows_only_an_adverse_opinion(kind, world, review):
    finding = raised(world, review, kind)
    findings.answer(world.developer, finding, text="Done")
    for favourable in ("positive", "qualified"):
        assert f"not closed: {kind} 1" in propose(world, review, favourable).json()["detail"]
    assert propose(world, review, "adverse").status_code == 200
    opinions.sign(world.reviewer, review, reviewed=True)
    assert not Case.objects.exists()


def test_a_request_is_not_shed_by_withdrawing_and_submitting_again(world, review):
    raised(world, review, "CAR")
    submitting.withdraw(world.developer, review, reason="Another try")
    assert "CAR 1" in propose(world, world.under_review(review.project, "2007")).json()["detail"]


def test_a_forward_action_blocks_nothing_and_reappears_until_it_is_closed(world, review):
    raised(world, review, "FAR", "Mark the plots")
    world.concluded(review)
    second = world.under_review(review.project, "2008")
    (carried,) = read(world.verifier, f"{second.get_absolute_url()}findings/")["results"]
    assert (carried["title"], carried["is_carried"]) == ("Mark the plots", True)
    findings.close(world.verifier, findings.findings_of(second)[0], text="They are marked")
    submitting.withdraw(world.developer, second, reason="Another try")
    assert findings.findings_of(world.under_review(review.project, "2008")) == []


def test_misstatements_are_summed_without_their_signs_against_materiality(world, review):
    for tonnes in (300, -250, 0.01):
        misstatements.log_misstatement(world.verifier, review, description="Wrong", tonnes=tonnes)
    assert "550.01 t CO₂e, above the materiality of 550.00" in propose(world, review).json()["detail"]
    misstatements.clear(world.verifier, review.misstatements.last(), reason="Corrected")
    assert propose(world, review).status_code == 200


def test_the_signed_report_has_the_tonnes_and_the_log_and_does_not_change(world, review, work):
    findings.close(world.verifier, raised(world, review, "CAR", "Wrong area"), text="Surveyed again")
    forward, at = raised(world, review, "FAR"), review.get_absolute_url()
    propose(world, review, "qualified")
    assert read(world.developer, at)["opinion"] is None
    opinions.sign(world.reviewer, review, reviewed=True)
    (vintage,) = read(world.developer, at)["opinion"]["vintages"]
    assert vintage == pytest.approx({"vintage": 2007, "net_tco2e": 11e3, "buffer_tco2e": 1100, "issuable_tco2e": 9900})

    world.edit(review.project, {"project:name": "Renamed afterwards"})
    later = findings.Raised(world.under_review(review.project, "2008"), forward.finding)
    findings.close(world.verifier, later, text="Said afterwards")
    work("opinion")
    text = pdf_text(content_of(client_of(world.registry).get(f"{at}opinion/pdf/")))
    for words in ("is qualified", "9,900.00", "Wrong area", "Surveyed again", "Test reviewer", review.latest.sha256):
        assert words in text
    assert "afterwards" not in text


@pytest.mark.parametrize("name", ["ifm-optimised", "am0010-worked", "alberta-worked", "nipawin-monitored"])
def test_every_page_of_a_review_opens_for_each_methodology(name, world):
    review, client = world.under_review(world.example(name), "first"), client_of(world.verifier)
    base = review.latest.get_absolute_url()
    pages = [f"{base}steps/{each['key']}/" for each in read(world.verifier, f"{base}steps/")["results"]]
    pages += [f"{base}documents/{each}/" for each in runs.documents_of(review.latest.run)]
    pages += [review.get_absolute_url() + each for each in ("", "tools/", "cruise/", "what-if/", "opinion/")]
    assert {url: status for url in pages if (status := client.get(url).status_code) != 200} == {}
    case = world.concluded(review)
    assert case.recomputation["difference"] == ""
    stated = sum(each["net_tco2e"] for each in review.opinion.vintages)
    assert stated == pytest.approx(review.latest.net_tco2e)
