"""A project's GIS, field and model files, read when they are first asked for."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from standbook.files.errors import FileError
from standbook.files.fvs.reading import read_fvs
from standbook.files.gis.reading import read_layer
from standbook.files.imagery.table import read_index_table
from standbook.files.inventory.answering import in_a_folder
from standbook.files.inventory.importing import import_inventory
from standbook.files.registers import read_instances, read_planting_units
from standbook.forest.benchmark.index import IndexTable
from standbook.forest.benchmark.sources import File, IndexSource, PlotDraw
from standbook.forest.census import PlantingUnits
from standbook.forest.growth.fvs import FvsFile, FvsOutput
from standbook.forest.inventory.findings import FieldDataError, Findings
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.land.instances import Instance
from standbook.forest.land.layer import Layer, LayerSource
from standbook.quantifying.field_data import FieldData

T = TypeVar("T")


class FileFieldData(FieldData):
    trusts_stored = False

    def __init__(self, content_of: Callable[[str, str], bytes]) -> None:
        """`content_of` takes a file's name and its SHA-256."""
        self._content_of = content_of
        self._known: dict[Hashable, Any] = {}
        self._inventories: dict[str, Inventory] = {}

    def _once(self, key: Hashable, read: Callable[[], T]) -> T:
        if key not in self._known:
            self._known[key] = read()
        found: T = self._known[key]
        return found

    def content(self, name: str, sha256: str) -> bytes:
        return self._content_of(name, sha256)

    def layer(self, source: LayerSource) -> Layer:
        return self._once(source, lambda: read_layer(source, self.content(source.name, source.sha256)))

    def fvs(self, files: tuple[FvsFile, ...]) -> FvsOutput:
        return self._once(files, lambda: read_fvs(files, lambda file: self.content(*file)))

    def stocking_index(self, source: IndexSource, draw: PlotDraw | None) -> IndexTable:
        if isinstance(source, File):
            return self._once(("index", source), lambda: read_index_table(self.content(*source), source.name))
        if draw is None:
            raise FileError("The plots were matched from a table, so their later values have to come as a table too.")
        from standbook.files.imagery.plots import draw_plots, index_of  # GDAL and SciPy are slow to load.

        plots = self._once(draw, lambda: draw_plots(draw, lambda file: self.content(*file), self.layer))
        return self._once((source, draw), lambda: index_of(plots, source, lambda file: self.content(*file)))

    def planting_units(self, file: File) -> PlantingUnits:
        return self._once(("units", file), lambda: read_planting_units(self.content(*file), file.name))

    def instances(self, file: File) -> list[Instance]:
        return self._once(("instances", file), lambda: read_instances(self.content(*file), file.name))

    def inventory(self, spec: InventorySpec) -> Inventory:
        if spec.key not in self._inventories:
            findings = Findings()
            try:
                found = import_inventory(spec, lambda source: self._content_of(source.name, source.sha256), findings)
            except FieldDataError as error:
                messages = findings.messages({"error": 50, "warning": 0})
                lines = (line for each in messages for line in (each.text, *in_a_folder(each.answers)))
                raise FileError("\n".join([str(error), *lines])) from None
            self._inventories[spec.key] = found
        return self._inventories[spec.key]
