"""What other reviews of the same days and inputs found, for the next body and for the registry."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q

from standbook.figures.numerals import display
from standbook.quantifying.quantification import NOISE_T
from standbook.questions.entries import in_words
from standbook.web.verification import at_the_registry
from standbook.web.verification.models import Analysis, Review, State
from standbook.web.verification.services import checklists, frozen
from standbook.web.verification.services.carrying import misstatements_left_to, reviews_of_the_same
from standbook.web.verification.services.misstatements import materiality_of
from standbook.web.verification.services.provenance import has_same_closing

CRUISE, EARLIER_LOSS = "Check cruise", "Earlier loss"


class Precedent(NamedTuple):
    name: str
    text: str
    is_unanswered: bool = False
    """Whether it is grave, and still applies to what is submitted."""


def _on_its_data(found: Precedent, review: Review, other: Review) -> Precedent:
    """Only other measurements answer it."""
    if review.period and has_same_closing(review.latest, other.latest):
        return Precedent(found.name, f"{found.text.rstrip('.')}. The same closing inventory is submitted again.", True)
    return found


def _outcomes(review: Review, others: list[Review]) -> Iterator[Precedent]:
    for each in others:
        is_same = each.latest.run.inputs_sha256 == review.latest.run.inputs_sha256
        inputs = "these very inputs" if is_same else "earlier inputs"
        if each.state == State.CONCLUDED and not (opinion := each.signature.opinion).is_favourable:
            yield Precedent("Earlier opinion", f"{each.body} gave an adverse opinion on {inputs}: {opinion.statement}")
        if hasattr(each, "retraction"):
            text = f"{each.body} withdrew its opinion on {inputs}: {each.retraction.reason}"
            yield _on_its_data(Precedent("Earlier opinion", text), review, each)
        if each.state == State.WITHDRAWN and each.team.exists():
            day = in_words(each.created_at.date())
            yield Precedent(
                "Earlier review", f"The developer submitted {inputs} to {each.body} on {day}, and withdrew."
            )
        if setback := at_the_registry.setback_of(each):
            found = Precedent("Earlier decision", f"On {inputs}: {setback}")
            yield _on_its_data(found, review, each) if at_the_registry.is_discredited(each) else found


def _losses(review: Review, others: list[Review]) -> Iterator[Precedent]:
    """A loss that a body has confirmed cannot be shed by other dates or other files."""
    least = review.latest.net_tco2e - materiality_of(review).threshold_tco2e
    for each in (each for each in others if each.state == State.CONCLUDED and not hasattr(each, "retraction")):
        earlier = each.latest
        if each.period and each.signature.opinion.is_favourable and earlier.net_tco2e < min(least, -NOISE_T):
            text = (
                f"{each.body} confirmed a net loss of {display(-earlier.net_tco2e, 2)} t CO₂e from "
                f"{in_words(earlier.first_day)} to {in_words(earlier.last_day)}, which this submission does not show."
            )
            yield Precedent(EARLIER_LOSS, text, True)


def _misstatements(review: Review) -> Iterator[Precedent]:
    """Clearing one is no answer while the tonnes that it was found in have not moved."""
    threshold, net = materiality_of(review).threshold_tco2e, review.latest.net_tco2e
    set_aside = [*misstatements_left_to(review), *review.misstatements.exclude(origin=None).exclude(cleared="")]
    standing = [
        each
        for each in set_aside
        if net >= (each.origin or each).review.submissions.earliest("revision").net_tco2e - 0.005
    ]
    is_material = sum(each.tonnes for each in standing if each.tonnes > 0) > threshold
    for each in set_aside:
        text = f"{(each.origin or each).review.body} logged {display(each.tonnes, 2)} t CO₂e: “{each.description}”."
        text += f" This review cleared it: “{each.cleared}”." if each.cleared else " This review has not seen it."
        is_unanswered = is_material and each in standing and each.tonnes > 0
        yield Precedent("Earlier misstatement", text + " The net has not fallen since." * is_unanswered, is_unanswered)


def _files_cruised(analysis: Analysis) -> frozenset[str]:
    sheet = frozen.draft_of(analysis.submission).sheets[analysis.draw.step if analysis.draw else ""]
    return frozenset(checklists.files_of(sheet).values())


def _cruises(review: Review, others: list[Review]) -> Iterator[Precedent]:
    """One that disagreed is answered by other files, or by a later cruise of the same files that agrees."""
    cruises = Analysis.objects.filter(Q(review__project=review.project_id) | Q(review__in=others), draw__isnull=False)
    decided = list(cruises.filter(result__values__verdict__in=["agrees", "disagrees"]).order_by("created_at"))
    if all(each.result.values["verdict"] == "agrees" for each in decided):
        return
    files = {each: _files_cruised(each) for each in decided}
    last = {files[each]: each.result.values["verdict"] for each in decided}
    submitted = {each for sheet in frozen.sheets_of(review.latest) for each in checklists.files_of(sheet).values()}
    for each in (each for each in decided if each.result.values["verdict"] == "disagrees"):
        text = (
            f"The plots that {each.review.body} measured on {in_words(each.created_at.date())} disagree: {each.title}."
        )
        if files[each] <= submitted:
            is_open = last[files[each]] == "disagrees"
            yield Precedent(
                CRUISE, f"{text} {'The same files are submitted.' if is_open else 'A later cruise agrees.'}", is_open
            )
        elif each.review == review or each.review in others:
            yield Precedent(CRUISE, f"{text} Other files are submitted now.")


def precedents_of(review: Review) -> list[Precedent]:
    """They tell of check cruises, and so are not the developer's to read before the opinion is signed."""
    others = list(reviews_of_the_same(review))
    return [*_outcomes(review, others), *_losses(review, others), *_misstatements(review), *_cruises(review, others)]
