"""How Standbook reads what VM0047 leaves open, or misprints."""

from standbook.methodologies.vm0047.standard import AVERAGE, BENCHMARK, BUFFER, GROUPING, VCS, VM0047, VMD0054, numbered
from standbook.quantifying import Reading

READINGS = (
    Reading(
        "Emissions to date",
        numbered(32),
        "As it is printed, the equation gives back the last period's emissions. Emissions are taken to date, so "
        "they are deducted once. Fertiliser and burning are always counted, even where appendix 2 would let them be "
        "left out.",
    ),
    Reading(
        "Uncertainty by area",
        numbered(28),
        "Each cohort has one figure for the sum of its pools, from the plots' sums, paired on permanent plots. The "
        "degrees of freedom are plots less strata, and the fewer of the two where visits are independent. It never "
        "shrinks a loss. With a half-width over 100 %, the gain to date counts as nothing.",
    ),
    Reading(
        "Uncertainty by census",
        numbered(29),
        "The printed equations mix units, and apply Student's t twice. They are read as t × √(SE² / mean² + M / ((1 "
        "− M)(n − 1))) − 0.10. The mean and its error are over the live units, or mortality would count twice.",
    ),
    Reading(
        "Matching",
        BENCHMARK,
        "The covariates are the index in each year given from t = −10 to 0, where t is the calendar year less the "
        "start's. The distance is Mahalanobis's, on the pooled covariance within the groups. Optimal means the "
        "least total distance, with no donor used twice. Weights follow equation A1, and not its prose.",
    ),
    Reading(
        "Slopes and the benchmark",
        VM0047.clause("equations A5 to A8"),
        "The slopes sum over plots and years, and their errors are those of weighted least squares. Z takes the "
        "controls' slope as fitted. A set with a missing value is left out for that year, and a year needs 30 sets. "
        "The benchmark is held between 0 and 1, and is 1 unless the project's slope is above 0. It applies to the "
        "change to date, so a rise takes back earlier credit. A replacement control brings its whole series.",
    ),
    Reading(
        "The benchmark ex ante",
        VM0047.section("8.7"),
        "The controls' slope is the same fit over the years up to the start, and at least 0. The project's is that "
        "of its modelled index over the crediting period, or over the first rotation.",
    ),
    Reading(
        "Leakage",
        numbered(13, VMD0054),
        "It is a total to date. It is worked out at each verification up to the first that is five years or more after "
        "the last cohort's start, with t in whole years, and is then held. The module was seen only in a third party's "
        "copy, whose symbols were damaged.",
    ),
    Reading(
        "Cohorts",
        GROUPING,
        "Each has its own opening stock, benchmark and uncertainty. One that is first counted in a later period "
        "than it started in earns from that period's first day, and brings its earlier emissions and losses with it.",
    ),
    Reading(
        "The long-term average",
        AVERAGE,
        "It follows version 4.7, which version 5.0 replaces with a tool that was not seen. It is the project's, "
        "over whole rotations. At each verification the planned stocks are scaled down to what was measured, and "
        "never up. A planned harvest is no loss while the stand regrows as planned.",
    ),
    Reading(
        "The buffer",
        BUFFER,
        "It is the risk rating × the change in stocks after the benchmark and uncertainty, before emissions and "
        "leakage.",
    ),
    Reading(
        "Investment analysis and the order of this report",
        VCS.section("3.5"),
        "VT0008 and Verra's templates were not seen. The investment analysis holds the net present value without "
        "credits against a required return or an alternative. The chapters follow the VCS Standard's requirements.",
    ),
)
