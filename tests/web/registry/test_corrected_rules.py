"""Results that an earlier version made. A plantation gains 1,100 t CO₂e for each t C/ha, a tenth of it the buffer's."""

import pytest
from django.db import connection
from django.db.models import QuerySet

from standbook.web.audit import triggers
from standbook.web.demo import story
from standbook.web.inventory.models import InventoryVersion
from standbook.web.operating import upgrading
from standbook.web.projects.models import RunResult
from standbook.web.projects.services import folders
from standbook.web.registry import balances
from standbook.web.registry.models import Issuance
from standbook.web.registry.services import deciding
from standbook.web.verification.models import Submission
from tests.builders import tabled
from tests.web.world import checks_on, client_of, post

# The baseline is said to lose 5,500 t from land that was bare, which was once credited.
PHANTOM_LOSS = {
    **{
        f"candidate_stocks.poplar.cropland:{name}": each
        for name, each in tabled(5, *[0] * 20, source="Made up").items()
    },
    "candidate_stocks.poplar.cropland:fall_cause": "Made up.",
    "pools.poplar:soil": {"included": False, "reason": "Made up."},
}


def rewrite(model, rows, **changes):
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
    triggers.lift()
    QuerySet(model).filter(pk__in=[each.pk for each in rows]).update(**changes)
    triggers.after_migrating()


def made_by_the_first_release(world, project, net):
    """The case of a first period, as that release would have frozen it, with no check failing."""
    review = world.under_review(project, "2007")
    tonnes = {"net_tco2e": net, "buffer_tco2e": net / 10, "issuable_tco2e": net * 0.9}
    summary = review.latest.summary
    summary |= {"totals": summary["totals"] | tonnes, "vintages": [{"vintage": 2007} | tonnes]}
    rewrite(RunResult, [review.latest.run.result], summary=summary | {"to_date_tco2e": None, "checks": []})
    rewrite(Submission, [review.latest], software_version="0.1.0")
    return world.concluded(review)


def test_a_corrected_result_is_named_with_both_figures_and_issued_at_the_lower(world):
    listing = world.registered(world.plantation(10, changes=PHANTOM_LOSS))
    case = made_by_the_first_release(world, listing.project, 16_500)
    found = checks_on(world, case)
    assert "Recomputation" not in found
    for words in ("cannot lose more than the site held", "from 16,500.00 to 11,000.00"):
        assert words in found["Corrected rules"]
    assert "from 16,500.00 to 11,000.00" in client_of(world.verifier).get(case.review.get_absolute_url()).text
    world.approved(case)
    assert balances.totals_of(listing).issued == 11_000


def test_a_difference_that_no_correction_explains_still_blocks(world):
    case = made_by_the_first_release(world, world.registered(world.plantation(10)).project, 16_500)
    detail = post(world.registry, case, "propose").json()["detail"]
    assert "No corrected rule explains why recomputing moves the net from 16,500.00 to 11,000.00" in detail


def test_a_check_that_an_old_result_now_fails_is_put_down_to_the_correction(world):
    late = {"inventories:inventories.0.measured_on": "2012-12-31"}
    case = made_by_the_first_release(world, world.registered(world.plantation(10, changes=late)).project, 11_000)
    detail = post(world.registry, case, "propose").json()["detail"]
    assert "By the rules as corrected since Standbook 0.1.0: The inventory 2007 is 1,827 days from" in detail


@pytest.mark.parametrize(("later", "issued", "owed"), [(20, 22_000, 0), (12, 16_500, 3_300)])
def test_what_was_issued_stays_and_its_excess_is_deducted(world, monkeypatch, later, issued, owed):
    listing = world.registered(world.plantation(10, later, changes=PHANTOM_LOSS))
    with monkeypatch.context() as then:
        then.setattr(deciding.issuing, "_unrecorded", lambda case, listing: 0.0)
        world.approved(made_by_the_first_release(world, listing.project, 16_500))
    assert "from 16,500.00 to 11,000.00" in client_of(world.developer).get(listing.get_absolute_url()).text

    found = checks_on(world, case := world.case(listing.project, "2008"))
    assert "from 16,500.00 to 11,000.00" in found["Corrected rules"]
    assert "5,500.00 t CO₂e less" in found["Restatement"]
    world.approved(case)
    assert balances.totals_of(listing).issued == issued
    assert sum(Issuance.objects.values_list("net_tco2e", flat=True)) == pytest.approx(later * 1100)
    assert [(each.kind, each.debt) for each in listing.reversals.all()] == [("restatement", owed)] * bool(owed)


def test_an_upgrade_imports_each_inventory_again_by_itself(world):
    project = world.plantation(10, 20)
    story.work_off("import")
    rewrite(InventoryVersion, project.imports.all(), key="of another version")
    folders.set_archived(world.developer, project, True)
    for _ in range(2):
        upgrading.import_again()
    folders.set_archived(world.developer, project, False)
    world.run(project, "2008")
    assert project.imports.count() == 4
    assert project.runs.get().result.summary["to_date_tco2e"] == pytest.approx(22_000)
