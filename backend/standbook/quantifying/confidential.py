"""Steps whose answers the developer may keep from the public."""

from dataclasses import replace
from typing import Annotated

from standbook.quantifying.outcome import Check
from standbook.quantifying.project import Project, Scope
from standbook.questions.entries import Page, YesNo
from standbook.questions.fields import Ask
from standbook.questions.problems import Location, Problem
from standbook.questions.review import files_named_in

STAND_IN = "withheld.txt"
"""What a public copy of the project has in place of a file that it leaves out."""
IN_THE_ANNEX = "The details are in the confidential annex."


class MayBeConfidential(Page):
    """Nothing on such a page may enter the equations for the tonnes, which are public."""

    confidential: Annotated[
        YesNo,
        Ask(
            "Keep this step confidential",
            "Its answers, its files and what is worked out from them go to an annex for the verifier and the registry.",
            default=False,
            required=False,
        ),
    ]

    @property
    def is_confidential(self) -> bool:
        # A mark that cannot be read is still a mark.
        return self.confidential.raw is not None


def is_confidential(scope: Scope, *models: type[MayBeConfidential]) -> bool:
    return any(scope.page(each).is_confidential for each in models)


def is_withheld(scope: Scope, model: type[MayBeConfidential]) -> bool:
    """Whether only the mark is left of the page, as in a public copy of the project."""
    return list(scope.sheet(model).raw) == ["confidential"]


def confidential_pages(project: Project) -> set[str]:
    pages = ((key, sheet.page) for key, sheet in project.sheets.items())
    return {key for key, page in pages if isinstance(page, MayBeConfidential) and page.is_confidential}


def public_files(project: Project) -> dict[str, str]:
    """Where anything is confidential, a file is public only if a public answer names it and no other does."""
    if not (pages := confidential_pages(project)):
        return dict(project.data.files)
    uses = [
        (key in pages, name)
        for key, sheet in project.sheets.items()
        for entry in sheet.entries
        for _, name in files_named_in(entry)
    ]
    shown = {name for _, name in uses} - {name for is_private, name in uses if is_private}
    return {name: sha256 for name, sha256 in project.data.files.items() if name in shown}


def _step_alone(location: Location) -> Location:
    return Location(location.page, "", location.trail[:1])


def public_checks(project: Project, checks: list[Check]) -> list[Check]:
    """A verdict is public. Its reasons may not be."""
    pages = confidential_pages(project)
    shown = (
        replace(each, message=IN_THE_ANNEX, location=_step_alone(each.location))
        if each.location.page in pages
        else each
        for each in checks
    )
    return list(dict.fromkeys(shown)) if pages else checks


def public_problems(project: Project, problems: list[Problem]) -> list[Problem]:
    pages = confidential_pages(project)
    message = "Answers on this confidential step are missing, or withheld."
    shown = (
        replace(each, message=message, location=_step_alone(each.location)) if each.location.page in pages else each
        for each in problems
    )
    return list(dict.fromkeys(shown))
