from django.urls import path

from standbook.web.actions.routes import routes_of
from standbook.web.registry import permissions as seen
from standbook.web.registry.api import private
from standbook.web.registry.api import public as public_api
from standbook.web.registry.public import CREDIT_COLUMNS, PROJECT_COLUMNS, credit_rows, project_rows
from standbook.web.registry.services import deciding, holding, reversals, rules, undoing
from standbook.web.registry.views import accounts, public, staff

_CASE = "cases/<uuid:case_id>/"
_LISTING = "listings/<int:listing>/"
_REVERSAL = "reversals/<uuid:reversal_id>/"
_ACCOUNT = "credits/<uuid:account_id>/"
_HOLDING = f"{_ACCOUNT}batches/<int:batch>/"
_TRANSFER = "transfers/<uuid:transfer_id>/"
_TRANSACTION = "transactions/<int:transaction>/"
_DOCUMENT = "documents/<uuid:document_id>/"
_CERTIFICATE = "certificates/<uuid:certificate_id>/"

_ACTIONS = [
    routes_of("case", _CASE, seen.case_for, deciding.ACTIONS),
    routes_of("listing", _LISTING, seen.listing_for, staff.LISTING_ACTIONS),
    routes_of("reversal", _REVERSAL, seen.reversal_for, reversals.ACTIONS),
    routes_of("holding", _HOLDING, holding.holding_for, accounts.USES),
    routes_of("transfer", _TRANSFER, seen.transfer_for, accounts.ENDS),
    routes_of("transaction", _TRANSACTION, seen.transaction_for, [undoing.undo]),
    routes_of("rules", "rules/", lambda user: rules.Rules(), rules.ACTIONS),
]
_TABLES = {
    "projects.csv": public.as_csv("projects.csv", PROJECT_COLUMNS, project_rows),
    "credits.csv": public.as_csv("credits.csv", CREDIT_COLUMNS, credit_rows),
}

pages = [
    path("cases/", staff.queue, name="queue"),
    path(_CASE, staff.one_case),
    path("projects/<uuid:project_id>/registry/", staff.of_project),
    path(_LISTING, staff.one_listing),
    path(_REVERSAL, staff.one_reversal),
    path("rules/", staff.rule_page, name="rules"),
    path("credits/", accounts.own_accounts, name="own_credits"),
    path(_ACCOUNT, accounts.account, name="credits"),
    path(f"{_ACCOUNT}transactions/", accounts.statement),
    path(_HOLDING, accounts.one_holding, name="holding"),
    path(_TRANSFER, accounts.one_transfer),
    path(_TRANSACTION, accounts.one_transaction),
    path("registry/", public.projects, name="registry"),
    path("registry/projects/SB<int:listing>/", public.project, name="public_project"),
    path(f"registry/{_DOCUMENT}", public.document),
    path(f"registry/{_DOCUMENT}pdf/", public.document_pdf),
    path(f"registry/{_DOCUMENT}figures/<int:figure>/", public.figure),
    path("registry/serials/", public.serial, name="serial"),
    path("registry/buffer/", public.buffer),
    path("registry/ledger/", public.ledger),
    path(f"registry/{_CERTIFICATE}", public.certificate),
    path(f"registry/{_CERTIFICATE}pdf/", public.certificate_pdf),
    *(path(f"registry/{name}", view) for name, view in _TABLES.items()),
    *(route for each in _ACTIONS for route in each.pages),
]

api = [
    path("cases/", private.cases),
    path(_CASE, private.case),
    path("listings/", private.listings),
    path(_LISTING, private.listing),
    path("reversals/", private.reversals),
    path(_REVERSAL, private.reversal),
    path("rules/", private.rules),
    path(_ACCOUNT, private.account),
    path(f"{_ACCOUNT}batches/", private.holdings),
    path(f"{_ACCOUNT}transactions/", private.statement),
    path(_HOLDING, private.holding),
    path("transfers/", private.transfers),
    path(_TRANSFER, private.transfer),
    path(_TRANSACTION, private.transaction),
    path("public/", public_api.index),
    path("public/projects/", public_api.projects),
    path("public/projects/<slug:code>/", public_api.project),
    path("public/blocks/", public_api.blocks),
    path("public/serials/<slug:serial>/", public_api.serial),
    path(f"public/{_DOCUMENT}", public_api.document),
    path(f"public/{_DOCUMENT}figures/<int:figure>/", public_api.figure),
    path(f"public/{_CERTIFICATE}", public_api.certificate),
    path("public/buffer/", public_api.buffer),
    path("public/ledger/", public_api.ledger),
    *(path(f"public/{name}", view) for name, view in _TABLES.items()),
    *(route for each in _ACTIONS for route in each.api),
]
