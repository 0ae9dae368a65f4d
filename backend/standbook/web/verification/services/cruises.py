"""Drawing plots for a check cruise, and handing in their measurements."""

import secrets
from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404

from standbook.files.tables.writing import write_csv
from standbook.monitoring import check_cruise
from standbook.web.accounts.limits import store_upload
from standbook.web.accounts.models import User
from standbook.web.actions.action import Options, action
from standbook.web.actions.fields import Attachment, Pick, Picks, Prose, Upload
from standbook.web.common.api import Plain
from standbook.web.common.errors import RefusalError
from standbook.web.inventory.models import ImportResult
from standbook.web.inventory.services.store import inventory_of
from standbook.web.verification.models import Analysis, Draw, Review
from standbook.web.verification.permissions import why_cannot, working_papers_for
from standbook.web.verification.services import analyses, frozen


def inventories_of(review: Review) -> dict[str, tuple[str, ImportResult]]:
    """By step, each with its name."""
    sheets = {each.key: each for each in frozen.sheets_of(review.latest)}
    return {
        key: (sheets[key].scope.subject[0], each)
        for key, each in frozen.imports_behind(review.latest, sheets.values()).items()
    }


class Drawing(Plain):
    inventory = Pick("Inventory", style={"hidden": True})
    strata = Picks("Strata to check", "With none ticked, all are checked.")
    reason = Prose("Why you draw again", "Needed if this inventory has been drawn from before.", optional=True)


def _choices(user: User, review: Review, given: Mapping[str, Any]) -> Options:
    found = inventories_of(review)
    chosen = found.get(given.get("inventory", ""))
    return {
        "inventory": [(key, name) for key, (name, _) in found.items()],
        "strata": [(name, name) for name, _ in chosen[1].details["strata_ha"]] if chosen else [],
    }


@action("Draw the plots", Drawing, why_cannot("examine"), "The plots are drawn.", options=_choices, tab="cruise/")
def draw_plots(user: User, review: Review, *, inventory: str, strata: list[str], reason: str) -> Draw:
    """The server chooses the seed. Every draw stays on record, and is listed in the report."""
    if review.draws.filter(step=inventory).exists() and not reason:
        raise RefusalError("This inventory has been drawn from before. Say why you draw again.")
    name, result = inventories_of(review)[inventory]
    seed = secrets.token_hex(8)
    imported = inventory_of(result)
    order = check_cruise.draw(imported, strata or imported.strata_ha, seed)
    return review.draws.create(
        user=user, step=inventory, title=name, seed=seed, order=list(order.items()), reason=reason
    )


def draw_for(user: User, review_id: UUID, draw_id: UUID) -> Draw:
    return get_object_or_404(working_papers_for(user, review_id).draws, pk=draw_id)


def plot_list(draw: Draw) -> bytes:
    """Without the project's measurements, so that the check is blind."""
    found = inventories_of(draw.review).get(draw.step)
    places = {each.name: (each.latitude, each.longitude) for each in found[1].version.plots.all()} if found else {}
    rows = (
        (stratum, place, plot, *places.get(plot, (None, None)))
        for stratum, plots in draw.order
        for place, plot in enumerate(plots, 1)
    )
    return write_csv([("stratum", "order", "plot", "latitude", "longitude"), *rows], for_excel=True)


class Measurements(Plain):
    file = Attachment(label="Your trees, as CSV or xlsx")


def _why_not_measure(user: User, draw: Draw) -> str:
    return why_cannot("examine")(user, draw.review)


@action("Upload measurements", Measurements, _why_not_measure, "They are being compared.")
def measurements(user: User, draw: Draw, *, file: Upload) -> Analysis:
    """Lay the file out as the developer's tree file is, with every plot that you have measured so far. A plot with no
    trees needs a row with its name alone. It is read with the project's plot list and equations."""
    given = {"name": file.name, "sha256": store_upload(draw.review.body, *file)}
    return analyses.start(user, draw.review, Analysis.Kind.CRUISE, f"{draw.title}, against {file.name}", given, draw)
