"""What a review needs from the `registry` app, which builds on this one and sets these as Django starts."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from standbook.web.projects.models import Project
from standbook.web.verification.models import Review, Submission


class Registered(NamedTuple):
    plan: Submission
    """The revision that the registry last accepted for the project."""
    issued: Submission | None = None
    """That of the last period accounted for, which holds the inputs of all before it."""


class Loss(NamedTuple):
    occurred_on: date
    description: str
    estimate: int | None
    state: str


objection_to: Callable[[Project, str], str]
"""The registry's reason against submitting a project or one of its periods."""
registered_for: Callable[[Project], Registered | None]
losses_for: Callable[[Submission], list[Loss]]
"""Those within its days, and any others that await verification."""
decided_changes: Callable[[Review], dict[str, Any] | None]
"""Its changes to the plan as they stood, once its case is decided."""
is_discredited: Callable[[Review], bool]
"""Whether its issuance was undone because its field data were in doubt."""
same_land: Callable[[Review], list[str]]
"""A sentence on each registered project that shares its land."""
setback_of: Callable[[Review], str]
"""A sentence, if the registry returned or rejected its case, or undid its issuance."""
