"""Rows of totals, means and notes, which are known by their words and by their arithmetic."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from standbook.files.inventory.filling import names_each_plot_once
from standbook.forest.inventory import remarks
from standbook.forest.inventory.answers import readings_on
from standbook.forest.inventory.findings import FieldTable, Findings

REASON = "A total, a mean or a note"

_TOTAL = (
    "(sub|sous)?[- ]?tota(l|ls|les|is|le|ux)|sum|suma|soma|somat[oó]ri[oa]|somme|(zwischen|gesamt)?summe|(ins)?gesamt"
    "|(gesamt)?ergebnis|(sub ?)?jumlah|[Σ∑]"
)
_MEAN = (
    "mean|average|avg|median|std\\.? ?dev|promedio|m[eé]dia|moyenne|moy|mittel(wert)?|durchschnitt"
    "|rata[- ]?rata|rata2|rerata|[Øø⌀∅]|x̄"
)
# These are labels only as a whole cell.
_OTHER = (
    r"(sampling|standard|std\.?) err.*|error? (de|padr|est).*|intervalo.*|confidence.*|desv\W.*|desviaci.*|"
    r"s\.?d\.?|st\.? ?dev|cv%?|max(imum|imo)?|min(imum|imo)?|count|variance|desvio.*|[eé]cart.type|all( \w+)?|tod[oa]s"
)
_BESIDE = r"[\s:_=()/.-]"
# In a column of ids a label may have the plot's name on either side. Elsewhere, more words make it a remark.
_AS_ID = rf"(?i)(^|{_BESIDE})({_TOTAL}|{_MEAN})($|{_BESIDE})|^\s*({_OTHER}):?\s*$"
_QUALIFIER = r"(\S{1,3}|\S*\d\S*|grand|g[eé]n[eé]ral|geral|plot|parcela|placette|petak|stratum|estrato|strate)"
_AS_REMARK = rf"(?i)^\s*({_QUALIFIER}\s+){{0,2}}({_TOTAL}|{_MEAN})(\s+{_QUALIFIER}){{0,3}}\s*[:.=]?\s*$"
_IDS = ("plot", "tree", "species", "stem", "subplot", "sample", "transect")
_SIZES = ("dbh", "volume", "piece_diameter", "above_carbon", "above_biomass", "volume_per_ha", "plot_volume")
_ROUNDING = 0.051
_ROWS_TRIED = 2000
_MOST_WORDS_IN_A_HEADING = 4

Mask = NDArray[np.bool_]


def without_summaries(
    table: FieldTable,
    texts: Mapping[str, pl.Series],
    unreadable: Mapping[str, pl.DataFrame],
    readings: Sequence[str],
    findings: Findings,
) -> FieldTable:
    """A row is left out where its words and its numbers agree. Where only one of them shows it, it is asked about.

    `texts` has the distinct cells of each column of text, and `unreadable` the words among the numbers.
    """
    if "keep_totals" in readings or len(table.frame) < 2:
        return table
    frame = table.frame
    size = next((each for each in _SIZES if each in frame), None)
    as_id, as_remark, labels = _by_words(table, texts, unreadable)
    lacks_id = _lacks_id(table, size)
    is_alone = _is_alone(frame, unreadable)
    candidates = as_id | as_remark | lacks_id
    is_sum, is_mean = _by_arithmetic(table, candidates)
    agrees = is_sum | is_mean
    is_certain = (as_id | (as_remark & lacks_id)) & (agrees | (is_alone & as_remark)) | (as_remark & is_sum)
    # A planting gap is alone on its row too, and a stratum may be called Media.
    is_doubtful = as_id | (as_remark & (agrees | lacks_id)) | (lacks_id & agrees) | _is_note(frame, is_alone)
    if size:
        is_doubtful |= _by_place(table, size, ~is_certain & ~is_doubtful)
    if not (is_certain | is_doubtful).any():
        return table
    if size and "plot" in frame:
        is_footer = _of_the_same_footer(frame, is_certain | as_id)
        is_doubtful |= _like_the_others(table, size, is_certain) | is_footer
        labels.append(pl.when(pl.Series(is_footer | is_alone)).then("plot"))
        _refuse_sections(table, is_doubtful & is_alone, findings)
    if "leave_out_totals" in readings:
        is_certain |= is_doubtful
    shown = frame.select("row", value=pl.coalesce(*labels, table.written(size or "plot")))
    column = "plot" if frame.filter(is_certain | is_doubtful).select(labels[0].count()).item() else ""
    findings.add(
        table, column, shown.filter(is_certain), "This row is a total, a mean or a note, and is left out.", "warning"
    )
    message = "This looks like a row of totals or means, or a note. Say whether to leave it out."
    findings.add(table, column, shown.filter(is_doubtful & ~is_certain), message, answers=readings_on("totals"))
    is_gone = is_certain | is_doubtful
    findings.accounts[-1].leave_out(REASON, int(is_gone.sum()))
    return replace(table, frame=frame.filter(~is_gone))


def _mask(frame: pl.DataFrame, *conditions: pl.Expr) -> Mask:
    if not conditions:
        return np.zeros(len(frame), dtype=bool)
    return frame.select(pl.any_horizontal(conditions).fill_null(False)).to_series().to_numpy()


def _by_words(
    table: FieldTable, texts: Mapping[str, pl.Series], unreadable: Mapping[str, pl.DataFrame]
) -> tuple[Mask, Mask, list[pl.Expr]]:
    """The rows with such a word in place of an id or a number; those with it alone in any cell; and the words."""
    as_id, as_remark, labels = [], [], [pl.lit(None, pl.String)]
    for name, cells in texts.items():
        column = pl.col(name)
        is_id = name in _IDS or (name == "stratum" and table.role == "strata")
        if not len(worded := cells.filter(cells.str.contains(_AS_ID))):
            continue
        # A label stands on one row, but a name is shared by the rows beside it.
        shared = table.frame.filter(column.is_in(worded.implode()), column == column.shift())[name]
        is_worded = column.is_in(
            worded.filter(~worded.is_in(shared.implode()) | worded.str.contains("(?i)total")).implode()
        )
        if is_id:
            as_id.append(
                is_worded
                & (column.str.contains(rf"{_AS_REMARK}|^(total|all) ") if name in ("species", "stratum") else True)
            )
        as_remark.append(is_worded & column.str.contains(_AS_REMARK))
        labels.insert(0 if name == "plot" else len(labels), pl.when(is_worded).then(column))
    for words in unreadable.values():
        if len(rows := words.filter(pl.col("value").str.contains(_AS_ID))):
            as_id.append(pl.col("row").is_in(rows["row"].implode()))
            as_remark.append(as_id[-1])
            labels.append(pl.col("row").replace_strict(rows["row"], rows["value"], default=None))
    return _mask(table.frame, *as_id), _mask(table.frame, *as_remark), labels


def _lacks_id(table: FieldTable, size: str | None) -> Mask:
    """Rows with numbers, but without an id that most rows have."""
    frame = table.frame
    ids = [each for each in (*_IDS[:3], "stratum") if each in frame and 0 < 2 * frame[each].null_count() <= len(frame)]
    if "plot" in ids and table.role != "plots" and names_each_plot_once(frame):
        ids.remove("plot")
    return _mask(frame, *(pl.col(each).is_null() & (pl.col(size).is_not_null() if size else True) for each in ids))


def _is_alone(frame: pl.DataFrame, unreadable: Mapping[str, pl.DataFrame]) -> Mask:
    """Rows with no number at all."""
    numbers = [each.name for each in frame if each.dtype == pl.Float64]
    if not numbers or not all(frame[each].null_count() for each in numbers):
        return _mask(frame)
    worded = [
        pl.col("row").is_in(each.filter(pl.col("value").str.contains(r"\d"))["row"].implode())
        for each in unreadable.values()
    ]
    return _mask(frame, pl.all_horizontal(pl.col(numbers).is_null())) & ~_mask(frame, *worded)


def _is_note(frame: pl.DataFrame, is_alone: Mask) -> Mask:
    """A sentence in the plots' column would otherwise count as a plot with no trees."""
    if "plot" not in frame or not is_alone.any():
        return _mask(frame)
    words = pl.col("plot").str.count_matches(r"\S+")
    usual = frame.filter(~is_alone).select(words.max()).item() or 1
    plot = pl.col("plot")
    has_digit = plot.str.contains(r"\d")
    # Such as END, beneath plots that all have numbers.
    is_odd_end = (pl.int_range(pl.len()) == pl.len() - 1) & ~has_digit & has_digit.head(pl.len() - 1).all()
    is_note = is_alone & _mask(frame, words > usual + 1, plot.str.contains(r"^\s*[#*]|:(\s|$)|^\W+$"), is_odd_end)
    # Such as Page 2, with nothing beside it, among plots whose ids are one word with a number.
    if usual == 1 and frame.filter(~is_alone).select(has_digit.all()).item():
        is_note |= _mask(frame, pl.all_horizontal(pl.exclude("row", "plot").is_null()) & ((words > 1) | ~has_digit))
    return is_note


def _of_the_same_footer(frame: pl.DataFrame, is_summary: Mask) -> Mask:
    """The rows that follow on from a total or a mean, each with a label that is like no plot's id above it."""
    if not is_summary.any():
        return is_summary
    plot = pl.col("plot")
    shape = plot.str.strip_chars().str.replace_all(r"[^\W\d]+", "a").str.replace_all(r"\d+", "9")
    rows = frame.select(plot, shape=shape, is_summary=pl.Series(is_summary))
    usual = rows["shape"].head(int(is_summary.argmax())).drop_nulls().unique().implode()
    is_odd = (~pl.col("shape").is_in(usual) & plot.is_unique()).fill_null(False)
    follows = pl.when("is_summary").then(True).when(~is_odd).then(False).forward_fill()
    return _mask(rows, is_odd & follows & ~pl.col("is_summary"))


def _refuse_sections(table: FieldTable, is_note: Mask, findings: Findings) -> None:
    """Were a line such as “Dead trees” left out, the trees beneath it would count as live."""
    notes = table.frame.filter(is_note).filter(pl.col("row") < table.frame["row"].max()).select("row", value="plot")
    words = remarks.all_plain(notes["value"])
    is_heading = words.str.contains(remarks.NOT_LIVE) & (words.str.count_matches(r"\S+") <= _MOST_WORDS_IN_A_HEADING)
    if not table.has("status", "is_dead", "is_alive"):
        message = "This line says that the rows beneath it are no live trees. Say so in a status column."
        findings.add(table, "plot", notes.filter(is_heading), message)


def _by_arithmetic(table: FieldTable, candidates: Mask) -> tuple[Mask, Mask]:
    """Which candidates hold the sum, and which the mean, of the rows above: of their plot, their stratum, or all."""
    frame = table.frame
    is_sum, is_mean = _mask(frame), _mask(frame)
    names = [each for each in _SIZES if each in frame][:1] or [each.name for each in frame if each.dtype == pl.Float64]
    if not candidates.any() or not names:
        return is_sum, is_mean
    names += [
        each.name
        for each in frame
        if each.dtype == pl.Float64 and each.name.partition(":")[0] in ("tree_count", "height")
    ]
    is_data = pl.lit(pl.Series(~candidates))
    starts = (is_data & ~is_data.shift().fill_null(True)).cum_sum()
    blocks = [starts, pl.int_range(pl.len()) * 0]
    blocks += [pl.when(is_data).then(each).forward_fill().rle_id() for each in ("plot", "stratum") if each in frame]
    is_open = candidates.copy()
    for name in names:
        value, slack = pl.col(name), _ROUNDING * table.factors.get(name, 1)
        for block in blocks:
            above = frame.select(value, data=pl.when(is_data).then(value), block=block)
            total = pl.col("data").fill_null(0).cum_sum().over("block")
            count = pl.col("data").cum_count().over("block")
            is_sum |= is_open & _mask(above, ((value - total).abs() <= slack) & (count > 1))
            is_mean |= is_open & _mask(above, (value - total / count).abs() <= slack)
        # Only a row that lacks the main measurement is judged by another.
        is_open &= _mask(frame, value.is_null()) | (name not in _SIZES)
    return is_sum, is_mean


def _like_the_others(table: FieldTable, size: str, is_summary: Mask) -> Mask:
    """Where most plots end in a total or a mean, the others' last rows that hold one, whatever they are called."""
    run, value = pl.col("run"), pl.col(size)
    frame = table.frame.select(value, run=pl.col("plot").forward_fill().rle_id(), is_summary=pl.Series(is_summary))
    ends = frame.filter(pl.len().over(run) > 2).group_by(run).agg(pl.col("is_summary").any())
    if not len(ends) or 2 * ends["is_summary"].sum() < len(ends):
        return _mask(frame)
    rest, others = value.sum().over(run) - value, value.count().over(run) - 1
    slack = _ROUNDING * table.factors.get(size, 1)
    fits = ((rest - value).abs() <= slack) | ((rest / others - value).abs() <= slack)
    return _mask(frame, fits & run.is_last_distinct() & (others > 1) & ~pl.col("is_summary").any().over(run))


def _by_place(table: FieldTable, size: str, is_data: Mask) -> Mask:
    """With no word or blank to show it: a last row that sums all the others, or such a row at every plot's end."""
    found = np.zeros(len(is_data), dtype=bool)
    frame = table.frame if is_data.all() else table.frame.filter(is_data)
    values, end = frame[size], len(is_data) - 1 - int(is_data[::-1].argmax())
    if len(frame) < 3 or values[-1] is None:
        return found
    slack, last = _ROUNDING * table.factors.get(size, 1), values[-1]
    shapes = [
        re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", each or ""))
        for each in frame.get_column("plot", default=pl.Series(["", ""]))[-2:]
    ]
    is_odd = shapes[0] != shapes[1] and all(shapes)
    others = values.head(-1)
    # Class midpoints add up to each other by chance.
    is_telling = is_odd or others.count() > 5 or (others.count() > 3 and last % 5 != 0)
    if abs(others.sum() - last) <= slack and is_telling and last > 0:
        found[end] = True
    if is_odd and others.count() and abs(others.sum() / others.count() - last) <= slack:
        found[end] = True
    lists_trees = table.role == "trees" and "plot" in frame and "tree_count" not in frame
    # The first rows show whether a file is written so.
    if lists_trees and len(_plot_ends(frame.head(_ROWS_TRIED), size, slack)):
        found[np.flatnonzero(is_data)[_plot_ends(frame, size, slack)]] = True
    return found


def _plot_ends(frame: pl.DataFrame, size: str, slack: float) -> NDArray[np.uint32]:
    """The places of the last rows of the plots, if most of those hold their plot's sum, or all of them its mean."""
    value, last = pl.col(size), pl.col("last")
    ends = (
        frame.select(value, place=pl.int_range(pl.len()), run=pl.col("plot").forward_fill().rle_id())
        .drop_nulls(size)
        .group_by("run")
        .agg(pl.col("place").last(), last=value.last(), total=value.sum(), rows=pl.len(), kinds=value.n_unique())
        .filter(pl.col("rows") > 2)
    )
    rest = pl.col("total") - last
    sums = ends.filter((rest - last).abs() <= slack)
    means = ends.filter((rest / (pl.col("rows") - 1) - last).abs() <= slack, pl.col("kinds") > 1)
    if 2 * len(sums) > len(ends) and (len(sums) > 1 or sums["last"][0] % 5):
        return sums["place"].to_numpy()
    return (means if len(means) == len(ends) > 1 else means.clear())["place"].to_numpy()
