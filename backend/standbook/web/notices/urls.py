"""The notices, as a page and in the API."""

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from standbook.web.accounts.permissions import signed_in
from standbook.web.common.views import paged, reading
from standbook.web.notices.models import Notice


@reading
def notices(request: HttpRequest) -> HttpResponse:
    own = signed_in(request).notices
    page = paged(request, own.all())
    own.filter(pk__in=[each.pk for each in page]).update(is_read=True)
    return render(request, "notices.html", {"page": page})


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ["created_at", "text", "address", "is_read"]


class Notices(ListAPIView[Notice]):
    """What you have been told, newest first."""

    queryset = Notice.objects.none()
    serializer_class = NoticeSerializer

    def get_queryset(self) -> QuerySet[Notice]:
        return signed_in(self.request).notices.all()

    @extend_schema(summary="Mark them all as read", request=None, responses={204: None})
    def post(self, request: Request) -> Response:
        self.get_queryset().update(is_read=True)
        return Response(status=204)


pages = [path("notices/", notices, name="notices")]
api = [path("notices/", Notices.as_view())]
