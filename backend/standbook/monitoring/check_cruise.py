"""The plots that a verifier is to remeasure, and what their remeasurement shows."""

from collections.abc import Collection
from dataclasses import replace

import polars as pl

from standbook.documents.blocks import Block, Cell, Column, DataTable, Facts, Notice
from standbook.documents.tables import numbers
from standbook.figures.numerals import display
from standbook.forest.inventory.codes import key_of
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.remeasured import Quantity, compared_quantity, measured_plots
from standbook.forest.inventory.spec import InventorySpec, Role, Source
from standbook.forest.sampling.check_cruise import (
    Sequential,
    drawn_order,
    paired_t_test,
    passes_needed,
    sequential_test,
)

Order = dict[str, list[str]]
"""Each checked stratum's plots, in the order drawn."""

VERDICTS = {"agrees": "The plots agree", "disagrees": "The plots disagree", "undecided": "More plots are needed"}
_MOST_TREES = 25


def draw(inventory: Inventory, strata: Collection[str], seed: str) -> Order:
    plots = inventory.plots.select("plot", "stratum_place").rows()
    return {
        name: drawn_order((plot for plot, own in plots if own == place), seed)
        for place, name in enumerate(inventory.strata_ha)
        if name in strata
    }


def spec_for_check(spec: InventorySpec, name: str, sha256: str) -> InventorySpec:
    """The verifier's trees are read and weighed as the developer's were."""
    trees = Source(name, sha256, spec.sources["trees"].columns)
    sources: dict[Role, Source] = {role: each for role, each in spec.sources.items() if role in ("plots", "strata")}
    return replace(spec, sources={"trees": trees, **sources}, more_trees=(), visit="", is_partial=True)


def check(project: Inventory, verifier: Inventory, order: Order, area_ha: float) -> tuple[str, list[Block]]:
    """The verdict, and the working. Raises ValueError for measurements that cannot be compared."""
    quantity = compared_quantity(project)
    if quantity.column not in verifier.plots.columns:
        raise ValueError(f"The file has to give what the project's does: {quantity.label.lower()}, in {quantity.unit}.")
    claimed = {key_of(name): value for name, value in project.plots.select("plot", quantity.column).rows()}
    checked = measured_plots(verifier, quantity.column)
    drawn = {key_of(plot) for plots in order.values() for plot in plots}
    if not drawn & checked.keys():
        raise ValueError("None of its plots is among those that were drawn.")
    in_a_row = passes_needed(len(order), area_ha)
    blocks = list[Block]()
    verdicts = set()
    counted = set()
    for stratum, plots in order.items():
        done = next((place for place, plot in enumerate(plots) if key_of(plot) not in checked), len(plots))
        pairs = [(plot, claimed[key_of(plot)], checked[key_of(plot)]) for plot in plots[:done]]
        mean = sum(claimed[key_of(plot)] for plot in plots) / len(plots)
        test = sequential_test([first - second for _, first, second in pairs], mean, in_a_row)
        verdicts.add(test.verdict)
        counted |= {key_of(plot) for plot in plots[:done]}
        blocks += _stratum_blocks(stratum, pairs, test, quantity, plots[done:], in_a_row)
    if skipped := [name for name in verifier.plots["plot"] if key_of(name) in checked.keys() - counted]:
        message = f"Not in the sequential test, since they are out of the drawn order: {', '.join(skipped[:30])}."
        blocks.append(Notice(message, "warning"))
    if paired := paired_t_test([claimed[plot] - checked[plot] for plot in sorted(checked.keys() & claimed.keys())]):
        facts: list[tuple[str, Cell]] = [
            ("Plots measured twice", display(paired.plots)),
            ("Project less verifier", f"{display(paired.mean_difference, 2)} {quantity.unit}"),
            ("Standard error", f"{display(paired.standard_error, 2)} {quantity.unit}"),
            ("t", "None, since the differences do not vary" if paired.t is None else display(paired.t, 3)),
            ("p, two-sided", display(paired.p, 4)),
        ]
        blocks.append(Facts(facts, "Paired t-test"))
    return next(each for each in ("disagrees", "undecided", "agrees") if each in verdicts), blocks


def _stratum_blocks(
    stratum: str,
    pairs: list[tuple[str, float, float]],
    test: Sequential,
    quantity: Quantity,
    left: list[str],
    in_a_row: int,
) -> list[Block]:
    ended = " There are none left, so judge by the paired t-test." if test.verdict == "undecided" else ""
    onward = f" The next plot is {left[0]}." if left else ended
    text = f"{stratum}: {VERDICTS[test.verdict].lower()}.{onward * (test.verdict != 'agrees')}"
    notice = Notice(text, "passed" if test.verdict == "agrees" else "failed" if test.verdict == "disagrees" else "note")
    rows: list[list[Cell]] = [
        [
            plot,
            *(display(each, 2) for each in (first, second, first - second, step.mean_difference)),
            "–" if step.plots_needed is None else display(step.plots_needed, 1),
            "Pass" if step.passes else "No",
        ]
        for (plot, first, second), step in zip(pairs, test.steps, strict=False)
    ]
    headings = ((each, quantity.unit) for each in ("Project", "Verifier", "Difference", "Mean so far"))
    note = (
        f"{quantity.label}. A plot passes once there are as many plots as needed, and their mean difference is within "
        f"±{display(test.allowed_difference, 2)}. It takes {in_a_row} passes in a row, or one from the twelfth plot on."
    )
    columns = [Column("Plot"), *numbers(*headings, ("Plots needed", "")), Column("Passes")]
    return [notice, DataTable(f"Sequential test: {stratum}", columns, rows, note=note)] if rows else [notice]


def tree_table(differences: pl.DataFrame) -> list[Block]:
    if differences.is_empty():
        return []
    shown = differences.head(_MOST_TREES).select(
        "plot", "tree", "dbh_cm", "dbh_cm_check", "height_m", "height_m_check", "note"
    )
    rows: list[list[Cell]] = [
        [plot, tree or "", *("–" if each is None else display(each, 1) for each in sizes), note]
        for plot, tree, *sizes, note in shown.rows()
    ]
    sizes = (
        (f"{what}, {whose}", unit)
        for what, unit in (("Diameter", "cm"), ("Height", "m"))
        for whose in ("project", "verifier")
    )
    note = f"The {len(rows)} that differ most, of {differences.height:,}."
    return [
        DataTable("Tree by tree", [Column("Plot"), Column("Tree"), *numbers(*sizes), Column("Note")], rows, note=note)
    ]
