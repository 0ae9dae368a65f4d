"""A project's GIS, field and model files, read when they are first asked for."""

from collections.abc import Callable

from standbook.files.errors import FileError
from standbook.files.fvs.reading import read_fvs
from standbook.files.gis.reading import read_layer
from standbook.files.inventory.answering import in_a_folder
from standbook.files.inventory.importing import import_inventory
from standbook.forest.growth.fvs import FvsFile, FvsOutput
from standbook.forest.inventory.findings import FieldDataError, Findings
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.land.layer import Layer, LayerSource
from standbook.quantifying.field_data import FieldData


class FileFieldData(FieldData):
    def __init__(self, content_of: Callable[[str, str], bytes]) -> None:
        """`content_of` takes a file's name and its SHA-256."""
        self._content_of = content_of
        self._layers: dict[LayerSource, Layer] = {}
        self._inventories: dict[str, Inventory] = {}
        self._outputs: dict[tuple[FvsFile, ...], FvsOutput] = {}

    def content(self, name: str, sha256: str) -> bytes:
        return self._content_of(name, sha256)

    def layer(self, source: LayerSource) -> Layer:
        if source not in self._layers:
            self._layers[source] = read_layer(source, self._content_of(source.name, source.sha256))
        return self._layers[source]

    def fvs(self, files: tuple[FvsFile, ...]) -> FvsOutput:
        if files not in self._outputs:
            self._outputs[files] = read_fvs(files, lambda file: self._content_of(*file))
        return self._outputs[files]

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
