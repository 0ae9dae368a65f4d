"""An installation with one of every record, from a draft to a certificate and a reversal."""

from datetime import date

from standbook.web.actions.fields import Upload
from standbook.web.demo import story
from standbook.web.projects.services import runs
from standbook.web.registry.services import deciding, holding, losses
from standbook.web.verification.services import analyses, cruises, findings, misstatements
from tests.plantation import plots_at

PRIVATE = "Clandestine"


def furnish(world):
    """Gives a value for each name that the routes of reviews and of the registry hold.

    Of the 11,000 credits of 2007, the developer holds 9,600 and has 25 more on offer, the buyer holds 175 and has
    retired 100, and 1,100 are in the pool. The 11,000 of 2008 await their second approval. 2009 is under review.
    """
    held = world.credits(10, 20, 19)
    listing, project = held.batch.listing, held.batch.listing.project
    retirement = holding.retire(world.holder, world.sell(held, 275), quantity=100, beneficiary="A town", reason="Buses")
    offer = holding.transfer(world.developer, held, quantity=25, receiver=world.buyer.name, note=PRIVATE)
    deciding.propose(world.registry, case := world.case(project, "2008"))
    loss = losses.report_loss(world.developer, listing, occurred_on=date(2009, 7, 1), description=PRIVATE)

    world.edit(project, {"project:name": PRIVATE})
    review = world.under_review(project, "2009")
    said = {"kind": "CAR", "pin": "step:project", "title": PRIVATE, "text": PRIVATE}
    raised = findings.raise_finding(world.verifier, review, **said, attachment=Upload("plots.csv", plots_at(19)))
    misstatements.log_misstatement(world.verifier, review, description=PRIVATE, tonnes=5)
    draw = cruises.draw_plots(world.verifier, review, inventory="inventory.i2009")
    analyses.monte_carlo(world.verifier, review, draws=100)
    analysis = cruises.measurements(world.verifier, draw, file=Upload("plots.csv", plots_at(19)))
    story.work_off("analysis")
    report = runs.report_of(review.latest.run)
    return {
        "project_id": project.pk,
        "review_id": review.pk,
        "revision": 1,
        "key": "inventory.i2009",
        "document": "report",
        "figure": report.graph.number(report.contents.totals["net"]),
        "sha256": raised.thread[0].file_sha256,
        "number": 1,
        "finding": raised.finding.number,
        "misstatement_id": review.misstatements.get().pk,
        "draw_id": draw.pk,
        "analysis_id": analysis.pk,
        "case_id": case.pk,
        "listing": listing.pk,
        "code": listing.code,
        "serial": 1,
        "reversal_id": loss.pk,
        "account_id": world.proponent.pk,
        "batch": held.batch.pk,
        "transfer_id": offer.pk,
        "transaction": offer.offer_id,
        "certificate_id": retirement.pk,
    }
