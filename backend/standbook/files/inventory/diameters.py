"""Trees that are not one to a row: several stems, two readings, and tallies by class or species."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from standbook.files.errors import FileError
from standbook.files.inventory.guessing import CLASS, OPEN_CLASS, class_in
from standbook.forest.inventory.answers import READINGS, readings_on
from standbook.forest.inventory.findings import FieldTable, Findings, Rule

_NUMBER = r"\d{1,4}(?:[.,]\d+)?"
_PLAINLY_STEMS = rf"^{_NUMBER}(\s*[+;&]\s*{_NUMBER})+$"
_LIST = rf"^{_NUMBER}((\s*[/x×|]\s*|,?\s+){_NUMBER})+$|^\d+(\.\d+)?(,\d+(\.\d+)?){{2,}}$"
_ONE_COMMA = r"^\d+(\.\d+)?,\d+(\.\d+)?$"
_STEMS = pl.List(pl.Float64)


def _middle(match: re.Match[str]) -> float | None:
    low, high = (float(match[each].replace(",", ".")) for each in ("low", "high"))
    return (low + high) / 2 if low < high else None


def _numbers_in(text: str) -> list[float]:
    has_decimal_commas = "." not in text and re.search(r"[^\d,]", text.replace(", ", ","))
    found = re.findall(_NUMBER if has_decimal_commas else r"\d+(?:\.\d+)?", text)
    return [float(each.replace(",", ".")) for each in found]


def from_cells(
    table: FieldTable, unreadable: pl.DataFrame, commas: pl.DataFrame, readings: Sequence[str], findings: Findings
) -> tuple[FieldTable, pl.DataFrame]:
    """Reads the cells of the diameter column that hold a list or a class. Also gives those that are still unread.

    `commas` has the cells that were read with a decimal comma, in a column whose other numbers have none.
    """
    text = pl.col("value").str.strip_chars()
    # 12,5 is a decimal far more often than it is two stems.
    is_plain_decimal = text.str.contains(r"^\d+,(\d|0\d+)$")
    if "commas_part_stems" not in readings:
        message = "This is read with a decimal comma, unlike the other diameters."
        is_said = "commas_are_decimals" in readings
        findings.add(table, "dbh", commas.filter(is_plain_decimal & (not is_said)), message, "warning")
        commas = commas.filter(~is_plain_decimal & (not is_said))
    cells = pl.concat([unreadable, commas])
    pairs, lists = cells.filter(text.str.contains(_ONE_COMMA)), cells.filter(text.str.contains(_LIST))
    if not READINGS["commas"].keys() & readings:
        message = "This could be one diameter with a decimal comma, or two stems. Say which."
        findings.add(table, "dbh", pairs, message, answers=readings_on("commas"))
    if not READINGS["lists"].keys() & readings:
        message = "This cell holds several diameters. Say whether they are stems, or readings of one stem."
        findings.add(table, "dbh", lists, message, answers=readings_on("lists"))
    read: dict[str, list[float]] = {}
    classes = []
    for cell in cells["value"].unique():
        bare = cell.strip()
        if re.match(_ONE_COMMA, bare) and "commas_are_decimals" in readings and "." not in bare:
            read[cell] = [float(bare.replace(",", "."))]
        elif re.match(_PLAINLY_STEMS, bare) or re.match(_ONE_COMMA, bare):
            read[cell] = _numbers_in(bare)
        elif re.match(_LIST, bare):
            sizes = _numbers_in(bare)
            read[cell] = [sum(sizes) / len(sizes)] if "lists_are_averaged" in readings else sizes
        elif (match := CLASS.fullmatch(bare)) and (middle := _middle(match)):
            read[cell] = [middle]
            classes.append(cell)
    if not read:
        return table, unreadable
    # Without a count, 12-15 could as well be two stems.
    if not table.has("tree_count"):
        read = {cell: sizes for cell, sizes in read.items() if cell not in classes or 2 * len(cells) > len(table.frame)}
    is_read = pl.col("value").is_in(list(read))
    message = "This is a class, and its trees are given the diameter midway between its limits."
    findings.add(table, "dbh", cells.filter(is_read, pl.col("value").is_in(classes)), message, "warning")
    factor = table.factors["dbh"]
    found = cells.filter(is_read)
    sizes_by_row = found.select(
        "row", stems=pl.Series([[each * factor for each in read[cell]] for cell in found["value"]], dtype=_STEMS)
    )
    frame = table.frame.join(sizes_by_row, "row", "left", maintain_order="left")
    stems = pl.col("stems")
    frame = frame.with_columns(dbh=pl.coalesce(stems.list.first(), "dbh"), stems=stems.list.slice(1))
    return replace(table, frame=frame), unreadable.filter(~is_read)


def _columns_of(table: FieldTable, quantity: str) -> list[str]:
    return [each for each in table.frame.columns if each.startswith(f"{quantity}:")]


def one_stem_a_row(table: FieldTable, findings: Findings) -> FieldTable:
    """Rows that came from one row of the file keep its number, and are counted off in `nth`."""
    if seconds := _columns_of(table, "second_reading"):
        readings = (pl.when(pl.col(each) != 0).then(each) for each in ("dbh", *seconds))
        table = replace(table, frame=table.frame.with_columns(dbh=pl.mean_horizontal(readings)).drop(seconds))
    further = _columns_of(table, "further_stem")
    frame = table.frame
    if not further and "stems" not in frame:
        return table
    listed = [pl.col("stems").fill_null([])] if "stems" in frame else []
    # Spreadsheets often have 0 where there is no further stem.
    sizes = pl.concat_list("dbh", *listed, *further).list.eval(pl.element().filter(pl.element() != 0))
    frame = frame.with_columns(stems=sizes).drop(further)
    are_several = pl.col("stems").list.len() > 1
    rules = [Rule(are_several, "dbh", "This row holds several stems, and each is weighed as a tree.", "warning")]
    if table.has("volume"):
        message = "One volume cannot be shared among several stems. Give each stem a row."
        rules.append(Rule(are_several & pl.col("volume").is_not_null(), "volume", message))
    findings.check(table, rules, frame)
    stems = pl.when(pl.col("stems").list.len() > 0).then("stems").otherwise(pl.concat_list("dbh"))
    frame = (
        frame.with_columns(dbh=stems).drop("stems").explode("dbh").with_columns(nth=pl.int_range(pl.len()).over("row"))
    )
    return _numbered(replace(table, frame=frame))


def _numbered(table: FieldTable) -> FieldTable:
    own = [pl.col("stem")] if table.has("stem") else []
    stem = pl.concat_str(*own, pl.when(pl.col("nth") > 0).then(pl.col("nth") + 1), separator=".", ignore_nulls=True)
    frame = table.frame.with_columns(stem=stem.replace("", None))
    return replace(table, frame=frame, headings={"stem": table.headings.get("dbh", ""), **table.headings})


def from_tally(table: FieldTable, factors: Mapping[str, float], findings: Findings) -> FieldTable:
    """A column for each class becomes a row for each. `factors` turn each column's heading into cm."""
    classes = _columns_of(table, "tally")
    if not classes:
        return table
    if table.has("dbh", "tree_count"):
        raise FileError(f"{table.name} has classes across its columns, so it cannot have diameters or counts too.")
    middles = {}
    for name in classes:
        heading = table.headings[name]
        match, numbers = class_in(heading), re.findall(_NUMBER, heading)
        is_open = re.search(OPEN_CLASS, heading)
        middle = (
            _middle(match)
            if match
            else float(numbers[0].replace(",", "."))
            if len(numbers) == 1 and not is_open
            else None
        )
        if middle is None and (table.frame[name] != 0).any():
            raise FileError(
                f"{table.name}: the class “{heading}” has no middle. Head it with its trees' mean diameter."
            )
        middles[name] = (middle or 0) * factors[name]
    findings.note(table.name, "It is a tally, and each class's trees are given the diameter at its middle.", "warning")
    return _unpivoted(table, "dbh", {each: pl.lit(middles[each], pl.Float64) for each in classes}, "the classes")


def from_species_tally(table: FieldTable) -> FieldTable:
    """A column of counts for each species becomes a row for each."""
    counts = _columns_of(table, "species_count")
    if counts and table.has("species", "tree_count"):
        raise FileError(f"{table.name} has species across its columns, so it cannot have species or counts too.")
    names = {each: pl.lit(table.headings[each]) for each in counts}
    return _unpivoted(table, "species", names, "the species") if counts else table


def _unpivoted(table: FieldTable, quantity: str, values: Mapping[str, pl.Expr], heading: str) -> FieldTable:
    """`values` has, for each column of counts, the quantity that its heading gives."""
    cells = [pl.struct(value.alias(quantity), tree_count=pl.col(each).fill_null(0)) for each, value in values.items()]
    frame = table.frame.with_columns(cell=pl.concat_list(cells)).drop(*values).explode("cell").unnest("cell")
    is_counted = pl.col("tree_count") != 0
    frame = frame.filter(is_counted | (~is_counted.any().over("row") & pl.col("row").is_first_distinct()))
    headings = {quantity: table.headings[next(iter(values))], "tree_count": heading, **table.headings}
    frame = frame.with_columns(nth=pl.int_range(pl.len()).over("row"))
    return _numbered(replace(table, frame=frame, headings=headings))
