"""Unread columns whose heading says nothing, but whose values fall as those of visits, counts or statuses do."""

from itertools import pairwise

import polars as pl

from standbook.files.inventory.guessing import guess
from standbook.files.inventory.unread import Doubt, Unread, word_set
from standbook.forest.inventory.codes import unaccented
from standbook.forest.inventory.statuses import YES_NO

AGE = word_set("age edad idade alter umur usia months meses mois monate bulan")

# What crews also record of a tree in small numbers or ticks.
_DESCRIPTIVE = AGE | word_set(
    "crown canopy copa houppier krone kronenklasse tajuk cclcd class clase classe klasse kelas kraft dominance "
    "position posicion posicao sociologica storey layer light illumination quality calidad qualidade qualite "
    "qualitat gute kualitas grade form forma forme shape straightness lean leaning damage dano danos defect degat "
    "schaden kerusakan bark flower flowering fruit fruiting liana lianas cipo vines photo foto crew team equipe "
    "equipo observer row line fila linha linea rang reihe baris quadrat quadrant subquadrat sector distance dist "
    "azimuth bearing height ht altura hauteur hohe tinggi pom hom logs page planting planted plantio plantacion "
    "plantation"
)
_MOST_VISITS = 12
_MOST_CODES = 6
_LARGEST_COUNT = 200


def visits(column: Unread) -> Doubt | None:
    """The column parts most plots into like sets of trees, and each set is the one before, grown."""
    table, is_age = column.table, column.says(AGE)
    size = next((each for each in ("dbh", "volume") if each in table.frame), None)
    if table.has("visit") or not table.has("plot") or size is None or not 1 < len(column.texts) <= 200:
        return None
    if not is_age and (column.says(_DESCRIPTIVE) or guess(column.heading, "trees").quantity):
        return None
    frame = column.sample.frame().drop_nulls(size)
    if frame.is_empty() or frame[column.name].null_count():
        return None
    label = pl.col(column.name).str.strip_chars()
    frame = frame.with_columns(plot=pl.struct(column.plot_ids()).rank("dense"), label=label)
    order = label.str.replace(",", ".").cast(pl.Float64, strict=False) if column.numbers is not None else pl.col("row")
    sets = (
        frame.with_columns(order=order, place=pl.int_range(pl.len()).over("plot"))
        .group_by("plot", "label")
        .agg(
            pl.col("order").min(),
            sizes=pl.col(size),
            is_block=pl.col("place").max() - pl.col("place").min() < pl.len(),
        )
        .sort("plot", "order")
    )
    by_plot = [each for each in sets.partition_by("plot") if 1 < len(each) <= _MOST_VISITS]
    if 2 * len(by_plot) < sets["plot"].n_unique():
        return None
    # Where each tree has an id of its own, or the sets are mingled, only a likeness tree by tree will do.
    has_own_ids = table.has("tree") and not frame.select("plot", "tree").is_duplicated().any()
    is_shared = is_age or any(len(each) > 1 for each in sets["sizes"]) or sets["label"].is_duplicated().all()
    alike = 0
    for plot in by_plot:
        sizes = plot["sizes"].to_list()
        is_loose = is_shared and plot["is_block"].all() and not has_own_ids
        alike += all(
            _are_paired(*each) or _are_paired(*each[::-1]) or (is_loose and (is_age or _has_grown(*each)))
            for each in pairwise(sizes)
        )
    if alike < 0.75 * len(by_plot):
        return None
    cause = "This column parts each plot into sets of trees that look like visits to it."
    return Doubt(cause, ["visit", "subplot", "plot_group"])


def _are_paired(before: list[float], after: list[float]) -> bool:
    pairs = list(zip(before, after, strict=False))
    close = sum(0.98 * old <= new <= 1.25 * old for old, new in pairs)
    is_varied = len(pairs) > 2 and max(before) > 1.5 * min(before)
    return is_varied and close >= 0.8 * max(len(before), len(after))


def _has_grown(before: list[float], after: list[float]) -> bool:
    old, new = sum(before) / len(before), sum(after) / len(after)
    # One tree thicker than another says little.
    return old < new <= (3 if len(before) > 2 else 1.4) * old and 0.4 <= len(after) / len(before) <= 2.5


def plot_visits(column: Unread, *, is_named: bool) -> Doubt | None:
    """In a table of plots, the column tells apart the rows that a plot has several of."""
    table = column.table
    if table.has("visit") or not table.has("plot") or not (is_named or 2 * len(column.texts) <= len(table.frame)):
        return None
    ids = [*column.plot_ids(), *(each for each in ("measured_on", "year") if table.has(each))]
    if (
        table.frame.select(ids).is_duplicated().any()
        and not table.frame.select(*ids, column.name).is_duplicated().any()
    ):
        return Doubt("Plots are listed several times, and this column looks like the visit.", ["visit"])
    return None


def codes(column: Unread) -> Doubt | None:
    """Most trees are alive and stand alone, so a status or a count is mostly one small number, or a blank."""
    table = column.table
    if table.scheme or not table.has("plot") or len(column.texts) > _LARGEST_COUNT:
        return None
    if column.says(_DESCRIPTIVE) or guess(column.heading, "trees").quantity:
        return None
    words = {unaccented(each).removesuffix(".0") for each in column.texts}
    is_flag, is_whole = words <= YES_NO.keys(), all(each.isascii() and each.isdecimal() for each in words)
    if not (is_flag or is_whole):
        return None
    frame = column.sample.frame()
    # A rare code may first appear far down.
    frame = frame if frame[column.name].n_unique() > 1 else table.frame
    frame = frame.drop_nulls("dbh") if "dbh" in frame else frame
    # What holds for a whole plot describes the plot.
    if not frame.select((pl.col(column.name).n_unique().over(column.plot_ids()) > 1).any()).item():
        return None
    tallies = frame[column.name].value_counts(sort=True, name="rows")
    most = tallies["rows"][0]
    meanings: list[str] = []
    is_code = is_flag or (len(words) <= _MOST_CODES and all(len(each) == 1 for each in words))
    if is_code and not table.has("status") and (most >= 0.6 * len(frame) or (is_flag and most > 1)):
        meanings += ["is_dead", "is_alive", "is_in_plot"] if is_flag else ["status"]
    if is_whole and not table.has("tree_count") and 1 < max(map(int, words)) <= _LARGEST_COUNT:
        ones = tallies.filter(pl.col(column.name).str.contains(r"^\s*1(\.0)?\s*$"))["rows"].sum()
        is_mostly_one = ones >= 0.6 * len(frame) if table.has("tree") else ones > 0 and 2 * ones >= most
        meanings += ["tree_count"] * bool(is_mostly_one and not _is_numbering(column, frame) and not table.has("stem"))
    return Doubt("By its values, this column could be a status or a count.", meanings) if meanings else None


def _is_numbering(column: Unread, frame: pl.DataFrame) -> bool:
    """The numbers of trees, rows and subplots mostly stay or go up by one, and start again with the plot."""
    steps = frame.select(pl.col(column.name).cast(pl.Float64, strict=False).diff().over(column.plot_ids()))
    step = steps.to_series().drop_nulls()
    return bool((step == 1).all() or (len(step) > 8 and (step == 1).any() and step.is_in([0.0, 1.0]).all()))
