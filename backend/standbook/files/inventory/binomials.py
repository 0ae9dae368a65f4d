"""Species whose genus and epithet stand in two columns."""

from dataclasses import replace

import polars as pl

from standbook.forest.inventory.codes import key, key_of
from standbook.forest.inventory.findings import FieldTable
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.statuses import BY_WORD


def with_whole_names(table: FieldTable, spec: InventorySpec) -> FieldTable:
    """With no table of densities, only the names in the species list are joined, since the rest may be its codes."""
    if not table.has("genus"):
        return table
    genus = pl.col("genus").str.strip_chars()
    cell = (pl.col("species") if table.has("species") else pl.lit(None)).cast(pl.String).str.strip_chars()
    whole = pl.concat_str(genus, cell.str.replace(r"^[A-Z]\.\s*", ""), separator=" ", ignore_nulls=True)
    listed = [key_of(each.name) for each in spec.species]
    is_code = key(cell).is_in(listed) & ~cell.str.contains(r"^\p{Ll}+$")
    stands_alone = is_code | key(cell).is_in([*BY_WORD]) | key(cell).str.starts_with(key(genus) + " ") | (cell == genus)
    joins = key(whole).is_in(listed) | (spec.looks_up_densities & ~stands_alone.fill_null(False))
    frame = table.frame.with_columns(species=pl.when(joins & genus.is_not_null()).then(whole).otherwise(cell))
    return replace(table, frame=frame, headings={"species": table.headings["genus"], **table.headings})
