"""What the growth model holds, and how it compares with the inventory."""

from collections import Counter

import numpy as np
import polars as pl

from standbook.chapters import notices
from standbook.documents import Block, Cell, Chart, Column, DataTable, Facts, Paragraph, Value, by_year
from standbook.figures import T_C_PER_HA, Figure, Modelled, Name, Unit, at, axis_of, display, leaf, named, percentage
from standbook.forest.growth.forest import some_of
from standbook.forest.growth.yields import Silviculture
from standbook.methodologies.acr_ifm.calculation.checks import output_checks
from standbook.methodologies.acr_ifm.calculation.opening import as_modelled, tie_of
from standbook.methodologies.acr_ifm.calculation.projection import PROJECTED, project_area, strata_areas
from standbook.methodologies.acr_ifm.modelling.forest import forest_of
from standbook.methodologies.acr_ifm.pages.growth import Growth, is_fvs, is_modelled, is_yields
from standbook.methodologies.acr_ifm.pages.prescriptions import runs_of, silviculture_of
from standbook.methodologies.acr_ifm.pages.stands import Stands
from standbook.methodologies.acr_ifm.pages.strata import Strata, strata_names
from standbook.quantifying import AREA, Inputs, Names, Scope

_MOST_SERIES = 7


def mean_stocks(scope: Scope) -> dict[str, Figure]:
    """Live carbon above ground under each prescription, in the years that all its runs report, as FVS has it."""
    output, runs = runs_of(scope)
    is_weighted = all(each.sampling_weight for each in runs)
    listed = pl.DataFrame(
        [(each.place, each.prescription, each.sampling_weight if is_weighted else 1.0) for each in runs],
        {"run": pl.UInt32, "prescription": pl.String, "weight": pl.Float64},
        orient="row",
    ).with_columns(runs=pl.len().over("prescription"))
    mean = (pl.col("above") * pl.col("weight")).sum() / pl.col("weight").sum()
    means = (
        output.rows.join(listed, "run")
        .group_by("prescription", "year")
        .agg(mean, whole=pl.len() == pl.col("runs").first())
    )
    note = (
        f"The mean of the stands' Aboveground_Total_Live, {'weighted by SamplingWt' if is_weighted else 'unweighted'}."
    )
    unit = Unit.named(scope.page(Growth).fvs.unit.text or "as in the file")
    origin = Modelled(scope.sheet(Growth).key, note)
    found = {}
    for name in list(dict.fromkeys(each.prescription for each in runs))[:_MOST_SERIES]:
        if (rows := means.filter("whole", prescription=name).sort("year")).height:
            axis = axis_of("year", map(int, rows["year"]))
            found[name] = leaf(
                rows["above"].to_list(), axis, unit, Name("Live trees above ground", "c", None, (name,)), origin
            )
    return found


def _prescriptions(rules: Silviculture) -> Facts:
    never_cleared = [each.name for each in rules.prescriptions[: 1 + len(rules.thinnings)]]
    delays = range(0, rules.longest_delay + 1, rules.period_years)
    facts: list[tuple[str, Cell]] = [
        ("With no clear-cut", "; ".join(never_cleared)),
        ("Clear-cuts at the ages", ", ".join(map(str, rules.rotations))),
        ("The first put off by", f"{', '.join(map(str, delays))} years"),
    ]
    return Facts(facts, f"Each stand is tried under {len(rules.prescriptions):,} prescriptions")


def model_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    if is_yields(None, scope):
        return [_prescriptions(silviculture_of(scope))]
    if not is_fvs(None, scope):
        return []
    output, runs = runs_of(scope)
    years = output.rows["year"].to_numpy()
    series = list(mean_stocks(scope).items())
    facts: list[tuple[str, Cell]] = [
        ("Runs used", f"{len(runs):,} of {output.runs.height:,}"),
        ("Stands", f"{len({each.stand for each in runs}):,}: {some_of(each.stand for each in runs)}"),
        (
            "Prescriptions",
            some_of(
                f"{name} ({count:,} stands)" for name, count in Counter(each.prescription for each in runs).items()
            ),
        ),
        ("Years", f"{years.min():.0f} to {years.max():.0f}"),
        ("Variants", some_of(output.runs["variant"].drop_nulls()) or "Not recorded"),
    ]
    title = "Mean live carbon above ground, by prescription"
    shown = [Chart(title, series), *by_year(title, series)] if series else []
    return [Facts(facts), *notices(output_checks(scope)), *shown]


def strata_table(scope: Scope, inputs: Inputs) -> DataTable:
    page = scope.page(Strata)
    areas = strata_areas(scope, inputs)
    section = scope.page(Stands) if is_modelled(page, scope) else page
    pairs = [(areas, project_area(scope, inputs))]
    if (as_entered := AREA.as_entered(section, areas)) is not areas:
        pairs.append((as_entered, AREA.as_entered(section, pairs[0][1])))
    counts = Counter(each.stratum for each in forest_of(scope).stands) if is_modelled(page, scope) else None
    rows: list[list[Cell]] = [
        [
            row.name or "",
            row.forest_type.label if row.forest_type else "",
            *([display(counts[place])] if counts else []),
            *(Value(each, 1, place) for each, _ in pairs),
        ]
        for place, row in enumerate(page.strata.rows)
    ]
    columns = [Column("Stratum"), Column("Forest type group"), *([Column("Stands", numeric=True)] if counts else [])]
    footer: list[Cell] = [
        "Project area",
        "",
        *([display(counts.total())] if counts else []),
        *(Value(each, 1) for _, each in pairs),
    ]
    return DataTable(
        "Areas of the strata", [*columns, *(Column("Area", str(each.unit), True) for each, _ in pairs)], rows, footer
    )


def _beside(label: str, measured: Figure, modelled: Figure, decimals: int) -> list[Cell]:
    apart = (
        named(percentage(modelled / measured - 1), "Model over inventory", "Δ", PROJECTED) if measured.value else None
    )
    return [label, Value(measured, decimals), Value(modelled, decimals), Value(apart, 1) if apart else "–"]


def comparison_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    if (tie := tie_of(scope, inputs)) is None:
        projection = as_modelled(scope, inputs)
        opening = (
            named(at(each, 0), f"{each.title.label}, opening", "C_open", PROJECTED)
            for each in (projection.live, projection.dead)
            if each
        )
        note = "The inventory was worked up elsewhere, so the model's opening stock is taken as it is."
        return [Facts([(each.title.label, Value(each, 0)) for each in opening]), Paragraph(note)]

    def columns(first: str, unit: str) -> list[Column]:
        return [
            Column(first),
            Column("Inventory", unit, True),
            Column("Model", unit, True),
            Column("Difference", "%", True),
        ]

    pools = (("Live trees and roots", tie.live), ("Dead wood", tie.dead))
    rows = [_beside(label, each.measured, each.modelled, 0) for label, each in pools if each]
    year = tie.year if tie.is_reached else 0
    note = f"The model is read {f'in year {year}' if year else 'at the start'}."
    blocks: list[Block] = [DataTable("The model beside the inventory", columns("Pool", "t C"), rows, note=note)]
    schedule = as_modelled(scope, inputs).schedule
    means = tie.cruise.live.by_stratum
    names = strata_names(scope).names
    sampled = Names(tie.cruise.found.stocks.sample.strata.names, "strata")
    if schedule and means and len(names) > 1:
        forest = schedule.forest
        origin = Modelled(scope.sheet(Growth).key, "The stratum's stands, in the inventory's year.")
        by_stand = forest.before.live[:, -year - 1] * forest.of_stands("area_ha")
        tonnes = (
            schedule.stocks(year, len(names)).live[:, -1]
            if year >= 0
            else np.bincount(forest.of_stands("stratum").astype(int), by_stand)
        )
        rows = [
            _beside(
                name,
                named(at(means, place), "Live trees and roots", "c", None, (name,)),
                leaf(
                    each, None, T_C_PER_HA, Name("Live trees and roots, as modelled", "c_model", None, (name,)), origin
                ),
                1,
            )
            for name, each in zip(names, tonnes / strata_areas(scope, inputs).values, strict=True)
            if (place := sampled.find(name)) is not None
        ]
        blocks.append(DataTable("Live trees and roots, by stratum", columns("Stratum", "t C/ha"), rows))
    return blocks
