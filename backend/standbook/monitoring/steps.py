"""The field steps, which a methodology lists after its own."""

from typing import Any

from standbook.figures.citation import Citation
from standbook.monitoring.declaration import Monitoring
from standbook.monitoring.exhibits import inventory, land, sampling
from standbook.monitoring.filling import date_of_plots
from standbook.monitoring.pages.equations import Equations
from standbook.monitoring.pages.felled import Felled
from standbook.monitoring.pages.inventories import INVENTORIES, Inventories, InventoryFiles
from standbook.monitoring.pages.land import Land
from standbook.monitoring.pages.period import PeriodPage
from standbook.monitoring.pages.periods import PERIODS, Periods
from standbook.monitoring.pages.sampling import Sampling
from standbook.quantifying.project import Collection, Step


def field_steps(on_land: Citation, on_measuring: Citation, on_monitoring: Citation) -> tuple[Step, ...]:
    """The arguments are the standard's own clauses."""
    return (
        Step(
            key="land",
            chapter="Before the field",
            title="Land",
            model=Land,
            clause=on_land,
            intro="The parcels that make up the project, and the strata that it is sampled in. Areas from a GIS file "
            "are measured on the ellipsoid.",
            insight=land.land,
            in_field=True,
        ),
        Step(
            key="sampling",
            chapter="Before the field",
            title="Sampling design",
            model=Sampling,
            clause=on_measuring,
            intro="How many plots a precision needs, and where they go. Skip this if the plots are already laid out.",
            insight=sampling.sampling,
            template="sampling",
            in_field=True,
        ),
        Step(
            key="equations",
            chapter="Before the field",
            title="Equations",
            model=Equations,
            clause=on_measuring,
            intro="How a measured tree becomes carbon. Every inventory uses the same method, so that a change "
            "between two is never a change of method.",
            in_field=True,
        ),
        Step(
            key="felled",
            chapter="Before the field",
            title="Felled trees",
            model=Felled,
            clause=on_measuring,
            intro="If you have felled and weighed trees, fit a local equation to them, or test a borrowed one.",
            insight=sampling.felled,
            in_field=True,
        ),
        Step(
            key="inventories",
            chapter="Inventories",
            title="Inventories",
            model=Inventories,
            clause=on_measuring,
            intro="Add one for each time that the plots were measured.",
            fills={"measured_on": date_of_plots},
            in_field=True,
        ),
        Step(
            key="inventory",
            chapter="Inventories",
            title="Inventory",
            model=InventoryFiles,
            clause=on_measuring,
            intro="Upload the files as the crew saved them, check how each column is read, then import. Only the "
            "trees are always needed.",
            per=INVENTORIES,
            insight=inventory.inventory,
            template="inventory",
            in_field=True,
        ),
        Step(
            key="periods",
            chapter="Monitoring",
            title="Periods",
            model=Periods,
            clause=on_monitoring,
            intro="A period runs from one inventory to the next, and gets a monitoring report of its own.",
            in_field=True,
        ),
    )


def period_step(
    model: type[PeriodPage], clause: Citation, monitoring: Monitoring[Any], per: Collection = PERIODS
) -> Step:
    intro = "Choose the inventory that closes the period, and record what happened on the land."
    return Step(
        "period", "Monitoring", "Monitoring period", model, clause, intro, per, monitoring.insight, in_field=True
    )
