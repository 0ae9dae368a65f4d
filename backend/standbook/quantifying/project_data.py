"""A project as it is stored."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from standbook.questions.fields import Raw


@dataclass(frozen=True)
class ProjectData:
    """Everything that a project is, apart from the bytes of its files."""

    methodology: str
    pages: Mapping[str, Raw]
    """By page key: the step's key, then the id of each member that it is repeated for, joined by dots."""
    files: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each file, by name."""

    def as_json(self) -> dict[str, Any]:
        return {"methodology": self.methodology, "pages": dict(self.pages), "files": dict(self.files)}

    @cached_property
    def sha256(self) -> str:
        text = json.dumps(self.as_json(), sort_keys=True, separators=(",", ":"), ensure_ascii=False)
        return hashlib.sha256(text.encode()).hexdigest()
