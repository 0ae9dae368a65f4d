from collections.abc import Mapping
from dataclasses import astuple
from typing import Any, NamedTuple

from django.core import signing

from standbook.files.field_data import FileFieldData
from standbook.files.gis.boundary import from_corners, land_in
from standbook.files.names import safe_name
from standbook.forest.estimate.forecast import Estimate, Land, estimate_from
from standbook.forest.land.layer import LayerSource
from standbook.methodologies.catalogue import all_methodologies, methodology_named
from standbook.monitoring.starting import project_from, why_unfit
from standbook.quantifying.methodology import Methodology
from standbook.reports.estimate import as_pdf
from standbook.web.accounts.models import Organisation, User
from standbook.web.common import blobs
from standbook.web.common.errors import RefusalError
from standbook.web.projects.models import Project
from standbook.web.projects.services import folders, printing

_SALT = "estimate boundary"


class Mapped(NamedTuple):
    source: LayerSource
    land: Land
    content: bytes | None = None
    """None once it is in storage."""

    def read(self) -> bytes:
        return self.content or blobs.read(self.source.sha256, self.source.name)

    def kept(self, user: User) -> str:
        """Signed, so that nobody can name another's file or another area."""
        blobs.store(self.read())
        land = self.land._replace(notices=[each[:200] for each in self.land.notices[:3]])
        return signing.dumps([astuple(self.source), land], salt=f"{_SALT} {user.pk}", compress=True)

    @classmethod
    def recalled(cls, user: User, token: str) -> "Mapped":
        try:
            source, land = signing.loads(token, salt=f"{_SALT} {user.pk}")
        except signing.BadSignature:
            raise RefusalError("This boundary was uploaded by someone else. Upload it again.") from None
        return cls(LayerSource(*source), Land(*land))


def mapped(given: Mapping[str, Any]) -> Mapped | None:
    """From `file` or `corners`, if either is given."""
    if given.get("file") and given.get("corners"):
        raise RefusalError("Give a file or corners, not both.")
    if given.get("file"):
        name, content = blobs.read_upload(given["file"])
    elif given.get("corners"):
        name, content = "drawn-boundary.geojson", from_corners(given["corners"])
    else:
        return None
    settings = (given.get(each, "") if given.get("file") else "" for each in ("layer", "projection"))
    source = LayerSource(safe_name(name), blobs.hash_of(content), *settings)
    return Mapped(source, land_in(source, content), content)


def estimate_of(given: Mapping[str, Any], boundary: Mapped | None) -> Estimate:
    return estimate_from(given, boundary.land if boundary else None)


def methodologies_for(found: Estimate) -> list[tuple[Methodology[Any], str]]:
    """Those for planting, each with why it does not fit. First comes one in use, then the one for most lands."""
    listed = [(each, why_unfit(each, found)) for each in all_methodologies().values() if each.starter]
    return sorted(
        listed, key=lambda pair: (bool(pair[1]), not pair[0].is_in_use, pair[0].starter and pair[0].starter.is_narrow)
    )


def pdf_of(found: Estimate) -> bytes:
    printing.require_engine()
    return as_pdf(found)


def create_project(
    user: User, owner: Organisation, found: Estimate, boundary: Mapped | None, methodology: str, name: str = ""
) -> Project:
    contents = {boundary.source.name: boundary.read()} if boundary else {}
    source = boundary.source if boundary else None
    try:
        draft = project_from(
            found, methodology_named(methodology), name, source, FileFieldData(lambda file, _: contents[file])
        )
    except ValueError as error:
        raise RefusalError(str(error)) from None
    return folders.create(user, owner, draft, contents, "From a first estimate")
