"""Rows that say that their plot was not measured, in their status or in a column that is not read."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from standbook.files.inventory.guessing import words_in
from standbook.files.inventory.unread import NO, word_set
from standbook.forest.inventory import remarks
from standbook.forest.inventory.absent_plots import UNMEASURED
from standbook.forest.inventory.findings import FieldTable
from standbook.forest.inventory.plot_totals import GIVEN_TOTALS
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.statuses import whole

_NOT_MEASURED = (
    r"\b(not |un|no (se |fue )?|non |pas |nao (foi )?|nicht |tidak |belum )"
    r"(visit|measur|sampl|survey|found|located|medid|midio|muestr|amostr|mesur|aufgenommen|gemessen|diukur)"
    r"|inacces|inacess|(no|sin|sem|pas d.?) ?(acces|acess)|unzuganglich|abandon|dropped|denied"
    r"|\b(could ?n.?t|could not|unable to) (be )?(measur|reach|acces|find|found|locat|sampl|visit)"
    r"|\b(skipped|unreachable|not done|sin medir|non.?sampled|refused|pending|pendiente de|pendente)\b"
)
_SAYS_EMPTY = r"\b(no trees?|sin arbol|sem arvor|pas d.arbre|keine baume)"
_MEASURED = word_set(
    "measured visited sampled surveyed accessible medida medido visitada muestreada amostrada mesuree visitee "
    "gemessen aufgenommen diukur"
)


def marked(table: FieldTable, headings: Mapping[str, str], spec: InventorySpec) -> FieldTable:
    """`headings` are those of the unread columns, by their names in the frame."""
    frame = table.frame
    if spec.is_census or table.role not in ("trees", "plots") or not table.has("plot"):
        return table
    # A row that describes a tree speaks of that tree.
    described = [each for each in ("tree", "dbh", "height", "volume") if each in frame]
    if any(not frame[each].null_count() for each in described):
        return table
    is_bare = pl.all_horizontal(
        pl.col("plot").is_not_null(),
        *(pl.col(each).is_null() for each in described),
        *(pl.col(each).fill_null(0) == 0 for each in GIVEN_TOTALS if each in frame),
    )
    bare = frame.filter(is_bare)
    not_sampled = {whole(code) for code, status in spec.statuses.items() if status == "not_sampled"}
    said = []
    for name, heading in {**headings, **{each: "" for each in ("status", "species") if each in frame}}.items():
        cells = bare[name].cast(pl.String).drop_nulls().unique()
        asks_if_measured = bool(_MEASURED & set(words_in(heading)))
        pattern = _NOT_MEASURED + f"|{NO}" * asks_if_measured
        words = remarks.all_plain(cells)
        found = cells.filter(words.str.contains(pattern) & ~words.str.contains(_SAYS_EMPTY)).to_list()
        # Where the others are ticked.
        if asks_if_measured and 2 * frame[name].null_count() < len(frame) and bare[name].null_count():
            said.append(pl.col(name).is_null())
        found += [each for each in cells if whole(each) in not_sampled] if name == "status" else []
        said += [pl.col(name).cast(pl.String).is_in(found)] if found else []
    if not said:
        return table
    return replace(table, frame=frame.with_columns((is_bare & pl.any_horizontal(said)).alias(UNMEASURED)))
