"""What ODK Central and KoboToolbox export: a table of submissions, and one for each repeat group."""

import re
from collections.abc import Sequence

import polars as pl

from standbook.files.errors import FileError
from standbook.files.inventory.bundles.linked import LEFT_OUT, Linked, with_plots
from standbook.files.inventory.guessing import guess, words_in

MARKS = ({"parentkey", "key"}, {"submissiondate", "key"}, {"parentindex", "parenttablename"})

_LINK = "\nlink"
# Each tool's own columns, and the questions of Standbook's form that only lead to a calculated column.
_NOT_DATA = re.compile(
    r"_.*|KEY|PARENT_KEY|Submi(ssionDate|tterID|tterName)|Attachments\w+|Status|ReviewState|DeviceID|Edits|FormVersion"
    r"|start|end|today|deviceid|username|(meta[-/])?(instanceID|instanceName|rootUuid|audit)|SET-OF-.*|form_\w+"
    r"|.*-(Altitude|Accuracy)"
)


def _is_repeat(table: Linked) -> bool:
    return "PARENT_KEY" in table.frame or "_parent_index" in table.frame


def is_export(tables: Sequence[Linked]) -> bool:
    return any(map(_is_repeat, tables))


def _bare(heading: str) -> str:
    """Without the names of its groups, and with a position's parts under their usual names."""
    if match := re.fullmatch(r".*-(Latitude|Longitude)|_.*_(latitude|longitude)", heading):
        return (match[1] or match[2]).lower()
    return re.sub(r"^(\w+[-/])+(?=[A-Za-z_]\w*$)", "", heading) if not heading.startswith("meta") else heading


def _data(table: Linked) -> list[pl.Expr]:
    """In Kobo's export, Status is the label of a question, and not the tool's own column."""
    from standbook.files.inventory.xlsform import STEP_LABELS  # Every import would otherwise load the form.

    columns: dict[str, pl.Expr] = {}
    for at, heading in enumerate(table.frame.columns):
        name = _bare(heading)
        is_label = name == "Status" and "ReviewState" not in table.frame
        if is_label or not (_NOT_DATA.fullmatch(name) or name in STEP_LABELS.values()):
            name = heading if name in columns else name
            columns[name] = pl.nth(at).alias(name)
    return list(columns.values())


def _parent_of(table: Linked, tables: Sequence[Linked], name: str) -> tuple[Linked, str, str]:
    """With the column that links the table to it, and the column of its own that is linked to."""
    others = [each for each in tables if each is not table]
    if "PARENT_KEY" in table.frame:
        link, own = "PARENT_KEY", "KEY"
        found = [
            each for each in others if own in each.frame and table.frame[link].is_in(each.frame[own].implode()).any()
        ]
    else:
        link, own = "_parent_index", "_index"
        # Sheets' names are cut short, and the main table's is the form's title.
        names = set(table.frame.get_column("_parent_table_name", default=pl.Series([], dtype=pl.String)))
        found = [each for each in others if own in each.frame and _is_repeat(each) and each.name in names]
    found = found or [each for each in others if own in each.frame and not _is_repeat(each)]
    if not found:
        raise FileError(
            f"{name}: {table.name} is a repeat group, without the table of its plots. Give the whole export."
        )
    return found[0], link, own


def _why_left_out(table: Linked) -> pl.Expr:
    is_rejected = table.text("reviewstate").eq("rejected") | table.text("validationstatus").str.contains(
        r"(?i)not.approved"
    )
    # An export can leave out the form's calculated columns.
    outcomes = (table.text(each) for each in ("formoutcome", "formmeasured", "couldtheplotbemeasured"))
    is_missed = pl.coalesce(outcomes).str.to_lowercase().eq("no")
    return (
        pl.when(is_rejected.fill_null(False))
        .then(pl.lit("Of a submission that was rejected"))
        .when(is_missed)
        .then(pl.lit("A plot that the crew could not measure"))
    )


def _has_diameters(table: Linked) -> bool:
    return any(guess(_bare(each), "trees").quantity == "dbh" or "dbh" in words_in(each) for each in table.frame.columns)


def combined(tables: Sequence[Linked], name: str) -> tuple[pl.DataFrame, list[Linked]]:
    """The sheet, and the tables that went into it."""
    repeats = [*filter(_is_repeat, tables)]
    measured = [*filter(_has_diameters, repeats)] or repeats
    # A group for stems lies within the one for their trees.
    parents = [_parent_of(each, tables, name)[0].name for each in measured]
    innermost = [each for each in measured if each.name not in parents]
    if len(innermost) != 1 or (len(measured) > 1 and any(map(_has_diameters, measured))):
        names = ", ".join(each.name for each in measured)
        raise FileError(f"{name}: several repeat groups could hold the trees: {names}. Join them into one table.")
    table, used = innermost[0], [innermost[0]]
    frame = table.frame.select(
        *_data(table), pl.col("PARENT_KEY" if "PARENT_KEY" in table.frame else "_parent_index").alias(_LINK)
    )
    while _is_repeat(table) and len(used) <= len(tables):
        table, link, own = _parent_of(table, tables, name)
        used.append(table)
        if table.frame[own].is_duplicated().any():
            raise FileError(f"{name}: {table.name} lists a submission twice.")
        if orphans := len(frame.filter(~pl.col(_LINK).is_in(table.frame[own].implode()).fill_null(False))):
            raise FileError(f"{name}: {orphans:,} rows belong to no row of {table.name}. Export the form again, whole.")
        more = (
            {"\nnext": pl.col(link)}
            if _is_repeat(table)
            else {"submission": pl.col(own), LEFT_OUT: _why_left_out(table)}
        )
        frame = with_plots(frame, table.frame.select(*_data(table), pl.col(own).alias(_LINK), **more), [_LINK])
        frame = frame.drop(_LINK).rename({"\nnext": _LINK}, strict=False)
    return frame, used
