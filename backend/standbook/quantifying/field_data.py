"""How a methodology reaches what is inside a project's GIS, field and model files, which it cannot read itself."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from standbook.forest.benchmark.index import IndexTable
    from standbook.forest.benchmark.sources import File, IndexSource, PlotDraw
    from standbook.forest.census import PlantingUnits
    from standbook.forest.growth.fvs import FvsFile, FvsOutput
    from standbook.forest.inventory.inventory import Inventory
    from standbook.forest.inventory.spec import InventorySpec
    from standbook.forest.land.instances import Instance
    from standbook.forest.land.layer import Layer, LayerSource

_NO_FILES = "This project was opened without its files."


class NotReadYetError(ValueError):
    """A job is reading the file. Nothing is wrong with the answer that names it."""


class FieldData:
    """Each method raises a ValueError that tells the user why it has no answer."""

    is_waiting = False
    """Whether a job is still reading one of the files that were asked for."""
    trusts_stored = True
    """Whether a task's stored result is taken as it is, where it could be worked out again from the files."""

    def content(self, name: str, sha256: str) -> bytes:
        raise ValueError(_NO_FILES)

    def fvs(self, files: tuple[FvsFile, ...]) -> FvsOutput:
        raise ValueError(_NO_FILES)

    def layer(self, source: LayerSource) -> Layer:
        raise ValueError(_NO_FILES)

    def stocking_index(self, source: IndexSource, draw: PlotDraw | None) -> IndexTable:
        raise ValueError(_NO_FILES)

    def planting_units(self, file: File) -> PlantingUnits:
        raise ValueError(_NO_FILES)

    def instances(self, file: File) -> list[Instance]:
        raise ValueError(_NO_FILES)

    def inventory(self, spec: InventorySpec) -> Inventory:
        raise ValueError(_NO_FILES)


@dataclass(frozen=True)
class FieldRules:
    """What a standard lays down for every inventory."""

    trees_above_cm: float | None = None
    lying_from_cm: float = 0
    least_transect_m: float = 0
    oldest_plots_years: int | None = None
    needs_equation_test: bool = False
    """Whether a borrowed biomass equation has to be tested on felled trees."""
    needs_boles: bool = False
    confidence_pct: float | None = None
    is_precise_by_stratum: bool = False
