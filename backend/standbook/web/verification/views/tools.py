"""The verifier's working papers: where to look, analyses and check cruises."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from standbook.figures.influence import STEP_PCT
from standbook.reports.html import Setter
from standbook.reports.outline import Numbered
from standbook.web.accounts.permissions import signed_in
from standbook.web.actions.action import open_to
from standbook.web.common.views import reading
from standbook.web.verification.models import Analysis
from standbook.web.verification.permissions import working_papers_for
from standbook.web.verification.services import analyses, cruises
from standbook.web.verification.services.attention import ranked_inputs
from standbook.web.verification.views.frame import frame

_MOST_INPUTS, _MOST_PLOTS = 40, 40


@reading
def tools(request: HttpRequest, review_id: UUID) -> HttpResponse:
    user = signed_in(request)
    review = working_papers_for(user, review_id)
    ranked = ranked_inputs(review.latest)
    context = frame(request, review, "tools") | {
        "ranked": ranked[:_MOST_INPUTS],
        "inputs": len(ranked),
        "step_pct": STEP_PCT,
        "analyses": review.analyses.exclude(kind=Analysis.Kind.CRUISE).select_related("result", "job", "submission"),
        "offers": open_to(user, review, [analyses.what_if, analyses.monte_carlo, analyses.redraw]),
    }
    return render(request, "verification/tools.html", context)


@reading
def analysis(request: HttpRequest, review_id: UUID, analysis_id: UUID) -> HttpResponse:
    found = analyses.analysis_for(signed_in(request), review_id, analysis_id)
    blocks = analyses.BLOCKS.validate_python(found.result.blocks) if hasattr(found, "result") else []
    context = frame(request, found.review, "cruise" if found.draw_id else "tools")
    context |= {"analysis": found, "blocks": Setter().blocks([*map(Numbered, blocks)])}
    return render(request, "verification/analysis.html", context)


@reading
def cruise(request: HttpRequest, review_id: UUID) -> HttpResponse:
    review = working_papers_for(signed_in(request), review_id)
    inventories = [(key, name) for key, (name, _) in cruises.inventories_of(review).items()]
    context = frame(request, review, "cruise") | {
        "inventories": inventories,
        "draws": review.draws.select_related("user"),
    }
    return render(request, "verification/cruise.html", context)


@reading
def draw(request: HttpRequest, review_id: UUID, draw_id: UUID) -> HttpResponse:
    user = signed_in(request)
    found = cruises.draw_for(user, review_id, draw_id)
    context = frame(request, found.review, "cruise") | {
        "draw": found,
        "order": [(stratum, plots[:_MOST_PLOTS], len(plots)) for stratum, plots in found.order],
        "analyses": found.analyses.select_related("result", "job", "submission"),
        "offers": open_to(user, found, [cruises.measurements]),
    }
    return render(request, "verification/draw.html", context)
