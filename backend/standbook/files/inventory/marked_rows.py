"""A worksheet's rows that its author may have meant as deleted."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import polars as pl

from standbook.files.tables.marks import Marks
from standbook.forest.inventory.answers import readings_on
from standbook.forest.inventory.findings import FieldTable, Findings, Rule


def without_struck(
    table: FieldTable, marks: Marks, read: Collection[int], readings: Sequence[str], findings: Findings
) -> FieldTable:
    """`read` has the positions of the columns that are read. Rows are mostly hidden by a filter, so those count."""
    is_struck = pl.col("row").is_in([row for at, row in marks.struck if at in read])
    hidden = "This row is hidden in the workbook, and counts all the same."
    rules = [Rule(pl.col("row").is_in(marks.hidden_rows), "plot", hidden, "warning")]
    if "struck_rows_are_deleted" in readings:
        findings.accounts[-1].leave_out("Struck through", len(table.frame.filter(is_struck)))
        table = replace(table, frame=table.frame.filter(~is_struck))
    elif "struck_rows_count" not in readings:
        message = "This row is struck through, wholly or in part. Say whether it counts."
        rules.append(Rule(is_struck, "plot", message, answers=readings_on("struck")))
    findings.check(table, rules)
    return table
