"""The last step of a trace: the rows behind one plot's total."""

from dataclasses import dataclass
from typing import Any

import polars as pl

from standbook.figures.numerals import display
from standbook.figures.origins import Measured
from standbook.web.inventory.services.store import inventory_of, result_for
from standbook.web.projects.models import Project

_MOST_ROWS = 1000
_VALUE_OF = {
    "above_biomass": "above_kg",
    "below_biomass": "below_kg",
    "dead_biomass": "dead_kg",
    "bole_biomass": "bole_kg",
    "volume": "volume_m3",
}
# The heading, the unit, and the decimals for a number.
_COLUMNS: dict[str, tuple[str, str, int | None]] = {
    "row": ("Row", "", None),
    "tree": ("Tree", "", None),
    "species": ("Species", "", None),
    "dbh_cm": ("Diameter", "cm", 1),
    "height_m": ("Height", "m", 1),
    "volume_m3": ("Volume", "m³", 3),
    "wood_density": ("Density", "g/cm³", 2),
    "trees_per_ha": ("Stands for", "trees/ha", 2),
    "above_kg": ("Weight", "kg", 1),
    "below_kg": ("Roots", "kg", 1),
    "dead_kg": ("Weight", "kg", 1),
    "bole_kg": ("Bole", "kg", 1),
}


@dataclass(frozen=True)
class TreeRows:
    version: int
    rows: list[dict[str, Any]]
    unlisted: int

    @property
    def _shown(self) -> list[str]:
        return [name for name in _COLUMNS if any(row.get(name) not in (None, "") for row in self.rows)]

    @property
    def columns(self) -> list[tuple[str, str, bool]]:
        return [
            (heading, unit, decimals is not None) for heading, unit, decimals in map(_COLUMNS.__getitem__, self._shown)
        ]

    @property
    def cells(self) -> list[list[tuple[str, bool]]]:
        shown = self._shown
        return [[(_text(row, name), _COLUMNS[name][2] is not None) for name in shown] for row in self.rows]

    @property
    def files(self) -> list[str]:
        return list(dict.fromkeys(row["file"] for row in self.rows))

    @property
    def has_predicted(self) -> bool:
        return any(row["height_predicted"] for row in self.rows)


def _text(row: dict[str, Any], name: str) -> str:
    value, decimals = row[name], _COLUMNS[name][2]
    if value is None:
        return ""
    return (
        str(value)
        if decimals is None
        else display(value, decimals) + ("*" if name == "height_m" and row["height_predicted"] else "")
    )


def tree_rows(project: Project, origin: Measured, plot_place: int) -> TreeRows | None:
    result = result_for(project, origin.inventory)
    column = _VALUE_OF.get(origin.quantity)
    if result is None or column is None or not result.trees_sha256:
        return None
    counted = pl.col("above_kg" if column == "volume_m3" else column).is_not_null()
    others = {"above_kg", "below_kg", "dead_kg", "bole_kg"} - {column}
    rows = inventory_of(result).tree_rows(plot_place).filter(counted).drop(others, strict=False)
    return TreeRows(result.version.number, rows.head(_MOST_ROWS).to_dicts(), max(rows.height - _MOST_ROWS, 0))
