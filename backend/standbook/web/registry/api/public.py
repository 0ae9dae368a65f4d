"""`/api/v1/public/`, which needs no sign-in."""

from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.pagination import CursorPagination

from standbook.web.common.api import Paging, Plain
from standbook.web.common.endpoints import many, one
from standbook.web.common.errors import RefusalError
from standbook.web.projects.services.runs import stored_report
from standbook.web.registry import balances, public
from standbook.web.registry.holds import cautions_of, unverified_losses
from standbook.web.registry.models import Case, Entry, Listing, PublicDocument, Retirement, Reversal, Status
from standbook.web.registry.models.approval import code_of
from standbook.web.registry.services.expiry import has_expired
from standbook.web.verification.services.publishing import in_public
from standbook.web.workspace.api.blocks import as_json
from standbook.web.workspace.serializers import ExplanationSerializer
from standbook.web.workspace.tracing import explain, trace_urls


class BlockSerializer(Plain):
    project = serializers.SerializerMethodField()
    vintage = serializers.IntegerField(source="batch.vintage")
    first_serial = serializers.IntegerField()
    last_serial = serializers.IntegerField()
    quantity = serializers.IntegerField()
    status = serializers.CharField(source="public_status", help_text="held, retired, buffer, cancelled or expired.")
    unit_type = serializers.CharField(source="batch.unit_type")
    is_reissue = serializers.BooleanField(source="batch.is_reissue", help_text="tCERs for removals credited before.")
    expires_on = serializers.DateField(source="batch.expires_on", allow_null=True)

    def get_project(self, entry: Entry) -> str:
        return code_of(entry.listing_id)


class ListingSerializer(serializers.ModelSerializer[Listing]):
    project = serializers.CharField(source="code")
    proponent = serializers.CharField()
    credits = serializers.DictField(child=serializers.IntegerField())

    class Meta:
        model = Listing
        fields = [
            *("project", "name", "proponent", "country", "methodology", "unit_type", "status", "listed_at"),
            *("first_day", "last_day", "verified_until", "area_ha", "latitude", "longitude", "credits"),
            "is_frozen",
        ]


def credited(listings: list[Listing]) -> list[Listing]:
    for listing, totals in balances.with_totals(listings):
        vars(listing)["credits"] = asdict(totals)
    return listings


class WithCredits(Paging):
    def paginate_queryset(self, *arguments: Any, **more: Any) -> list[Any]:
        return credited(super().paginate_queryset(*arguments, **more) or [])


class BySerial(CursorPagination):
    ordering = "first_serial"
    page_size = 500
    page_size_query_param = "page_size"
    max_page_size = 2000

    def decode_cursor(self, request: Any) -> Any:
        cursor = super().decode_cursor(request)
        if cursor and not (
            cursor.position is None or (str(cursor.position).isdecimal() and len(str(cursor.position)) < 19)
        ):
            raise Http404
        return cursor


def _blocks(project: str = "", status: str = "") -> QuerySet[Entry]:
    blocks = Entry.ledger.blocks()
    if status not in ("", *Status.values[2:]):
        raise RefusalError("A status is held, retired, buffer, cancelled or expired.")
    blocks = (
        blocks.filter(status__in=[status, *([Status.OFFERED] if status == Status.HELD else [])]) if status else blocks
    )
    return blocks.filter(listing=public.listing_number(project) or 0) if project else blocks


def _review(case: Case) -> dict[str, Any]:
    review, opinion = case.review, case.review.signature.opinion
    return {
        "title": case.review.title,
        "body": case.review.body.name,
        "opinion": opinion.kind,
        "statement": in_public(opinion.statement, opinion.submission),
        "assurance": opinion.assurance,
        **{name: in_public(getattr(opinion, name), opinion.submission) for name in ("scope", "accreditation")},
        "withdrawn": in_public(review.retraction.reason, opinion.submission) if hasattr(review, "retraction") else None,
        "is_undone": case.state == Case.State.UNDONE,
        "variances": public.variances_of(case),
        "vintages": opinion.vintages,
        "submission_sha256": opinion.submission.sha256,
        "documents": [
            {
                "title": each.title,
                "url": f"/api/v1/public/documents/{each.pk}/",
                "pdf": f"{each.get_absolute_url()}pdf/",
            }
            for each in case.documents.all()
        ],
    }


def _project(code: str) -> dict[str, Any]:
    (listing,) = credited([get_object_or_404(Listing, pk=public.listing_number(code) or 0)])
    return dict(ListingSerializer(listing).data) | {
        "outline": listing.outline,
        "vintages": [{"vintage": year, **asdict(each)} for year, each in balances.by_vintage(listing).items()],
        "reviews": [*map(_review, public.approved_cases(listing))],
        "cautions": cautions_of(listing),
        "unverified_losses": [
            {"date": each.occurred_on, "estimate": each.estimate} for each in unverified_losses(listing)
        ],
        "reversals": [
            {"date": each.occurred_on, "tonnes": each.tonnes, "class": each.kind, "debt": each.debt}
            for each in listing.reversals.filter(tonnes__gt=0)
        ],
    }


def _serial(serial: str) -> dict[str, Any]:
    if not (found := public.find_serial(serial)):
        raise Http404
    history, batch = public.history_of(*found), found[1]
    return {
        "serial": found[0],
        "project": code_of(batch.listing_id),
        "vintage": batch.vintage,
        "unit_type": batch.unit_type,
        "is_reissue": batch.is_reissue,
        "expires_on": batch.expires_on,
        "status": history[-1].public_status,
        "statuses_in_range": public.statuses_in(serial, batch),
        "history": [
            {
                "transaction": each.transaction_id,
                "at": each.transaction.at,
                "action": each.transaction.action,
                "status": each.public_status,
            }
            for each in history
        ],
        "verification": _review(public.approved_cases(batch.listing).get(pk=batch.issuance.case_id)),
    }


def _document(document_id: UUID) -> Any:
    report = stored_report(get_object_or_404(PublicDocument, pk=document_id).sha256)
    return as_json(report.contents, report.graph, trace_urls(f"/api/v1/public/documents/{document_id}/"))


def _figure(document_id: UUID, figure: int, index: str = "0") -> Any:
    found = get_object_or_404(PublicDocument, pk=document_id)
    urls = trace_urls(f"/api/v1/public/documents/{document_id}/")
    return explain(found.case.review.project, stored_report(found.sha256).graph, figure, index, urls)


def _certificate(certificate_id: UUID) -> dict[str, Any]:
    found = get_object_or_404(Retirement, pk=certificate_id)
    return found.transaction.facts | {
        "retired_at": found.transaction.at,
        "transaction": found.transaction_id,
        "is_void": found.is_void,
        "has_expired": has_expired(batch := found.blocks[0].batch),
        "cautions": cautions_of(batch.listing),
        "blocks": BlockSerializer(found.blocks, many=True).data,
        "pdf": f"{found.get_absolute_url()}pdf/" if hasattr(found.job, "printed") else None,
    }


def _buffer() -> dict[str, Any]:
    owed = [{"project": each.listing.code, "debt": debt} for each, debt in balances.debts(Reversal.objects.all())]
    return asdict(balances.pool()) | {"debts": owed}


projects = many(
    "Registered projects",
    ListingSerializer,
    public.search,
    WithCredits,
    is_public=True,
    q="Words of a name, a proponent or a country.",
    methodology="Its key.",
    status="registered, suspended or closed.",
)
project = one("A registered project, with its reviews and documents", None, _project, is_public=True)
blocks = many(
    "Where every serial is now",
    BlockSerializer,
    _blocks,
    BySerial,
    is_public=True,
    project="Such as SB1.",
    status="Only blocks of this status.",
)
serial = one("A serial and its history", None, _serial, is_public=True)
document = one("A public document, with a trace for each number", None, _document, is_public=True)
figure = one(
    "Where a public number comes from",
    ExplanationSerializer,
    _figure,
    is_public=True,
    index="The position in a series, from 0.",
)
certificate = one("A retirement's certificate", None, _certificate, is_public=True)
buffer = one("The buffer pool, and what is owed", None, _buffer, is_public=True)
ledger = one("The heads of the ledger and of the audit log", None, public.heads, is_public=True)
_LISTED = ("projects/", "blocks/", "buffer/", "ledger/", "projects.csv", "credits.csv")
index = one(
    "What is public", None, lambda: {each.strip("/"): f"/api/v1/public/{each}" for each in _LISTED}, is_public=True
)
