"""Imported inventories in storage: plots and trees as Parquet, and the rest in the database."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from typing import Any

import polars as pl
from django.db.models import F

from standbook.files.field_data import FileFieldData
from standbook.files.fvs.reading import read_fvs
from standbook.files.registers import read_instances, read_planting_units
from standbook.forest.benchmark.sources import File
from standbook.forest.census import PlantingUnits
from standbook.forest.growth.fvs import FvsFile, FvsOutput
from standbook.forest.inventory.account import FileAccount
from standbook.forest.inventory.findings import Kind
from standbook.forest.inventory.heights import HeightFit
from standbook.forest.inventory.inventory import Inventory, RowCounts
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.land.instances import Instance
from standbook.forest.land.layer import Layer, LayerSource
from standbook.quantifying.field_data import NotReadYetError
from standbook.web.common import blobs
from standbook.web.inventory.models import ImportResult
from standbook.web.inventory.services.layers import layer_of
from standbook.web.projects.models import Project
from standbook.web.projects.services.derived import StillWorkingError


def stored_fields(inventory: Inventory) -> dict[str, Any]:
    """For an ImportResult. Pairs are kept in lists, since PostgreSQL reorders an object's keys."""
    details = {
        "files": list(inventory.files),
        "strata_ha": list(inventory.strata_ha.items()),
        "rows": [inventory.rows.read, inventory.rows.used, list(inventory.rows.reasons.items())],
        "warnings": inventory.warnings,
        "height_fits": inventory.height_fits,
        "heights_predicted": inventory.heights_predicted,
        "density_levels": list(inventory.density_levels),
        "accounts": [each.as_lists() for each in inventory.accounts],
    }
    trees_sha256 = "" if inventory.trees is None else _store(inventory.trees)
    return {"details": details, "plots_sha256": _store(inventory.plots), "trees_sha256": trees_sha256}


def _store(frame: pl.DataFrame) -> str:
    buffer = io.BytesIO()
    frame.write_parquet(buffer, compression="lz4")
    return blobs.store(buffer.getvalue())


def _frame(sha256: str) -> pl.DataFrame:
    return pl.read_parquet(blobs.read(sha256, "An imported inventory"))


# A period rests on the plots of every visit so far. They are small beside the trees, of which few are kept.
_plots = lru_cache(maxsize=128)(_frame)


@lru_cache(maxsize=4)
def inventory_of(result: ImportResult) -> Inventory:
    details = result.details
    read, used, reasons = details["rows"]
    return Inventory(
        details["files"],
        dict(details["strata_ha"]),
        _plots(result.plots_sha256),
        RowCounts(read, used, dict(reasons)),
        [Kind(*each) for each in details["warnings"]],
        [HeightFit(*each) for each in details["height_fits"]],
        details["heights_predicted"],
        (lambda: _frame(result.trees_sha256)) if result.trees_sha256 else None,
        [*map(FileAccount.from_lists, details.get("accounts", []))],
        [*map(tuple, details.get("density_levels", []))],
    )


def result_for(project: Project, key: str) -> ImportResult | None:
    return ImportResult.objects.filter(version__project=project, version__key=key).select_related("version").first()


@lru_cache(maxsize=2)
def _fvs(files: tuple[FvsFile, ...]) -> FvsOutput:
    return read_fvs(files, lambda file: blobs.read(file.sha256, file.name))


@lru_cache(maxsize=16)
def _planting_units(file: File) -> PlantingUnits:
    return read_planting_units(blobs.read(file.sha256, file.name), file.name)


@lru_cache(maxsize=4)
def _instances(file: File) -> list[Instance]:
    return read_instances(blobs.read(file.sha256, file.name), file.name)


@contextmanager
def _despite_damage() -> Iterator[None]:
    try:
        yield
    except blobs.DamagedFileError as error:
        raise ValueError(str(error)) from None  # The rest of the project must still open.


class StoredFieldData(FileFieldData):
    trusts_stored = True

    def __init__(self, project: Project, can_wait: bool = False) -> None:
        super().__init__(self.content)
        self._can_wait = can_wait
        self._project = project

    @cached_property
    def _results(self) -> dict[str, ImportResult]:
        results = ImportResult.objects.filter(version__project=self._project).defer("findings")
        return {each.key: each for each in results.annotate(key=F("version__key"))}

    @_despite_damage()
    def content(self, name: str, sha256: str) -> bytes:
        return blobs.read(sha256, name)

    @_despite_damage()
    def layer(self, source: LayerSource) -> Layer:
        found = self._once(source, lambda: self._layer(source))
        if isinstance(found, ValueError):
            raise found.with_traceback(None)
        return found

    def _layer(self, source: LayerSource) -> Layer | ValueError:
        try:
            return layer_of(self._project, source, can_wait=self._can_wait)
        except StillWorkingError as error:
            self.is_waiting = True
            return NotReadYetError(f"{source.name} is being read." if error.job.is_active else str(error))

    @_despite_damage()
    def fvs(self, files: tuple[FvsFile, ...]) -> FvsOutput:
        return _fvs(files)

    @_despite_damage()
    def planting_units(self, file: File) -> PlantingUnits:
        return _planting_units(file)

    @_despite_damage()
    def instances(self, file: File) -> list[Instance]:
        return _instances(file)

    def inventory(self, spec: InventorySpec) -> Inventory:
        result = self._results.get(spec.key) or result_for(self._project, spec.key)
        if result is None:
            raise ValueError("It has not been imported with its present files and choices.")
        if result.errors:
            raise ValueError("Its import found errors.")
        return inventory_of(result)


def imports_done(project: Project) -> int:
    return ImportResult.objects.filter(version__project=project).count()
