"""Marks every step that can be marked, plants telltale values in it, and looks for them in all that is public."""

import json
from dataclasses import replace

import pytest

from standbook.chapters.binding import build_documents
from standbook.documents.blocks import Chapter, Facts, Value
from standbook.files.archive import pack
from standbook.files.folder.public import public_folder_files
from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Archive
from standbook.methodologies.acr_ifm.calculation.barrier import baseline_cash
from standbook.quantifying.calculating import quantify
from standbook.reports.pdf import render_pdf
from tests.builders import changed, example, pdf_text
from tests.ifm import result, solved

EXAMPLE = example("ifm-optimised")
TELLTALE = {
    "owners:confidential": True,
    "owners:owners.0.name": "Clandestine Trust",
    "owners:owners.0.title.evidence": None,
    "owners:owners.1.holdings": 9876.25,
    "owners:owners.1.no_shifting_document": "clandestine-certificate.txt",
    "prices:products.rows.0.price": 412.6251953,
    "prices:roading": {"value": 47.3751953, "source": "Clandestine quote", "evidence": "clandestine-quote.txt"},
    "barrier:confidential": True,
    "barrier:hurdle_pct": 7.8125953,
    "barrier:explanation": "Clandestine reasons.",
}
SECRETS = ("landestine", "876.25", "412.6251953", "47.3751953", "7.8125953")


@pytest.fixture(scope="module")
def marked():
    given = changed(dict(EXAMPLE.project.data.pages), TELLTALE)
    extra = {f"clandestine-{each}.txt": b"Clandestine" for each in ("certificate", "quote", "unused")}
    files = solved(given, None, EXAMPLE.contents | extra)
    return result(given, None, files), files


def test_no_public_document_holds_a_confidential_answer_or_a_dollar(marked):
    found, _ = marked
    for period in ("", "first"):
        each = quantify(found.project, period)
        documents = build_documents(each)
        documents.pop("confidential")
        for text in (json.dumps(each.summary()), *(document.to_bytes().decode() for document in documents.values())):
            assert [secret for secret in (*SECRETS, '"$"', "harvest-schedule.json") if secret in text] == []


@pytest.mark.slow
def test_the_annex_holds_them_all_and_is_marked(marked):
    found, files = marked
    documents = build_documents(found)
    annex, summary = (
        pdf_text(render_pdf(documents[name].contents, files.__getitem__)) for name in ("confidential", "summary")
    )
    npv = f"{baseline_cash(found.project.scope, found.inputs).npv.value:,.0f}"
    assert [each for each in (*SECRETS, npv, "CONFIDENTIAL") if each not in annex] == []
    assert [each for each in (*SECRETS, npv) if each in summary] == []
    assert f"{found.totals['net'].value:,.0f}" in summary


def test_the_public_folder_has_no_secret_and_recomputes_to_the_same_tonnes(marked):
    found, files = marked
    public = public_folder_files(found.project, files.__getitem__)
    everything = " ".join([*public, *(each.decode(errors="ignore") for each in public.values())])
    assert [each for each in SECRETS if each in everything] == []
    assert {case["shadow_prices"] for case in json.loads(public["evidence/harvest-schedule.json"])["cases"]} == {None}
    again = quantify(read_folder(Archive(pack(public), "public.zip")).project)
    assert again.summary()["years"] == found.summary()["years"]
    assert [each.verdict for each in again.outcome.checks if "withheld" in each.message] == ["warning"]
    assert len(again.missing) == 3
    assert "report" in build_documents(again)


def test_with_nothing_marked_the_plan_has_the_prices():
    documents = build_documents(
        result(dict(EXAMPLE.project.data.pages), {"prices:confidential": False}, EXAMPLE.contents)
    )
    assert list(documents) == ["report", "summary"]
    assert b"Cash flow of the baseline" in documents["report"].to_bytes()


def test_a_report_that_would_disclose_a_price_is_not_made(marked, monkeypatch):
    found, _ = marked
    leak = Facts([("NPV", Value(baseline_cash(found.project.scope, found.inputs).npv))])
    careless = replace(found.project.methodology, public_summary=lambda result: [Chapter("Summary", [leak])])
    monkeypatch.setattr(found.project, "methodology", careless)
    with pytest.raises(AssertionError, match="is confidential"):
        build_documents(found)
