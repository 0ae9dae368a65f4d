"""A project without what is confidential or personal, or shows where a plot is. Its tonnes can still be recomputed."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import deepcopy
from datetime import date
from pathlib import PurePath

import numpy as np
import shapely

from standbook.chapters.redaction import WITHHELD
from standbook.figures.figure import CalculationError
from standbook.files.field_data import FileFieldData
from standbook.files.folder.writing import folder_files
from standbook.files.withholding import field_file_in_public, withheld
from standbook.forest.growth.fvs import FvsFile, FvsOutput
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.monitoring.pages.land import Land, Tracts
from standbook.monitoring.pages.sampling import Sampling
from standbook.monitoring.specs import ROLES, source_of
from standbook.quantifying.calculating import quantify
from standbook.quantifying.confidential import STAND_IN, confidential_pages
from standbook.quantifying.project import FIRST_STEP, Project, Sheet
from standbook.quantifying.project_data import ProjectData
from standbook.questions.edits import get, put
from standbook.questions.entries import Sourced
from standbook.questions.fields import Kind, Raw
from standbook.questions.problems import InputError
from standbook.questions.review import files_named_in

ContentOf = Callable[[str], bytes]
_WHY = b"This stands for a file that is left out of the public copy, since it may name people or show the plots.\n"


class _NotingModels(FileFieldData):
    """Only a methodology knows which of its answers name a growth model's output, so this sees what it asks for."""

    def __init__(self, content_of: ContentOf) -> None:
        super().__init__(lambda name, sha256: content_of(name))
        self.names: set[str] = set()

    def fvs(self, files: tuple[FvsFile, ...]) -> FvsOutput:
        self.names |= {each.name for each in files}
        return super().fvs(files)


def _as_geojson(section: Tracts, sheet: Sheet) -> bytes:
    """With no attribute but a stratum's name, since a parcel's often name its owner."""

    def wrapped(points: np.ndarray) -> np.ndarray:
        return np.asarray(points - np.where(points[:, :1] > 180, [360, 0], 0))

    features = [
        {
            "type": "Feature",
            "properties": {"name": each.name if section.is_strata else f"Parcel {number}"},
            "geometry": shapely.geometry.mapping(shapely.transform(each.shape, wrapped)),
        }
        for number, each in enumerate(section.tracts(sheet.scope), 1)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


class _PublicCopy:
    def __init__(self, project: Project, content_of: ContentOf) -> None:
        self.models = _NotingModels(content_of)
        self.project, self.content_of = Project(project.methodology, project.stored, self.models), content_of
        with suppress(InputError, CalculationError):
            quantify(self.project)
        hidden = confidential_pages(project)
        # The sampling design's seed would give the plots' places again.
        self.sheets = [
            each
            for each in self.project.sheets.values()
            if each.raw and each.key not in hidden and each.step.model is not Sampling
        ]
        self.pages: dict[str, Raw] = {each.key: deepcopy(each.raw) for each in self.sheets}
        self.pages |= {key: {"confidential": True} for key in hidden}
        self.contents: dict[str, bytes] = {}
        self.rewritten: set[tuple[str, str]] = set()

    def _keep(self, sheet: Sheet, path: str, name: str, content: bytes) -> None:
        if self.contents.setdefault(name, content) != content:
            self.contents[name := f"{len(self.contents)}-{name}"] = content
        put(self.pages[sheet.key], path, name)
        self.rewritten.add((sheet.key, path))

    def pin_what_is_filled_in(self, sheet: Sheet) -> None:
        """A number or a date can be filled in from a file, or from an attribute, that the copy leaves out."""
        for entry in sheet.entries:
            if (
                entry.filled_from
                and entry.field.kind in (Kind.NUMBER, Kind.PLAIN_NUMBER, Kind.DATE)
                and not sheet.step.in_field
            ):
                value = entry.value.isoformat() if isinstance(entry.value, date) else entry.value
                put(self.pages[sheet.key], entry.location.path, value)

    def rewrite_land(self, sheet: Sheet, page: Land) -> None:
        raw = self.pages[sheet.key]
        for number, section in enumerate([page.parcels, *(each.strata for each in page.stratifications)]):
            if not section.file.hidden and section.file.value:
                with suppress(InputError):
                    content = _as_geojson(section, sheet)
                    put(raw, section.location.path, {"given_by": "map", "attribute": "name"})
                    self._keep(
                        sheet,
                        section.file.location.path,
                        f"strata-{number}.geojson" if number else "parcels.geojson",
                        content,
                    )
        for number, row in enumerate(raw.get("parcels", {}).get("areas", {}).get("rows", []), 1):
            row["name"] = f"Parcel {number}"

    def rewrite_field_files(self, sheet: Sheet, page: InventoryFiles) -> None:
        for section in (*(getattr(page, role) for role in ROLES), *page.more_trees):
            if section.file.value in self.project.data.files:
                source = source_of(sheet.scope, section)
                positions = [
                    heading for heading, meaning in source.columns.items() if meaning in ("latitude", "longitude")
                ]
                if content := field_file_in_public(
                    self.content_of(source.name), source.name, source.encoding, positions
                ):
                    stem, suffix = PurePath(source.name).stem, PurePath(source.name).suffix
                    name = source.name if withheld([stem], self.project) == [stem] else f"field-file{suffix}"
                    self._keep(sheet, section.file.location.path, name, content)

    def withhold_other_files(self, sheet: Sheet) -> None:
        for location, name in (use for entry in sheet.entries for use in files_named_in(entry)):
            if (sheet.key, location.path) not in self.rewritten:
                is_model = name in self.models.names
                self._keep(
                    sheet, location.path, name if is_model else STAND_IN, self.content_of(name) if is_model else _WHY
                )

    def _prose_paths(self, sheet: Sheet) -> Iterator[str]:
        """Other text names something that the calculation looks up, such as a stratum."""
        for entry in sheet.entries:
            ask = entry.field.ask
            if entry.field.kind is Kind.TEXT and entry.value and (ask.long or ask.personal or sheet.key == FIRST_STEP):
                yield entry.location.path
            if isinstance(entry, Sourced) and isinstance(entry.raw, dict):
                yield from (
                    f"{entry.location.path}.{key}"
                    for key, each in entry.raw.items()
                    if isinstance(each, str) and key not in ("evidence", "value")
                )

    def withhold_prose(self) -> None:
        places = [(self.pages[each.key], path) for each in self.sheets for path in self._prose_paths(each)]
        places = [(raw, path) for raw, path in places if isinstance(get(raw, path), str)]
        for number, ((raw, path), text) in enumerate(
            zip(places, withheld([get(*each) for each in places], self.project), strict=True)
        ):
            # Two owners must not come to have the same name.
            put(raw, path, f"{WITHHELD} {number}" if text == WITHHELD and path.endswith(".name") else text)


def public_folder_files(project: Project, content_of: ContentOf) -> dict[str, bytes]:
    """Of the files, only those that the tonnes are calculated from are kept."""
    copy = _PublicCopy(project, content_of)
    for sheet in copy.sheets:
        if isinstance(sheet.page, Land):
            copy.rewrite_land(sheet, sheet.page)
        elif isinstance(sheet.page, InventoryFiles):
            copy.rewrite_field_files(sheet, sheet.page)
        copy.pin_what_is_filled_in(sheet)
        copy.withhold_other_files(sheet)
    copy.withhold_prose()
    for sheet, task in project.tasks():
        if (name := task.file(sheet.scope)) in project.data.files:
            content = content_of(name)
            copy.contents[name] = task.in_public(content) if confidential_pages(project) else content
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in copy.contents.items()}
    data = ProjectData(project.data.methodology, copy.pages, hashes)
    return folder_files(Project(project.methodology, data), copy.contents.__getitem__)
