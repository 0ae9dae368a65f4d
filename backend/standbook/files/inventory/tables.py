"""One field file as a table of quantities in metric units, with an account of all that it held."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import polars as pl

from standbook.files.inventory import diameters, filling, unmeasured
from standbook.files.inventory.cell_units import with_cell_units
from standbook.files.inventory.columns import account_for_columns, choose_columns
from standbook.files.inventory.dates import with_dates
from standbook.files.inventory.guessing import STATED, folded, guess, numbered_diameter, unit_key, words_in
from standbook.files.inventory.marked_rows import without_struck
from standbook.files.inventory.opening import OpenFile
from standbook.files.inventory.summary_rows import without_summaries
from standbook.files.inventory.synonyms import AREA, DIAMETER_WORDS, GIRTH_WORDS
from standbook.files.inventory.vocabulary import QUANTITIES, UNITS, answers_for
from standbook.files.tables.frames import read_body
from standbook.files.tables.headings import unit_in
from standbook.files.tables.marks import marks_on
from standbook.forest.conversions import M2_PER_HA
from standbook.forest.inventory.account import FileAccount
from standbook.forest.inventory.answers import leave_out
from standbook.forest.inventory.codes import key, unaccented
from standbook.forest.inventory.findings import FieldTable, Findings, Rule, some_of
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.statuses import BY_WORD, YES_NO, whole

_LARGEST_USUAL_PLOT_M2 = 2 * M2_PER_HA


def read_table(
    file: OpenFile, role: str, wanted: Collection[str], spec: InventorySpec, findings: Findings, codes: Collection[str]
) -> tuple[FieldTable, bool]:
    """The wanted quantities that the file has, and whether that is free of guesses. `codes` are as for `read_body`."""
    layout, errors = file.layout, findings.count("error")
    account = FileAccount(layout.name, role, notes=_notes_on(file, findings))
    findings.accounts.append(account)
    positions, unread = choose_columns(file, wanted, findings)
    is_settled = findings.count("error") == errors
    numbers = {name: at for name, at in positions.items() if QUANTITIES[name.partition(":")[0]].units}
    texts = {name: at for name, at in positions.items() if name not in numbers} | {f"_{at}": at for at in unread}
    body = read_body(file.content, layout, texts, numbers, file.settings, codes)
    frame, distinct = filling.without_spelled_blanks(body.frame)
    factors = {name: _factor(file, name, positions) for name in numbers}
    for name, factor in factors.items():
        # One at a time and in place, so that the memory of each serves the next.
        column = frame.drop_in_place(name).rechunk()
        frame.insert_column(frame.width, column if factor == 1 or name.startswith("tally") else column * factor)
    is_girth = "dbh" in positions and (file.guesses[positions["dbh"]].meaning or "").startswith("girth")
    frame, unreadable = with_cell_units(frame, body.unreadable, is_girth=is_girth)
    account.rows = frame.height
    headings = {name: file.headings[at] for name, at in positions.items()}
    scheme = file.dialect.name if file.dialect.name != "FIA" or folded(headings.get("status", "")) == "statuscd" else ""
    table = FieldTable(layout.name, frame, headings, factors, role, scheme)
    table = _without_empty_rows(table, unreadable, account)
    table = without_summaries(table, distinct, unreadable, spec.readings, findings)
    if marks := None if layout.separator else marks_on(file.content, layout):
        table = replace(table, frame=filling.unmerged(table.frame, marks.merges, positions))
    table = filling.filled_down(table, spec.readings, findings)
    if marks:
        table = without_struck(table, marks, positions.values(), spec.readings, findings)
    table = _with_unreadable(_with_status(table, findings), unreadable, body.commas, spec.readings, findings)
    table = unmeasured.marked(table, {f"_{at}": file.heading_at(at) for at in unread}, spec)
    errors = findings.count("error")
    table = account_for_columns(file, table, positions, spec, findings)
    is_settled &= findings.count("error") == errors
    table = diameters.from_tally(diameters.one_stem_a_row(table, findings), factors, findings)
    table = diameters.from_species_tally(table)
    if is_settled:
        _check_areas(file, table, positions, spec, findings)
    slope = file.guesses[positions["slope"]].meaning if "slope" in positions else None
    return with_dates(_with_derived(table, slope, findings), spec.day_first, findings), is_settled


def _notes_on(file: OpenFile, findings: Findings) -> list[str]:
    layout, notes = file.layout, []
    for warning in file.warnings:
        findings.note(layout.name, warning, "warning")
    if layout.above:
        notes.append(f"What stands above the headings, down to row {layout.above[-1].number}, is taken as a title.")
        if any(sum(str(cell)[:1].isdecimal() for cell in line.cells) > 1 for line in layout.above):
            findings.note(layout.name, f"{notes[-1]} It holds numbers, which are not read.", "warning")
    if layout.other_sheets:
        notes.append(f"This table is the sheet {layout.sheet}. The others are: {some_of(layout.other_sheets)}.")
    return notes


def _factor(file: OpenFile, name: str, positions: Mapping[str, int]) -> float:
    at = positions[name]
    meaning = file.guesses[at].meaning
    if name.startswith(("further_stem", "second_reading")):
        meaning = _as_headed(file.headings[at], file.layout.units[at], file.guesses[positions["dbh"]].meaning)
    return UNITS[meaning][1] if meaning else 1


def _as_headed(heading: str, unit: str, first: str | None) -> str | None:
    """A further diameter is a girth or not, and in a unit, as the first is, but for what its own heading says."""
    numbered = numbered_diameter(heading, unit)
    own = numbered[0] if numbered else guess(heading, "trees", unit)
    if own.quantity == "dbh" and own.meaning and not (numbered and numbered[2]):
        return own.meaning
    kind, _, length = (first or "").partition("_")
    if any(word in GIRTH_WORDS for word in words_in(heading)):
        kind = "girth"
    elif any(word in DIAMETER_WORDS for word in words_in(heading)):
        kind = "dbh"
    stated = (unit_key(unit or unit_in(heading)), *words_in(heading)[-1:], length)
    return next((f"{kind}_{each}" for each in stated if f"{kind}_{each}" in UNITS), None)


def _without_empty_rows(table: FieldTable, unreadable: Mapping[str, pl.DataFrame], account: FileAccount) -> FieldTable:
    frame = table.frame
    if table.has("why_left_out"):
        for reason, count in frame["why_left_out"].drop_nulls().value_counts(sort=True).rows():
            account.leave_out(reason, count)
        frame = frame.filter(pl.col("why_left_out").is_null()).drop("why_left_out")
    read = [each for each in table.headings if each in frame]
    if all(frame[each].null_count() for each in read):
        has_words = (pl.col("row").is_in(each["row"].implode()) for each in unreadable.values())
        kept = frame.filter(pl.any_horizontal(pl.col(read).is_not_null(), *has_words))
        account.leave_out("Nothing in any column that is read", len(frame) - len(kept))
        frame = kept
    return replace(table, frame=frame)


def _with_status(table: FieldTable, findings: Findings) -> FieldTable:
    """A column of yes and no becomes a status. Any other code in it is asked about, as in a status column."""
    name = next((each for each in ("is_dead", "is_alive") if table.has(each)), None)
    if name is None:
        return table
    yes, no = ("dead", "live") if name == "is_dead" else ("live", "dead")
    texts = table.frame[name].drop_nulls().unique().to_list()
    flags = {text: YES_NO.get(unaccented(whole(text))) for text in texts}
    words = {text: text if flag is None else yes if flag else no for text, flag in flags.items()}
    # Where only the dead are marked, the rest are live.
    marks_only_dead = name == "is_dead" and all(BY_WORD.get(each.lower()) == "dead" for each in words.values())
    status = pl.col(name).replace(words).fill_null(pl.lit("live" if marks_only_dead else None, pl.String))
    has_tree = pl.any_horizontal(
        pl.lit(False), *(pl.col(each).is_not_null() for each in ("tree", "dbh", "volume", name) if table.has(each))
    )
    frame = table.frame.with_columns(status=pl.when(has_tree).then(status)).drop(name)
    return replace(table, frame=frame, headings={**table.headings, "status": table.headings[name]})


def _with_unreadable(
    table: FieldTable,
    unreadable: Mapping[str, pl.DataFrame],
    commas: Mapping[str, pl.DataFrame],
    readings: Sequence[str],
    findings: Findings,
) -> FieldTable:
    none = pl.DataFrame(schema={"row": table.frame["row"].dtype, "value": pl.String})

    def kept(cells: pl.DataFrame) -> pl.DataFrame:
        return cells.join(table.frame, "row", "semi", maintain_order="left")

    wrong = {name: kept(cells) for name, cells in unreadable.items()}
    if "dbh" in wrong or "dbh" in commas:
        cells = wrong.get("dbh", none), kept(commas.get("dbh", none))
        table, wrong["dbh"] = diameters.from_cells(table, *cells, readings, findings)
    for quantity, each in wrong.items():
        findings.add(table, quantity, each, "This is not a number.")
    return table


def _check_areas(
    file: OpenFile, table: FieldTable, positions: Mapping[str, int], spec: InventorySpec, findings: Findings
) -> None:
    if not table.has("plot_area"):
        return
    area, heading = pl.col("plot_area"), table.headings["plot_area"]
    guessed = file.guesses[positions["plot_area"]]
    as_stratum = ["stratum_area_acres" if guessed.meaning == "plot_area_acres" else "stratum_area_ha"]
    answers = answers_for(heading, as_stratum if guessed.meaning != "area_m2" else [], file.role)
    is_bare = guessed.rank != STATED and folded(heading).startswith(AREA) and "parcela" not in folded(heading)
    is_used = not (table.has("trees_per_ha") or any(each.area_m2 or each.baf_m2_ha for each in spec.nests))
    if table.has("plot_radius"):
        differs = (area / (math.pi * pl.col("plot_radius") ** 2) - 1).abs() > 0.03
        radius = table.headings["plot_radius"]
        message = f"This is not the area of a circle with the radius in “{radius}”. Say which to leave out."
        findings.check(table, [Rule(differs, "plot_area", message, answers=[*answers, leave_out(radius, file.role)])])
    elif is_bare and is_used and guessed.meaning != "area_m2":
        message = "This is large for a plot. Say whether it is the plot's area or the stratum's."
        answers = [*answers_for(heading, [guessed.meaning or ""], file.role)[:1], *answers]
        findings.check(table, [Rule(area > _LARGEST_USUAL_PLOT_M2, "plot_area", message, answers=answers)])


def _with_derived(table: FieldTable, slope_meaning: str | None, findings: Findings) -> FieldTable:
    frame, headings = table.frame, dict(table.headings)
    if table.has("plot_radius"):
        findings.check(table, [Rule(pl.col("plot_radius") <= 0, "plot_radius", "A radius must be more than 0.")])
        circle = math.pi * pl.col("plot_radius") ** 2
        frame = frame.with_columns(
            plot_area=pl.col("plot_area").fill_null(circle) if table.has("plot_area") else circle
        )
        headings.setdefault("plot_area", headings["plot_radius"])
    if table.has("slope"):
        angle = pl.col("slope").radians() if slope_meaning == "slope_deg" else (pl.col("slope") / 100).arctan()
        frame = frame.with_columns(slope_factor=1 / angle.cos())
        headings["slope_factor"] = headings["slope"]
    if table.has("plot_group") and table.has("plot"):
        findings.check(table, [Rule(key(pl.col("plot_group")).is_null(), "plot_group", "The plot's group is missing.")])
        frame = frame.with_columns(plot=within("plot_group"))
    return replace(table, frame=frame, headings=headings)


def within(group: str) -> pl.Expr:
    """The id of a plot that is numbered afresh in each group."""
    return pl.col(group).str.strip_chars() + " / " + pl.col("plot").str.strip_chars()
