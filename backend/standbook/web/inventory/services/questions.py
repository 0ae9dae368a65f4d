"""What an inventory's files still need to be told, found before the import where the files are small."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

from standbook.files.inventory.importing import import_inventory
from standbook.forest.inventory.answers import Answer
from standbook.forest.inventory.findings import FieldDataError, Findings, Message
from standbook.forest.inventory.spec import InventorySpec, Source
from standbook.forest.inventory.statuses import whole
from standbook.web.common import blobs
from standbook.web.inventory.models import ImportResult
from standbook.web.projects.models import Project

_ROWS_NAMED = {"error": 3, "warning": 0}
# A page has to answer in good time, so larger files wait for their import.
_MOST_BYTES = 2 * 2**20


class _TooLargeError(Exception):
    pass


class _ByKey:
    """A spec holds dictionaries, and so cannot be the key of a cache itself."""

    def __init__(self, spec: InventorySpec) -> None:
        self.spec, self.key = spec, spec.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByKey) and other.key == self.key


def questions_in(findings: Findings) -> list[Message]:
    return [each for each in findings.messages(_ROWS_NAMED) if each.answers]


def _small_file(source: Source) -> bytes:
    content = blobs.read(source.sha256, source.name)
    # A workbook or a zip file holds about five times its size.
    if len(content) * (5 if content.startswith(b"PK") else 1) > _MOST_BYTES:
        raise _TooLargeError
    return content


@lru_cache(maxsize=32)
def _foreseen(keyed: _ByKey) -> list[Message] | None:
    findings = Findings()
    try:
        with suppress(FieldDataError):
            import_inventory(keyed.spec, _small_file, findings)
    except _TooLargeError:
        return None
    return questions_in(findings)


def open_questions(project: Project, inventory: str, spec: InventorySpec) -> list[Message]:
    sources = [*spec.sources.values(), *spec.more_trees]
    results = ImportResult.objects.filter(version__project=project).select_related("version")
    if not all(each.sha256 for each in sources) or results.filter(version__key=spec.key, errors=0).exists():
        return []
    with suppress(blobs.DamagedFileError):
        if (found := _foreseen(_ByKey(spec))) is not None:
            return found
    last = results.filter(version__inventory=inventory).order_by("-version__number").first()
    if last is None or last.version.file_list != sorted({(each.name, each.sha256) for each in sources}):
        return []
    asked = [
        Message("error", text, [Answer(*each) for each in answers])
        for text, answers in last.details.get("questions", [])
    ]
    is_current = last.version.key == spec.key
    return [each for each in asked if is_current or not _is_answered(each.answers, spec)]


def _is_answered(answers: Sequence[Answer], spec: InventorySpec) -> bool:
    def is_given(answer: Answer) -> bool:
        source = spec.sources.get(answer.role) or Source("")  # type: ignore[call-overload]
        given: dict[str, Any] = {
            "column": answer.subject in source.columns,
            "reading": answer.value in spec.readings,
            "visit": spec.visit,
            "slopes": spec.along_slope is not None,
            "date_order": spec.day_first is not None,
            "plots_within_strata": spec.plots_within_strata,
            "sheet": source.sheet,
            "decimal": source.decimal,
            "nest": spec.nests,
            "area": spec.strata_ha,
        }
        return bool(given.get(answer.setting))

    codes = {whole(each.subject) for each in answers if each.setting == "status"}
    return any(map(is_given, answers)) or (bool(codes) and codes <= spec.statuses.keys())
