"""Unread columns that say that trees were counted on more or less than their plot's area."""

import polars as pl

from standbook.files.inventory.unread import Doubt, Unread, word_set

_NEST = word_set("nest nested subplot subparcela tingkat anillo ring circle kreis cercle")
_NOT_A_NEST = word_set("species class clase classe klasse kelas dominance crown storey product assortment quality")
_PARTS = word_set("subplots subparcelas subunidades subunits quadrats teilflachen")
_FRACTION = word_set("fraction proportion fraccion fracao proporcion proporcao anteil proporsi")
_SAMPLED = word_set("sampled measured tallied muestreada medida amostrada mesuree aufgenommen diukur")
_MOST_NESTS = 4
_TELLING_ROWS = 12


def nests(column: Unread) -> Doubt | None:
    """The column parts the trees exactly by their size, though all are expanded alike."""
    table = column.table
    if len(column.spec.nests) > 1 or table.scheme or table.has("trees_per_ha", "baf") or "dbh" not in table.frame:
        return None
    if not (1 < len(column.texts) <= _MOST_NESTS and table.has("plot")) or column.says(_NOT_A_NEST):
        return None
    frame = column.sample.frame().drop_nulls(["dbh", column.name])
    if table.has("plot_area") and frame.select((pl.col("plot_area").n_unique().over("plot") > 1).any()).item():
        return None
    size = pl.col("dbh")
    parts = frame.group_by(column.name).agg(least=size.min(), most=size.max(), rows=pl.len()).sort("least")
    are_apart = len(parts) > 1 and (parts["least"] > parts["most"].shift()).all()
    is_named = (column.says(_NEST) and (column.name != "subplot" or column.numbers is None)) or column.matching(
        r"^\d+ ?m? ?x ?\d+"
    )
    is_telling = len(frame) >= _TELLING_ROWS and (parts["rows"] > 2).all()
    if are_apart and (is_named or is_telling) and column.varies_within_a_plot():
        cause = "This column parts the trees by size, as the nests of a plot do. If so, give each nest's size."
        return Doubt(cause, ())
    return None


def nest_sizes(column: Unread) -> Doubt | None:
    is_sized = column.says(word_set("m2 m area size radius radio raio rayon ha")) or "²" in column.heading
    if len(column.spec.nests) < 2 and column.numbers is not None and column.says(_NEST - {"circle"}) and is_sized:
        return Doubt("This column looks like the size of a nest. Give each nest's size, and its smallest diameter.", ())
    return None


def part_of_the_plot(column: Unread) -> Doubt | None:
    if column.numbers is None or column.table.has("trees_per_ha") or column.numbers.is_in([1.0, 100.0]).all():
        return None
    is_share = (column.says(_FRACTION | {"pct", "percent"}) or "%" in column.heading) and column.says(_SAMPLED)
    cause = "This column may change the area that was measured. A plot's area has to be the whole of that."
    return Doubt(cause, ()) if is_share or column.says(_PARTS) else None
