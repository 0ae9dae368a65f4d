"""How Standbook reads the methodology."""

from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.quantifying import Reading

READINGS = (
    Reading(
        "Regeneration",
        CDM.section("II.2.1"),
        "The 0.5 % a year is in points of crown cover. Regenerating plants stop growing at their climax. Root ratios, "
        "carbon fractions and combustion efficiencies are given once for trees, once for shrubs and once for herbs.",
    ),
    Reading(
        "The forestry stratum",
        CDM.section("II.2.2"),
        "About five years is read as four to six. Forest that is excluded leaves both the stratum's area and its "
        "planting. The rate is never below nothing.",
    ),
    Reading(
        "The second step of additionality",
        CDM.section("II.4"),
        "As printed it compares a share with an area. It is read as: PFR × the project area is less than the area "
        "planted ÷ the years of the crediting period.",
    ),
    Reading(
        "Year 0",
        CDM.section("II.6.2"),
        "Clearing and burning fall in year 0, and are not discounted. Growth starts in year 1.",
    ),
    Reading(
        "The discount",
        numbered("B27"),
        "It is held between 0 and 1. After a renewal it uses the new rate, with the years since the first start.",
    ),
    Reading(
        "The CDM's tools",
        CDM.section("II.6.2.3"),
        "Their text was not at hand, so these forms were not checked against it. Fuel is quantity × calorific value × "
        "emission factor. Fertiliser takes IPCC's 2006 defaults. The investment analysis holds if the net present "
        "value without credits is below nothing at the benchmark rate.",
    ),
    Reading(
        "tCERs and lCERs",
        CDM.section("II.8.1"),
        "At a verification, tCERs are the net removals since the start, and lCERs those since the verification before. "
        "A negative number of lCERs has to be replaced.",
    ),
)
MONITORED = (
    Reading(
        "Precision",
        CDM.section("III.2.3"),
        "The ±10 % at 95 % holds in each stratum, and the methodology offers no deduction in its place. The plots "
        "still needed are the fewest for which the present variation would meet it.",
    ),
    Reading(
        "The years of a period",
        CDM.section("III.9"),
        "Growth, emissions and leakage are spread evenly over the period, and each year has its own discount. "
        "Preparing the site is not discounted, whenever it is reported. The total is shared among vintages by days.",
    ),
    Reading(
        "Control plots",
        CDM.section("III.3.1"),
        "They keep the trees that were there before the project. Their growth takes the place of the ex-ante baseline "
        "for trees, and that for shrubs stays. A loss on them counts as nothing.",
    ),
)
