"""An inventory's tree rows, with the formulas that weigh them."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import polars as pl
from xlsxwriter.utility import xl_col_to_name

from standbook.forest.inventory import formula, jenkins
from standbook.forest.inventory.biomass import Allometry
from standbook.forest.inventory.codes import coded
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.species import Species, resolve
from standbook.forest.inventory.statuses import FATES
from standbook.reports.workbook.expressions import Term, UntranslatableError, as_formula

HEADINGS = {
    "file": "File",
    "row": "Row",
    "plot": "Plot",
    "tree": "Tree",
    "species": "Species",
    "status": "Status",
    "dbh_cm": "Diameter, cm",
    "height_m": "Height, m",
    "volume_m3": "Volume, m³",
    "wood_density": "Wood density, g/cm³",
    "trees_per_ha": "Stands for, trees/ha",
    "above_kg": "Above ground, kg",
    "below_kg": "Roots, kg",
    "dead_kg": "Standing dead, kg",
    "bole_kg": "Bole, kg",
}
FIRST_ROW = 3
_LETTERS = {name: xl_col_to_name(place) for place, name in enumerate(HEADINGS)}
_MEASURES = {"dbh": "dbh_cm", "height": "height_m", "volume": "volume_m3", "wood_density": "wood_density"}
_SUMMED = {
    "above_biomass": "above_kg",
    "below_biomass": "below_kg",
    "dead_biomass": "dead_kg",
    "bole_biomass": "bole_kg",
}


class _OfOneSpecies(Allometry):
    """Its coefficients are plain numbers."""

    def of_each(self, value: Callable[[Species], object], dtype: type[pl.DataType] = pl.Float64) -> pl.Expr:
        return pl.lit(value(self.species[0]), dtype)

    def _own_equations(self) -> pl.Expr:
        return formula.parse(self.species[0].rule.equation).expression


@dataclass(frozen=True)
class TreeSheet:
    title: str
    name: str
    spec: InventorySpec
    rows: pl.DataFrame
    """By plot, with `plot_place`."""

    @classmethod
    def of(cls, title: str, name: str, spec: InventorySpec, inventory: Inventory, trees: pl.DataFrame) -> "TreeSheet":
        rows = inventory.tree_rows().with_columns(trees["plot_place"]).sort("plot_place", maintain_order=True)
        return cls(
            title, name, spec, rows.with_columns(pl.lit(None).alias(each) for each in HEADINGS if each not in rows)
        )

    def plot_total(self, quantity: str, place: int) -> str | None:
        """Nothing for what does not come from the trees."""
        if quantity not in (*_SUMMED, "volume"):
            return None
        first, end = (FIRST_ROW + 1 + self.rows["plot_place"].search_sorted(each) for each in (place, place + 1))
        if first == end:
            return "0"

        def span(column: str) -> str:
            return f"'{self.title}'!{_LETTERS[column]}{first}:{_LETTERS[column]}{end - 1}"

        if quantity == "volume":
            return f'SUMPRODUCT(--({span("status")}="{FATES["live"]}"),{span("volume_m3")},{span("trees_per_ha")})'
        return f"SUMPRODUCT({span(_SUMMED[quantity])},{span('trees_per_ha')})/1000"

    def formulas(self) -> dict[tuple[int, str], str]:
        """By row and column, for live trees. A row keeps its bare value where its formula would give another."""
        live = self.rows.with_row_index("place").filter(status=FATES["live"])
        groups = live.partition_by("species", as_dict=True)
        found: dict[tuple[int, str], str] = {}
        for species, rows in zip(
            resolve([name for (name,) in groups], self.spec.species), groups.values(), strict=True
        ):
            with suppress(UntranslatableError, formula.FormulaError):
                for column, text, places in self._of_species(species, rows):
                    found |= {(place, column): text.replace("#", str(FIRST_ROW + 1 + place)) for place in places}
        return found

    def _of_species(self, species: Species, rows: pl.DataFrame) -> Iterator[tuple[str, str, list[int]]]:
        """In a formula, # stands for the number of its row."""
        allometry = _OfOneSpecies(self.spec, coded(rows, "species"), [species])
        is_softwood = bool(species.fia and jenkins.is_softwood(species.fia))
        terms: dict[str, Term] = {name: f"{_LETTERS[column]}#" for name, column in _MEASURES.items()}
        terms |= {"softwood": is_softwood, "cull": None}
        frame = rows.with_columns(**_MEASURES, softwood=is_softwood, cull=pl.lit(None, pl.Float64))
        weights = allometry.weights()
        for name, step in weights.steps:
            frame = frame.with_columns(step.alias(name))
            terms[name] = as_formula(step, terms)
        frame = frame.with_columns(above="above_kg")
        terms["above"] = f"{_LETTERS['above_kg']}#"
        volume = formula.parse(self.spec.volume_equation).expression if self.spec.volume_equation else None
        for column, expression in (("volume_m3", volume), ("above_kg", weights.above), ("below_kg", weights.roots)):
            if expression is not None and (column == "volume_m3" or self.spec.method != "volume"):
                agrees = (expression - pl.col(column)).abs() <= 1e-9 * pl.col(column).abs()
                yield column, as_formula(expression, terms), frame.filter(agrees)["place"].to_list()
