"""The risk questionnaire against separate arithmetic from the tool's text, and as a hopeful user would fill it in."""

import random
import re
from copy import deepcopy

import pytest

from standbook.chapters.binding import build_report
from standbook.documents.blocks import DataTable, Facts, Heading, Notice, Paragraph
from standbook.files.archive import pack
from standbook.files.folder.public import public_folder_files
from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Archive
from standbook.files.folder.writing import folder_files
from standbook.monitoring import risk_blocks, risk_checks, risk_rating
from standbook.monitoring.risk.scores import climate, external, internal, natural
from standbook.quantifying import Verdict
from standbook.quantifying.calculating import inputs_of, quantify
from standbook.quantifying.preview import attempted, preview
from standbook.quantifying.progress import outstanding
from standbook.quantifying.project import Status
from standbook.questions import InputError, entries_in
from standbook.questions.edits import put
from standbook.reports.workbook.writing import build_workbook
from tests.builders import CO2, example, pages, project_of
from tests.field import example_with
from tests.monitoring.risk_answers import COAST, CRITERIA, DRIVERS, SHOWN, WORKED, drawn, rated
from tests.moved_inputs import moved_at_random, recomputed_like

TYPED = {"source": "verra", "rating_pct": 17}
NO = {"met": False}


def worked_out(score, changes=None, risk=WORKED):
    project = rated(risk, changes)
    found = score(project.scope, inputs_of(project))
    return getattr(found, "total", found).value


def with_verdict(verdict, changes=None, risk=WORKED):
    project = rated(risk, changes)
    return [each for each in risk_checks(project.scope, inputs_of(project)) if each.verdict is verdict]


def failures(changes=None, risk=WORKED):
    return [each.condition for each in with_verdict(Verdict.FAILED, changes, risk)]


def claimed(path):
    return {path: True, f"{path}_evidence": SHOWN}


def hazard(loss, frequency, **more):
    return {"loss": loss, "frequency": frequency, "defence": "none"} | more


def harmed_in(*shares, by):
    """Each region, by its share, is harmed by the drivers named and by no other."""
    effects = {each: "harmful" if each in by else "none" for each in DRIVERS} | {"harmless_evidence": SHOWN}
    return {"climate.regions": [{"region": key, "share_pct": share} | effects for key, share in shares]}


def on_a_coast(region, degrees, adaptation="none"):
    coast = dict(zip(COAST, degrees.split(), strict=True)) | {"adaptation": adaptation, "adaptation_evidence": SHOWN}
    return {"coastal": True, "coast": coast} | harmed_in((region, 100), by=())


def test_the_worked_answers_are_complete_and_give_the_buffer():
    internal_risk = 2 + (2 + 1) + (4 - 2) + (25 - 60 / 4)
    external_risk = (2 - 2) + 0 + 2
    natural_risk = (4 * 0.5 + 2 + 2) * 1.2
    assert internal_risk + external_risk + natural_risk == pytest.approx(26.2)
    result = quantify(project := rated())
    assert project.sheets["risk"].status is Status.DONE
    assert result.totals["buffer"].value == pytest.approx(0.27 * 30 * 3 * 100 * CO2)
    assert {each.verdict for each in result.outcome.checks if each.location.page == "risk"} == {Verdict.PASSED}


@pytest.mark.parametrize(
    ("score", "changes", "points"),
    [
        (internal.management, claimed("management.carbon_experience") | {"management.needs_guarding": False}, 0),
        *(
            (internal.finance, {"finance.payback_years": years}, points + 1)
            for years, points in {4: 0, 4.1: 1, 7: 1, 7.1: 2, 10: 2, 10.1: 3}.items()
        ),
        *(
            (internal.finance, {"finance.secured_pct": share}, 2 + points)
            for share, points in {14.9: 3, 15: 2, 39.9: 2, 40: 1, 79.9: 1, 80: 0}.items()
        ),
        # Funding on call takes nothing off the payback's two points.
        (internal.finance, {"finance.callable_pct": 30, "finance.callable_evidence": SHOWN}, 2),
        (internal.finance, {"finance.callable_pct": 29, "finance.callable_evidence": SHOWN}, 3),
        (internal.opportunity, {"longevity.bound_years": 29}, 4),
        (internal.opportunity, {"longevity.bound_years": 30}, 2),
        (internal.opportunity, {"longevity.bound_years": 100, "opportunity.alternative": "double"}, 8 - 4),
        (internal.opportunity, {"opportunity.subsistence": True, "opportunity.communities_gain": False}, 8 - 2),
        (internal.longevity, {"longevity.bound": False}, 25 - 60 / 5),
        (internal.longevity, {"longevity.bound_years": 59}, 25 - 60 / 5),
        (internal.longevity, {"longevity.bound_years": 100}, 0),
        (internal.longevity, {"longevity.bound_years": 100, "longevity.short_contracts": True}, 25 - 60 / 5),
        (internal.longevity, {"longevity.years": 150}, 0),
        (external.tenure, {"tenure.intervention": "changed", "tenure.wetland": "exposed"}, 2 + 5 + 5 - 2),
        (external.tenure, {"tenure.use_disputes": "over_5_pct"} | claimed("tenure.resolving"), 2 + 10 - 2 - 2),
        # There is no dispute to settle.
        (external.tenure, {"longevity.bound": False} | claimed("tenure.resolving"), 2),
        (external.stakeholders, {"stakeholders.inside": "fewer", "stakeholders.nearby": "fewer"}, 15),
        (external.stakeholders, {"stakeholders.inside": "fewer", "stakeholders.reliant": False}, 0),
        *(
            (external.politics, {"politics.governance": score}, points)
            for score, points in {-0.8: 6, -0.79: 4, -0.32: 2, 0.18: 2, 0.185: 2, 0.19: 1, 0.82: 0}.items()
        ),
        (natural.natural, {"geology": hazard("major", "25_to_50_years", climatic=False)}, 6 * 1.2 + 4),
        (natural.natural, {"geology": hazard("major", "25_to_50_years", climatic=True)}, (6 + 4) * 1.2),
        # South Asia's coasts are at level 5. Eight degrees are a major loss, and two are none.
        (natural.natural, on_a_coast("SAS", "high high low low", "barriers"), 6 + 20 * 0.6),
        (natural.natural, on_a_coast("SAS", "low low none none"), 6),
        # The monsoon region's drought is at level 5, its soil moisture at 3 × 0.75, and its heat at 2.
        (climate.climate_factor, harmed_in(("SAM", 100), by=["drought"]), 1.4),
        (climate.climate_factor, harmed_in(("SAM", 100), by=["drought", "soil_moisture"]), 1.3),
        (climate.climate_factor, harmed_in(("SAM", 100), by=["heat", "rain"]), 1.2),
        (climate.climate_factor, harmed_in(("SAM", 60), ("SAS", 40), by=["heat"]), 1.1),
        (climate.climate_factor, harmed_in(("SAM", 100), by=[]), 1),
    ],
)
def test_a_score_is_the_tables(score, changes, points):
    assert worked_out(score, changes) == pytest.approx(points)


@pytest.mark.parametrize(("met", "factor"), [(4, 1.2), (5, 1 + 0.2 * 0.6)])
def test_five_criteria_of_adaptive_capacity_lower_the_climate_factor(met, factor):
    capacity = {name: place < met for place, name in enumerate(CRITERIA)} | {
        f"{each}_evidence": SHOWN for each in CRITERIA
    }
    found = worked_out(climate.climate_factor, {"climate.adaptive": True, "climate.capacity": capacity})
    assert found == pytest.approx(factor)


def test_a_rating_is_never_under_12_and_a_whole_sum_is_not_rounded_up():
    assert worked_out(risk_rating, {"longevity.bound_years": 100, "finance.payback_years": 1}) == 13
    assert (
        worked_out(risk_rating, {"longevity.bound_years": 100, "finance.payback_years": 1, "fire.loss": "none"}) == 12
    )
    # 7 + (25 − years / 5) + 2 + 7.2 is whole for each of these.
    lengths = range(61, 122, 5)
    found = [worked_out(risk_rating, {"longevity.years": each}) for each in lengths]
    assert found == [(206 - each) // 5 for each in lengths]


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({"management.adaptive_plan": NO}, ["Adaptive management plan"]),
        ({"finance.payback_years": 20}, []),
        ({"finance.payback_years": 20.5}, ["Payback"]),
        ({"longevity.years": 40}, []),
        ({"longevity.years": 39}, ["Least longevity"]),
        ({"longevity.years": 30} | claimed("longevity.before_2024"), []),
        (
            {"longevity.years": 29, "longevity.before_2024": None},
            ["Least longevity", "Longevity covers the crediting"],
        ),
        ({"longevity.plans": NO}, ["Plans for the whole longevity"]),
        ({"longevity.regrowth": NO}, []),
        ({"longevity.regrowth": NO, "longevity.harvests": True}, ["Trees after the last harvest"]),
        ({"longevity.group_plan": NO, "longevity.short_contracts": True}, ["Plan for members who leave"]),
        ({"tenure.searched": NO, "tenure.agreed": NO}, ["Search for disputes", "Agreement of all who hold rights"]),
        (
            {"fire": hazard("catastrophic", "under_10_years", defence="both", defence_evidence=SHOWN)},
            ["No frequent catastrophe"],
        ),
        (on_a_coast("SAS", "high high high medium", "several"), ["Sea level rise"]),
        (on_a_coast("SAS", "high high medium medium", "several"), []),
    ],
)
def test_what_fails_a_project(changes, failed):
    assert failures(changes) == failed
    assert quantify(rated(changes=changes)).is_ineligible == bool(failed)


def test_each_limit_may_be_reached_but_not_passed():
    team = {f"management.{each}": True for each in ("unproven_species", "lacks_skills", "far_away", "late_loss_report")}
    # 10 + 3 + 8 + (25 − 55 / 5)
    inside = team | {"opportunity.alternative": "double", "longevity.bound": False, "longevity.years": 55}
    assert (failures(inside), failures(inside | {"longevity.years": 54})) == ([], ["Internal risk"])
    # 5 + 15 + 0
    outside = {"tenure.intervention": "changed", "stakeholders.inside": "fewer", "stakeholders.nearby": "fewer"}
    assert failures(outside | {"politics.governance": 1}) == []
    assert failures(outside | {"politics.governance": 0.5}) == ["External risk"]
    # 30 + 3 + 2, with a climate factor of 1
    wild = harmed_in(("SAM", 100), by=[]) | {"fire": hazard("devastating", "under_10_years")}
    assert failures(wild | {"pests.frequency": "10_to_25_years"}) == []
    assert failures(wild | {"pests.frequency": "under_10_years"}) == ["Natural risk"]
    # 35 + (2 + 2) + (20 + 1)
    both = inside | wild | {"fire.frequency": "10_to_25_years", "pests.loss": "none"}
    assert failures(both | {"weather.frequency": "100_years_or_more"}) == []
    assert failures(both) == ["Overall risk"]


def test_the_buffer_never_takes_more_than_everything():
    dire = {each: hazard("catastrophic", "under_10_years") for each in ("fire", "pests", "weather")}
    assert worked_out(risk_rating, dire) == 100


@pytest.mark.parametrize("seed", [None, 3])
def test_no_blank_becomes_a_score_and_progress_knows_what_a_number_needs(seed):
    project = rated(WORKED if seed is None else drawn(seed))
    sheet, wrong, needed = project.sheets["risk"], [], 0
    for entry in entries_in(sheet.page):
        if entry.hidden or entry.raw is None or not entry.field.ask.required:
            continue
        put(raw := deepcopy(sheet.raw), entry.location.path, None)
        without = rated(raw)
        is_said = any(each.location.page == "risk" for each in outstanding(without, None).for_a_number)
        is_needed = attempted(without, "")[0] is None
        needed += is_needed
        if is_said != is_needed or without.sheets["risk"].status is Status.DONE:
            wrong.append(entry.location.path)
    assert (wrong, needed > 40) == ([], True)


@pytest.mark.parametrize(
    ("changes", "asked_for"),
    [
        ({"management.carbon_experience": True}, "management.carbon_experience_evidence"),
        ({"finance.callable_pct": 30}, "finance.callable_evidence"),
        ({"opportunity.supported": True}, "opportunity.supported_evidence"),
        ({"politics.committed": True}, "politics.committed_evidence"),
        ({"pests.defence": "both"}, "pests.defence_evidence"),
        ({"tenure.wetland": "safe"}, "tenure.wetland_evidence"),
        ({"tenure.wetland": "exposed"}, "water_table.loss"),
        ({"climate.adaptive": True, "climate.capacity.policy": True}, "climate.capacity.policy_evidence"),
        (harmed_in(("SAM", 89), by=[]), "climate.regions"),
        (harmed_in(("SAM", 60), ("SAS", 41), by=[]), "climate.regions"),
        (harmed_in(("SAM", 50), ("SAM", 50), by=[]), "climate.regions.1.region"),
        ({"climate.regions.0.region": "Atlantis"}, "climate.regions.0.region"),
        ({"politics.governance": 45}, "politics.governance"),
    ],
)
def test_there_is_no_result_without_evidence_or_with_regions_that_do_not_add_up(changes, asked_for):
    with pytest.raises(InputError) as stopped:
        quantify(rated(changes=changes))
    assert stopped.value.problems[0].location.path == asked_for


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fire.loss": "none"}, "Fire is said not to exist"),
        (on_a_coast("SAM", "low low low low"), "projects nothing for coasts"),
        ({"longevity.years": 35, "longevity.before_2024": True}, "waits for an answer"),
    ],
)
def test_a_doubtful_answer_is_pointed_out(changes, words):
    assert [words in each.message for each in with_verdict(Verdict.WARNING, changes)] == [True]


@pytest.mark.parametrize(
    ("typed", "rating", "fails"),
    [(0, 0, True), (11.5, 12, True), (12, 12, False), (17.2, 18, False), (60, 60, False), (61, 61, True)],
)
def test_a_typed_rating_is_rounded_up_and_has_to_be_in_range(typed, rating, fails):
    assert worked_out(risk_rating, {"rating_pct": typed}, TYPED) == rating
    assert bool(failures({"rating_pct": typed}, TYPED)) == fails


def test_a_typed_rating_needs_its_report_to_submit_but_not_for_a_number():
    project = rated(TYPED)
    waiting = outstanding(project, None)
    assert [each.location.path for each in waiting.to_submit if each.location.page == "risk"] == ["report"]
    assert quantify(project).totals["buffer"].value == pytest.approx(0.17 * 30 * 3 * 100 * CO2)


def test_a_page_that_is_not_needed_changes_nothing_however_wrong_it_is():
    project = project_of(pages() | {"risk": {"source": "verra", "rating_pct": 500}})
    result = quantify(project)
    assert project.sheets["risk"].status is Status.NOT_NEEDED
    assert (result.summary()["missing"], result.outcome.checks) == (
        quantify(project_of(pages())).summary()["missing"],
        quantify(project_of(pages())).outcome.checks,
    )
    assert risk_blocks(project.scope, result.inputs) == []


@pytest.mark.parametrize("seed", range(4))
def test_the_ratings_graph_follows_any_change(seed):
    result = quantify(rated(drawn(seed)))
    other, _ = moved_at_random(result, random.Random(seed), 4)
    for one, another in ((result, other), (other, result)):
        assert recomputed_like(one, another)["buffer"] == pytest.approx(another.totals["buffer"].value)


def test_the_step_shows_each_score_as_soon_as_its_own_answers_are_there():
    project = rated({"source": "questionnaire", "finance": WORKED["finance"] | {"payback_years": 25}})
    notice, table = preview(project, project.sheets["risk"]).insight
    assert isinstance(notice, Notice)
    assert notice.text.startswith("The project fails the risk assessment. Payback.")
    assert (table.footer[0], table.footer[1].number) == ("Financial viability", 3 + 1)


USING_THE_TOOL = [
    ("ifm-optimised", "first", {"permanence:tool": "verra"}),
    ("nipawin-monitored", "second", {"reversibility:rated": True}),
]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "period", "choice"), USING_THE_TOOL)
def test_a_methodology_takes_its_buffer_and_its_failure_from_the_tool(name, period, choice):
    project = example_with(name, choice | {"risk": WORKED})
    assert project.problems() == []
    for each in ("", period):
        result = quantify(project, each)
        gains = sum(max(tonnes, 0) for tonnes in result.outcome.net.values)
        assert (result.totals["buffer"].value, result.is_ineligible) == (pytest.approx(0.27 * gains), False)
    failing = example_with(name, choice | {"risk": deepcopy(WORKED), "risk:tenure.agreed": NO})
    assert quantify(failing, period).is_ineligible


@pytest.mark.slow
@pytest.mark.parametrize(("name", "period", "choice"), USING_THE_TOOL)
def test_the_report_the_workbook_and_both_folders_carry_the_rating(name, period, choice):
    project = example_with(name, choice | {"risk": WORKED})
    result = quantify(project)
    blocks = [block for chapter in build_report(result).contents.chapters for block in chapter.blocks]
    facts = [row for each in blocks if isinstance(each, Facts) for row in each.rows]
    assert [cell.number for label, cell in facts if label == "Risk rating"] == [27]
    assert build_workbook(result).content.startswith(b"PK")
    for write in (folder_files, public_folder_files):
        again = read_folder(Archive(pack(write(project, example(name).contents.__getitem__)), "again.zip")).project
        assert risk_rating(again.scope, inputs_of(again)).value == 27


def test_a_report_has_sentences_and_never_a_question_a_yes_or_a_word_to_the_user():
    words = []
    for risk in (WORKED, TYPED, *map(drawn, range(12))):
        project = rated(risk)
        for block in risk_blocks(project.scope, inputs_of(project)):
            if isinstance(block, Facts | DataTable):
                words += [cell for row in block.rows for cell in row if isinstance(cell, str)]
            elif isinstance(block, Paragraph | Heading | Notice):
                words.append(block.text)
    assert "Over half of the credited carbon must be guarded against outsiders." in " ".join(words)
    assert [each for each in words if re.search(r"›|\?|\b[Yy]our?\b|^(Yes|No)$", each)] == []
