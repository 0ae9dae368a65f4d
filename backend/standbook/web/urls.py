"""Every route. Each app lists its pages and its part of the API."""

from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from standbook.web import home
from standbook.web.administration import urls as administration
from standbook.web.common.views import not_found
from standbook.web.inventory import urls as inventory
from standbook.web.jobs import urls as jobs
from standbook.web.notices import urls as notices
from standbook.web.registry import urls as registry
from standbook.web.verification import urls as verification
from standbook.web.workspace import urls as workspace

api = [
    *administration.api,
    *workspace.api,
    *inventory.api,
    *verification.api,
    *registry.api,
    *jobs.api,
    *notices.api,
    *home.api,
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
]

urlpatterns = [
    *administration.pages,
    *workspace.pages,
    *inventory.pages,
    *verification.pages,
    *registry.pages,
    *jobs.pages,
    *notices.pages,
    *home.pages,
    path("accounts/", include("allauth.urls")),
    # allauth routes this even where accounts have no phone number, and then fails on it.
    path("api/v1/account/app/v1/account/phone", not_found),
    path("api/v1/account/", include("allauth.headless.urls")),
    path("api/v1/", include((api, "api"))),
]

handler404 = "standbook.web.common.views.not_found"
handler500 = "standbook.web.common.faults.server_fault"
