"""The public registry. No page here needs a sign-in."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from uuid import UUID

from django.conf import settings
from django.http import FileResponse, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from standbook.documents.blocks import Map, MapArea, MapPoint
from standbook.files.tables.writing import write_csv
from standbook.methodologies.catalogue import all_methodologies
from standbook.reports.outline import outline
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import is_registry_staff, why_cannot_work
from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError
from standbook.web.common.views import CSV, PDF, download, paged
from standbook.web.inventory.maps import drawn
from standbook.web.projects.services.printing import printed_by
from standbook.web.projects.services.runs import stored_report
from standbook.web.registry import balances, public
from standbook.web.registry.models import Listing, PublicDocument, Retirement, Reversal, Transaction
from standbook.web.registry.services import standing
from standbook.web.registry.services.expiry import has_expired, today
from standbook.web.workspace.tracing import TracingSetter, explain, trace_urls


def _is_staff(request: HttpRequest) -> bool:
    return isinstance(request.user, User) and is_registry_staff(request.user)


@require_safe
def projects(request: HttpRequest) -> HttpResponse:
    asked = {name: request.GET.get(name, "") for name in ("q", "methodology", "status")}
    page = paged(request, public.search(**asked))
    points = [MapPoint(str(each), each.longitude, each.latitude) for each in page]
    # With no base layer, one point alone is a dot on nothing.
    is_mapped = len(points) > (0 if settings.TILE_URL else 1)
    context = {
        "page": page,
        "rows": [(each, totals, public.title_of(each)) for each, totals in balances.with_totals(page)],
        "map": is_mapped and drawn(Map("Where the projects on this page are", [], points, "Project")),
        "asked": asked,
        "methodologies": all_methodologies().values(),
        "statuses": Listing.Status.choices,
        "tab": "projects",
    }
    return render(request, "registry/public/projects.html", context)


@require_safe
def project(request: HttpRequest, listing: int) -> HttpResponse:
    found = get_object_or_404(Listing.objects.select_related("proponent"), pk=listing)
    context = {
        "listing": found,
        "standard": public.title_of(found),
        "totals": balances.totals_of(found),
        "vintages": balances.by_vintage(found).items(),
        "batches": found.batches.select_related("issuance__annulment"),
        "cases": public.approved_cases(found),
        "reversals": found.reversals.filter(tonnes__gt=0),
        "is_overdue": (due_on := standing.due_on(found)) and due_on < today(),
        "map": drawn(Map("Boundary", [MapArea(found.name, found.outline)], [])),
        "is_staff": _is_staff(request),
        "tab": "projects",
    }
    return render(request, "registry/public/project.html", context)


@require_safe
def document(request: HttpRequest, document_id: UUID) -> HttpResponse:
    found = get_object_or_404(PublicDocument, pk=document_id)
    report = stored_report(found.sha256)
    setter = TracingSetter(report.graph, trace_urls(found.get_absolute_url()))
    chapters = [(each, setter.blocks(each.blocks)) for each in outline(report.contents.chapters)]
    context = {"contents": report.contents, "chapters": chapters, "listing": found.case.listing, "tab": "projects"}
    return render(request, "registry/public/document.html", context)


@require_safe
def figure(request: HttpRequest, document_id: UUID, figure: int) -> HttpResponse:
    found = get_object_or_404(PublicDocument, pk=document_id)
    graph = stored_report(found.sha256).graph
    urls = trace_urls(found.get_absolute_url())
    trace = explain(found.case.review.project, graph, figure, request.GET.get("index", "0"), urls)
    return render(request, "registry/public/trace.html", {"trace": trace})


@require_safe
def document_pdf(request: HttpRequest, document_id: UUID) -> FileResponse:
    found = get_object_or_404(PublicDocument, pk=document_id)
    return download(
        blobs.read(found.pdf_sha256, "The PDF"), f"{found.case.review.period or 'project'}-{found.name}.pdf", PDF
    )


@require_safe
def serial(request: HttpRequest) -> HttpResponse:
    asked = request.GET.get("serial", "").strip()
    context: dict[str, object] = {"asked": asked, "tab": "serials"}
    if found := public.find_serial(asked):
        number, batch = found
        context |= {
            "serial": batch.serials(number, number),
            "batch": batch,
            "history": (history := public.history_of(number, batch)),
            "now": history[-1],
            "in_range": public.statuses_in(asked, batch),
            "cases": public.approved_cases(batch.listing).filter(pk=batch.issuance.case_id),
            "is_staff": _is_staff(request),
        }
    return render(request, "registry/public/serial.html", context, status=404 if asked and not found else 200)


@require_safe
def buffer(request: HttpRequest) -> HttpResponse:
    page = paged(request, balances.covered_listings().defer("outline"))
    context = {
        "pool": balances.pool(),
        "page": page,
        "rows": balances.with_totals(page),
        "debts": balances.debts(Reversal.objects.all()),
        "tab": "buffer",
    }
    return render(request, "registry/public/buffer.html", context)


@require_safe
def ledger(request: HttpRequest) -> HttpResponse:
    context = {
        "heads": public.heads(),
        "page": paged(request, Transaction.objects.order_by("-number")),
        "is_staff": _is_staff(request),
        "tab": "ledger",
    }
    return render(request, "registry/public/ledger.html", context)


@require_safe
def certificate(request: HttpRequest, certificate_id: UUID) -> HttpResponse:
    retirement = get_object_or_404(Retirement, pk=certificate_id)
    is_own = isinstance(request.user, User) and not why_cannot_work(request.user, retirement.job.organisation)
    batch = retirement.blocks[0].batch
    context = {"retirement": retirement, "batch": batch, "has_expired": has_expired(batch), "is_own": is_own}
    return render(request, "registry/public/certificate.html", context)


@require_safe
def certificate_pdf(request: HttpRequest, certificate_id: UUID) -> FileResponse:
    retirement = get_object_or_404(Retirement, pk=certificate_id)
    if retirement.is_void:
        raise ConflictError("This retirement has been undone, so its certificate is void.")
    return download(printed_by(retirement.job), f"retirement-{retirement.transaction_id}.pdf", PDF)


def as_csv(
    name: str, columns: Sequence[str], rows: Callable[[], Iterator[tuple[str | int, ...]]]
) -> Callable[..., StreamingHttpResponse]:
    def chunks() -> Iterator[bytes]:
        yield write_csv([columns])
        remaining = rows()
        while some := list(islice(remaining, 2000)):
            yield write_csv(some)

    @require_safe
    def view(request: HttpRequest) -> StreamingHttpResponse:
        return StreamingHttpResponse(
            chunks(), content_type=CSV, headers={"Content-Disposition": f'attachment; filename="{name}"'}
        )

    return view
