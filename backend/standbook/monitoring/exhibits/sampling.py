"""The planned plots, and what felled trees show."""

from collections import Counter

from standbook.documents.blocks import (
    Block,
    Cell,
    Column,
    DataTable,
    Facts,
    Heading,
    MapPoint,
    Notice,
    Paragraph,
    Value,
)
from standbook.figures.numerals import display
from standbook.forest.inventory.felled import TOLERANCE_PCT, EquationTest, FelledTree, fit_equation, judge_equation
from standbook.monitoring.exhibits.land import map_of
from standbook.monitoring.pages.equations import Equations, confidence_of
from standbook.monitoring.pages.felled import Felled
from standbook.monitoring.planning import plan
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project import Scope


def sampling(scope: Scope, inputs: Inputs) -> list[Block]:
    found = plan(scope, inputs)
    placed = Counter(each.stratum for each in found.plots)
    rows: list[list[Cell]] = [
        [each.name, Value(found.areas, 2, place), Value(found.design.by_stratum, 0, place), display(placed[each.name])]
        for place, each in enumerate(found.strata)
    ]
    columns = [
        Column("Stratum"),
        Column("Area", "ha", True),
        Column("Plots wanted", numeric=True),
        Column("Plots listed", numeric=True),
    ]
    note = (
        "Shared in proportion to area × standard deviation, and rounded up to two or more. A grid can hold a few extra."
    )
    blocks: list[Block] = [
        Facts(
            [
                ("Plots needed", Value(found.design.needed, 0)),
                ("With rounding and spares", Value(found.design.all_plots, 0)),
            ],
            prominent=True,
        ),
        DataTable("Plots by stratum", columns, rows, note=note),
    ]
    if by_parcel := Counter((each.stratum, each.parcel) for each in found.plots if each.parcel):
        shares: list[list[Cell]] = [[*names, display(count)] for names, count in by_parcel.items()]
        blocks.append(
            DataTable("Plots by parcel", [Column("Stratum"), Column("Parcel"), Column("Plots", numeric=True)], shares)
        )
    points = [
        MapPoint(each.name, each.longitude, each.latitude)
        for each in found.plots
        if each.longitude is not None and each.latitude is not None
    ]
    unplaced = Notice("The plots have no positions, since the strata are typed. Give them as a GIS file under Land.")
    return blocks + (map_of("Planned plots", found.strata, found.parcels, points) if points else [unplaced])


def felled(scope: Scope, inputs: Inputs) -> list[Block]:
    page = scope.page(Felled)
    columns = (
        inputs.cells(page.trees, "dbh_cm"),
        page.trees.cells("height_m"),
        page.trees.cells("wood_density"),
        inputs.cells(page.trees, "dry_kg"),
    )
    trees = [FelledTree(*row) for row in zip(*columns, strict=True)]
    blocks: list[Block] = []
    try:
        blocks += _local_equations(trees)
        if page.borrowed.value:
            confidence = confidence_of(scope.page(Equations).confidence_pct, scope)
            blocks += equation_test(scope, page.borrowed.value, judge_equation(trees, page.borrowed.value, confidence))
    except ValueError as error:
        blocks.append(Notice(str(error), "warning"))
    return blocks


def _local_equations(trees: list[FelledTree]) -> list[Block]:
    forms = (False, True) if all(each.height_m for each in trees) else (False,)
    fits = [fit_equation(trees, with_height=each) for each in forms]
    rows: list[list[Cell]] = [[each.text, display(each.r_squared, 3), display(each.residual_error, 3)] for each in fits]
    note = (
        f"Least squares on logarithms, corrected for their bias, from {len(trees)} trees of "
        f"{display(fits[0].min_dbh_cm)} "
        f"to {display(fits[0].max_dbh_cm)} cm. To use one, copy it to Equations, under “Your own equations”."
    )
    columns = [Column("kg of dry matter"), Column("R²", numeric=True), Column("Residual error", "ln kg", True)]
    return [DataTable("Local equations", columns, rows, note=note)]


def equation_test(scope: Scope, equation: str, test: EquationTest) -> list[Block]:
    table = scope.page(Felled).trees
    trees = list(zip(table.cells("dbh_cm"), table.cells("dry_kg"), strict=True))
    confidence_pct = confidence_of(scope.page(Equations).confidence_pct, scope)
    side = "too much" if test.bias_pct > 0 else "too little, which is conservative"
    verdict = (
        f"Its total is {'within' if test.is_within_tolerance else 'not within'} ±{TOLERANCE_PCT} % of the "
        "weighed total, and " + (f"it is biased: it gives {side}." if test.is_biased else "no bias can be shown.")
    )
    facts: list[tuple[str, Cell]] = [
        ("Predicted total against weighed", f"{display(test.total_difference_pct, 1)} %"),
        (f"Trees within ±{TOLERANCE_PCT} %", f"{test.trees_within} of {len(trees)}"),
        (
            f"Mean difference, at {display(confidence_pct)} % confidence",
            f"{display(test.bias_pct, 1)} ± {display(test.bias_half_width_pct, 1)} %",
        ),
    ]
    rows: list[list[Cell]] = [
        [display(dbh), display(weighed, 1), display(kg, 1), display(100 * (kg / weighed - 1), 1)]
        for (dbh, weighed), kg in zip(trees, test.predicted_kg, strict=True)
    ]
    columns = [
        Column(*each, numeric=True)
        for each in (("Diameter", "cm"), ("Weighed", "kg"), ("Predicted", "kg"), ("Difference", "%"))
    ]
    return [
        Heading("The equation tested", 3),
        Paragraph(equation),
        Notice(verdict, "passed" if test.passed else "failed"),
        Facts(facts),
        DataTable("Tree by tree", columns, rows),
    ]
