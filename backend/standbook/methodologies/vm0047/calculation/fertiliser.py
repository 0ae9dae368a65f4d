"""Emissions from a table of fertiliser, in the plan or in a period."""

from collections.abc import Callable
from typing import Any

from standbook.figures import NO_UNIT, Figure, Given, Name, leaf, named
from standbook.methodologies.vm0047 import equations
from standbook.methodologies.vm0047.pages.emissions import Emissions, Fertiliser
from standbook.methodologies.vm0047.standard import numbered
from standbook.quantifying import Inputs, Scope, filled
from standbook.questions import Table


def fertiliser_emissions(scope: Scope, inputs: Inputs, table: Table[Any], added: Callable[[Figure], Figure]) -> Figure:
    """`added` sums a series over the rows."""
    nitrogen = equations.nitrogen(inputs.column(table, "tonnes", "M"), inputs.column(table, "nitrogen_pct", "NC"))
    nitrogen = named(nitrogen, "Nitrogen in the fertiliser", "F", None)
    marks = [float(each is Fertiliser.SYNTHETIC) for each in filled(table, "kind")]
    is_synthetic = leaf(
        marks,
        nitrogen.axis,
        NO_UNIT,
        Name("Whether it is synthetic", "δ", None, scope.subject),
        Given("1 if it is, and 0 if it is organic."),
    )
    return equations.from_fertiliser(
        named(added(nitrogen * is_synthetic), "Synthetic nitrogen", "F_SN", numbered(17)),
        named(added(nitrogen * (1 - is_synthetic)), "Organic nitrogen", "F_ON", numbered(18)),
        leaches=scope.sound(Emissions).leaching.require(),
    )
