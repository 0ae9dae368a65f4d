"""The answers and files that the registry has accepted: those of the plan, and of every period that it has issued."""

from collections.abc import Collection
from copy import deepcopy
from dataclasses import dataclass

from standbook import __version__
from standbook.monitoring.pages.equations import Equations
from standbook.quantifying.project import Sheet
from standbook.questions.edits import put
from standbook.questions.fields import Kind, Raw
from standbook.questions.review import files_named_in
from standbook.web.projects.services.drafts import Draft
from standbook.web.verification.at_the_registry import Registered
from standbook.web.verification.models import Submission
from standbook.web.verification.services import frozen

GROWING = {"land": "stratifications", "inventories": "inventories", "periods": "periods"}
"""The lists that monitoring adds to, by page. Only the items that an accepted result rests on are fixed."""


@dataclass(frozen=True)
class Accepted:
    pages: dict[str, Raw]
    """Where a file that is calculated from has since been replaced, they name the old one by `alias_of`."""
    files: dict[str, str]
    evidence: dict[str, str]
    """The other files that those pages name."""
    names: dict[str, str]
    is_older: bool
    """Whether an earlier version, which asked fewer questions, made any of it."""
    of_periods: frozenset[str] = frozenset()
    """The pages that only the issued periods have fixed, and that no amendment takes over."""


def alias_of(name: str, sha256: str) -> str:
    return f"{sha256[:12]}-{name}"


def _fixed_sheets(draft: Draft, period: str) -> list[Sheet]:
    used = draft.sheets_for(period)
    if period:
        return [each for each in used if each.step.in_field]
    equations = draft.scope.sheet(Equations)
    is_chosen = draft.scope.page(Equations).method.raw and not equations.problems
    planned = [each for each in draft.sheets.values() if not each.step.in_field]
    return list(dict.fromkeys([*planned, *used, draft.sheets["land"], *([equations] if is_chosen else [])]))


def _of(submission: Submission, submitted: Draft, stratifications: Collection[str] = ()) -> Accepted:
    draft = frozen.draft_of(submission)
    sheets, files = _fixed_sheets(draft, submission.run.period), dict(draft.data.files)
    pages, evidence = {each.key: deepcopy(each.raw) for each in sheets}, {}
    used = {(member.value) for each in sheets for member in each.scope.members}
    for sheet in sheets:
        for entry in sheet.entries:
            if entry.field.kind is Kind.REFERENCE and entry.value:
                used.add(entry.value)
            for name in (name for _, name in files_named_in(entry) if name in draft.data.files):
                if entry.field.kind is not Kind.FILE or name != entry.value:
                    evidence[name] = files[name]
                elif submitted.data.files.get(name) != files[name]:
                    put(pages[sheet.key], entry.location.path, alias := alias_of(name, files[name]))
                    files[alias] = files[name]
    for key, name in GROWING.items():
        if key in pages:
            fixed = used | {*stratifications} if key == "land" else used
            pages[key][name] = [each for each in pages[key].get(name, []) if each["id"] in fixed]
    return Accepted(pages, files, evidence, draft.option_names(), submission.software_version != __version__)


def accepted(registered: Registered, submitted: Draft) -> Accepted:
    """Where both have an answer the plan's stands, so that a variance for one period changes no later one."""
    if registered.issued is None:
        return _of(registered.plan, submitted)
    issued = _of(registered.issued, submitted)
    # An amendment that redraws the land redraws the strata that issued periods lie on.
    is_later = registered.plan.created_at > registered.issued.created_at
    strata = [each["id"] for each in issued.pages.get("land", {}).get("stratifications", []) if is_later]
    plan = _of(registered.plan, submitted, strata)
    pages = issued.pages | plan.pages
    for key, name in GROWING.items():
        if key in pages:
            items = {item["id"]: item for each in (issued, plan) for item in each.pages.get(key, {}).get(name, [])}
            pages[key] = pages[key] | {name: list(items.values())}
    return Accepted(
        pages,
        issued.files | plan.files,
        issued.evidence | plan.evidence,
        issued.names | plan.names,
        plan.is_older or issued.is_older,
        frozenset(issued.pages.keys() - plan.pages.keys() - {submitted.scope.sheet(Equations).key}),
    )
