"""How Standbook reads the methodology, and which readings bear on a project."""

from collections.abc import Iterator

from standbook.methodologies.acr_ifm.pages.growth import is_fvs, is_modelled, is_yields
from standbook.methodologies.acr_ifm.pages.scenarios import is_optimised
from standbook.methodologies.acr_ifm.pages.strata import has_dead_wood, is_measured
from standbook.methodologies.acr_ifm.standard import ACR, numbered
from standbook.quantifying import Reading, Scope

_ALWAYS = (
    Reading(
        "The 1,000 acres",
        ACR.section("A2"),
        "Each owner must hold more than that, counting timber rights outside the project too.",
    ),
    Reading(
        "Stocking above the baseline",
        ACR.section("A2"),
        "In no year of the crediting period may the project's stock lie below the baseline's, either as projected or "
        "as credited. It may be level until the baseline first cuts, and must end higher.",
    ),
    Reading(
        "The financial barrier",
        ACR.section("B4"),
        "It holds if, with no carbon revenue, the project's cash flow less the baseline's has a present value below "
        "nothing at the owner's least acceptable rate.",
    ),
    Reading(
        "The average and T",
        numbered(1, 3),
        "Live and dead stocks are averaged over years 1 to 20. Wood products are the same in every year, so they drop "
        "out of the comparison. T is the first year in which the stock reaches or crosses the average, from above or "
        "below. In that year it moves to the average and no further. Later years count nothing, not even products "
        "or burning.",
    ),
    Reading("The emission ratio", numbered(9), "The printed 0.01211 is 0.012 with a footnote's number run into it."),
    Reading(
        "Wood products",
        ACR.section("C3.2"),
        "The shares left after 100 years are those of Smith et al. (2006) as the Forest Vegetation Simulator tabulates "
        "them. They were not checked against the printed table 1.6. The project's products add up from year to year.",
    ),
    Reading(
        "Market leakage",
        ACR.section("D7"),
        "The fall is that in harvested carbon over the crediting period. From 5 % the factor is 0.1. From 25 %, PML is "
        "compared with 0.85 and 1.15 × PMP in each stratum, and strata weigh as the harvest that they forgo.",
    ),
    Reading(
        "Uncertainty",
        numbered(15),
        "The mean marked “op” is that of dead wood. A pool's mean is its stock in the inventory, and for wood products "
        "the yearly mean. As printed, the strata's percentages add in squares with no weights, so more strata give a "
        "larger figure. Under 10 % nothing is deducted, and from 10 % all of it.",
    ),
    Reading(
        "De minimis",
        ACR.section("F2"),
        "Other sources are tested together, against 3 % of equation 27's result. Above that they are deducted in full, "
        "as activity shifting always is.",
    ),
    Reading(
        "From reductions to ERTs",
        numbered(27, 28),
        "Equation 27 is a running total, and a year earns its increase. Leakage and uncertainty lower a total gain but "
        "never soften a total loss. The buffer takes its share of gains only.",
    ),
)
_ANNUALISED = Reading(
    "Years between the model's",
    ACR.section("C3.1"),
    "Stocks lie on a straight line between the years given. A modelled cut is spread over the same years as the fall "
    "in stock, which end with it; its money falls in its own year.",
)
_SLASH = Reading(
    "Slash",
    numbered(9),
    "Unless FVS's own fire is used, tops and branches are the harvest × (1 ÷ PMP − 1). Burning them does not lower the "
    "model's dead wood.",
)
_YIELDS = Reading(
    "Yield tables",
    ACR.section("C3.1"),
    "A thinning leaves a share of the table's yield, which recovers at the stated rate. A clear-cut starts the table "
    "again. After the horizon each prescription goes on for ever.",
)
_FVS_LATER = Reading(
    "Later rotations",
    ACR.section("C1"),
    "After the last year of the output, each run repeats its last cycle for ever: from one clearing to the next, or "
    "from one cut to the next if it clears nothing. With only one such cut, the cycle is as long as the run, and "
    "a clearing is repeated only so far as the run shows it regrowing.",
)
_RANGE = Reading(
    "A plausible baseline",
    ACR.section("C1"),
    "The methodology sets no range and no limit, so the developer states both. The schedule is optimised again in "
    "six cases.",
)
_OPENING = Reading(
    "The opening stock",
    ACR.section("D3"),
    "Both scenarios open with the inventory's mean. The model's live trees, harvests and slash are scaled to it, and "
    "its dead wood is shifted to it, in the year of the inventory.",
)
_TREES = Reading(
    "Trees and their boles",
    ACR.section("C3.1.1"),
    "Trees count above 5 cm. The merchantable bole, for PMP and for the error of wood products, is the component ratio "
    "method's, with its bark, from 5 inches.",
)
_DEAD = Reading(
    "Dead wood",
    ACR.section("C3.1.2"),
    "Standing dead trees have no roots. Class 1 counts as a live tree above ground, and classes 2 to 4 as bole and "
    "stump "
    "× 0.95, 0.90 and 0.80; FIA's class 5 counts as 4. Equation 12 gives m³/ha from diameters in cm and a length in m.",
)
MONITORED = (
    Reading(
        "Precision",
        ACR.section("D3"),
        "A closing stock that misses ±10 % is reported at its lower bound, and the next period opens from that. "
        "Equation 26 applies all the same, with the closing inventory's errors for the project.",
    ),
    Reading(
        "Periods and vintages",
        ACR.section("G1"),
        "The project's removals are shared among calendar years by their days, and the baseline's by the days of "
        "each of its own years. Leakage is found from the harvests made so far and those that the plan has still "
        "to come. "
        "A change in it or in the uncertainty revises the running total, and that is booked in this period.",
    ),
    Reading(
        "Years 21 to 40",
        ACR.section("B3"),
        "They are monitored for losses, and earn nothing. A loss is a fall of the total to date below the lowest that "
        "it has been since the crediting period ended.",
    ),
)


def readings_for(scope: Scope, *, is_monitored: bool = False) -> Iterator[Reading]:
    has_trees = is_monitored or is_measured(None, scope)
    yield from _ALWAYS
    for reading, applies in (
        (_ANNUALISED, True),
        (_SLASH, is_modelled(None, scope)),
        (_YIELDS, is_yields(None, scope)),
        (_FVS_LATER, is_fvs(None, scope)),
        (_RANGE, is_optimised(None, scope)),
        (_OPENING, is_measured(None, scope)),
        (_TREES, has_trees),
        (_DEAD, has_trees and has_dead_wood(None, scope)),
    ):
        if applies:
            yield reading
    yield from MONITORED if is_monitored else ()
