"""A VM0047 project of 144 ha, from rasters to credits."""

import json

import pytest

from standbook.files.archive import pack
from standbook.files.folder.writing import folder_files
from standbook.web.demo import story
from standbook.web.jobs import services as jobs
from standbook.web.projects.services import drafts, files, folders, tasks
from standbook.web.registry import balances
from standbook.web.verification.models import AnalysisResult
from standbook.web.verification.services import analyses
from tests.vm0047 import PER_TC_HA, Scheme, from_rasters
from tests.web.world import blocked, checks_on, client_of, post


def matched(world, project):
    for page in ("benchmark.a", "period.p2019.a"):
        tasks.start(world.developer, project, page)
        story.work_off("task")
    return project


@pytest.fixture
def project(world):
    scheme = Scheme().cohort()
    scheme = from_rasters(scheme.period(2019, a=(20, scheme.opened())))
    draft = scheme.project
    zipped = pack(folder_files(draft, lambda name: draft.field_data.content(name, "")))
    return folders.import_archive(world.developer, world.proponent, "project.zip", zipped)[0]


def test_the_matches_are_made_by_a_job_and_fixed_at_registration(world, project):
    page = client_of(world.developer).get(f"{project.get_absolute_url()}steps/benchmark.a/").text
    assert "The controls have not been matched" in page
    listing = world.registered(matched(world, project))
    world.edit(project, {"benchmark.a:seed": 2})
    review = world.under_review(matched(world, project))
    assert "fixed at registration" in client_of(world.verifier).get(review.get_absolute_url()).text
    assert "fixed at registration" in blocked(world, world.concluded(review))
    assert "fixed at registration" in blocked(world, world.case(project, "p2019"))
    world.edit(project, {"benchmark.a:seed": None})
    world.issued(matched(world, project), "p2019")
    assert balances.totals_of(listing).issued == pytest.approx(144 * 20 * 0.8 * PER_TC_HA, rel=2e-3)


def test_forged_values_are_caught_when_the_registry_recomputes(world, project):
    world.registered(matched(world, project))
    name, draft = "benchmark-a.p2019.json", drafts.load(project)
    stored = json.loads(draft.field_data.content(name, draft.data.files[name]))
    stored["values"]["2019"] = [[plot, 0.3, 0.3, 0.3] for plot, *_ in stored["values"]["2019"]]
    files.replace(world.developer, project, name, json.dumps(stored).encode())
    assert "ecomput" in blocked(world, world.case(project, "p2019"))


def test_a_verifier_draws_again_with_another_seed(world, project):
    review = world.under_review(matched(world, project))
    assert "the developer chose the seed" in client_of(world.verifier).get(review.get_absolute_url()).text
    assert "developer's own seed" in post(world.verifier, review, "redraw", answer="benchmark.a:seed", seed=1).text
    assert post(world.verifier, review, "redraw", answer="benchmark.a:seed", seed=7).status_code < 300
    story.work_off("analysis")
    found = review.analyses.get().result
    assert found.values["net_tco2e"] != found.values["submitted_tco2e"]
    assert found.values["net_tco2e"] == pytest.approx(found.values["submitted_tco2e"], rel=0.1)
    assert found.headline in checks_on(world, world.concluded(review), ("passed", "warning"))["Benchmark"]
    other = world.under_review(world.plantation(10))
    assert "drew no plots" in post(world.verifier, other, "redraw", answer="x", seed=7).text


def test_a_case_says_that_nobody_drew_again(world, project):
    case = world.case(matched(world, project))
    assert "nobody has drawn them again" in checks_on(world, case)["Benchmark"]


@pytest.mark.parametrize(("share", "verdict"), [(0.94, "warning"), (0.96, "passed"), (1.2, "passed")])
def test_a_case_shows_each_draw_and_warns_of_a_materially_lower_one(world, project, share, verdict):
    review = world.under_review(matched(world, project))
    for seed, net in ((7, 1000), (8, 1000 * share)):
        analysis = analyses.redraw(world.verifier, review, answer="benchmark.a:seed", seed=seed)
        values = {"submitted_tco2e": 1000, "net_tco2e": net}
        AnalysisResult.objects.create(analysis=analysis, headline=f"{net - 1000:+.0f} t", values=values, blocks=[])
        jobs.cancel(world.verifier, analysis.job)
    assert review.materiality_pct == 5
    said = checks_on(world, world.concluded(review), [verdict])["Benchmark"]
    assert f"changed the net by +0 t and by {1000 * share - 1000:+.0f} t." in said
