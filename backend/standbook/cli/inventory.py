"""`standbook inventory`: its options."""

import gc
import os
from typing import Any

import click

from standbook.cli.output import PATH

# Read as the libraries load. The command is short and does no linear algebra, so memory is better kept for reuse
# than handed back, and threads that would only wait are not started.
_TUNING = {
    "_RJEM_MALLOC_CONF": "narenas:1,dirty_decay_ms:5000,oversize_threshold:0",
    "NUMPY_MADVISE_HUGEPAGE": "0",
    "OPENBLAS_NUM_THREADS": "1",
}


@click.command()
@click.argument("trees", type=PATH, nargs=-1, required=True)
@click.option(
    "--method",
    metavar="M",
    required=True,
    help="crm, jenkins, nsvb, chave2014, chave2014_e, chave2005_dry, _moist or _wet, bef, equation, given or volume.",
)
@click.option("--plots", metavar="FILE", type=PATH, help="The plot list, if the tree file does not hold it.")
@click.option("--strata", metavar="FILE", type=PATH, help="The strata and their areas.")
@click.option("--area-ha", metavar="HA", type=float, help="The whole area, to treat it as one stratum.")
@click.option("--transects", metavar="FILE", type=PATH, help="Pieces of lying dead wood.")
@click.option("--samples", metavar="FILE", type=PATH, help="Soil and litter samples.")
@click.option("--confidence", metavar="PCT", default=90.0, show_default=True, help="Of the intervals.")
@click.option("--carbon-fraction", metavar="F", default=0.5, show_default=True, help="Of dry matter.")
@click.option("--json", "as_json", is_flag=True, help="Print the unrounded result as JSON.")
@click.option(
    "--column",
    metavar="HEADING=MEANING",
    multiple=True,
    help="For instance DBH=dbh_cm, Notes=ignore, or plots:CN=plot for one table. Repeatable.",
)
@click.option(
    "--status",
    metavar="CODE=STATUS",
    multiple=True,
    help="live, dead, fallen, cut, gap, pre_existing or not_sampled. Repeatable.",
)
@click.option(
    "--reading",
    metavar="NAME",
    multiple=True,
    help="How to take something with two meanings, such as blank_count_is_zero. A question names its own. Repeatable.",
)
@click.option(
    "--nest",
    metavar="FROM_CM=SIZE",
    multiple=True,
    help="The plot for trees from this diameter: 0=400 in m², or 12.7=baf4.6 in m²/ha. Repeatable.",
)
@click.option("--along-slope/--horizontal", default=None, help="How plots on slopes were laid out.")
@click.option("--species", metavar="FILE", type=PATH, help="The project's species list.")
@click.option(
    "--equation",
    metavar="TEXT",
    default="",
    help="kg of dry matter from D, H and WD, for species with none of their own.",
)
@click.option("--wood-density", metavar="G/CM3", type=float, help="For trees with none of their own.")
@click.option(
    "--densities",
    metavar="global|FILE",
    default="",
    help="Look wood densities up by species, genus and family, in the built-in table or in a file of yours.",
)
@click.option("--stress", metavar="E", type=float, help="The site's environmental stress factor, for chave2014_e.")
@click.option(
    "--heights",
    metavar="REGION",
    default="",
    help="Feldpausch's curve for moist forest, such as guiana-shield, where too few heights are measured.",
)
@click.option("--bef", metavar="F", type=float, help="The biomass expansion factor, for bef.")
@click.option("--division", metavar="CODE", default="", help="The ecological division, such as 220 or M210, for nsvb.")
@click.option("--planted", is_flag=True, help="The stands were planted, for nsvb.")
@click.option(
    "--roots", metavar="RATIO|NAME", default="", help="A root-to-shoot ratio, or an equation such as cairns_tropical."
)
@click.option("--transect-m", metavar="M", type=float, help="The total length of transect on each plot.")
@click.option(
    "--lying-density", metavar="CLASS=T/M3", multiple=True, help="For each of sound, intermediate and rotten."
)
@click.option("--litter-fraction", metavar="F", type=float, help="The carbon fraction of dry litter.")
@click.option("--plots-within-strata", is_flag=True, help="Plots are numbered afresh in each stratum.")
@click.option("--finite-population", is_flag=True, help="Apply that correction.")
@click.option(
    "--visit",
    metavar="VISIT",
    default="",
    help="For a file with several: a value of its visit column, a year, first or last.",
)
@click.option(
    "--previous",
    metavar="FILE",
    type=PATH,
    multiple=True,
    help="The trees of an earlier visit, to estimate the change.",
)
@click.option("--previous-plots", metavar="FILE", type=PATH, help="Its plot list, if it differs.")
@click.option("--previous-visit", metavar="VISIT", default="", help="The earlier visit, where one file holds both.")
@click.option(
    "--sheet", metavar="TABLE=NAME", multiple=True, help="The worksheet, for instance plots=Sheet2. Repeatable."
)
@click.option("--decimal", metavar="MARK", default="", help="The decimal mark, where a file leaves it unclear.")
@click.option("--encoding", metavar="NAME", default="", help="The files' encoding, such as cp1250.")
@click.option("--day-first/--month-first", default=None, help="How to read 03/04/2020.")
@click.option("--by-species", is_flag=True, help="Add the estimate for each species.")
@click.option("--tree-rows", metavar="FILE", type=PATH, help="Write each tree's weights as CSV.")
@click.option("--findings", metavar="FILE", type=PATH, help="Write every error and warning as CSV.")
def inventory(**options: Any) -> None:
    """Estimate carbon stocks from field files.

    TREES holds trees, trees with their plots and strata, or a total for each plot. Several files are read as one.
    It can also be an export from ODK Central, KoboToolbox or NEON, or FVS's input database.
    Exits 2 on bad input, and lists every error, with the flags that would answer each question.
    """
    for name, value in _TUNING.items():
        os.environ.setdefault(name, value)
    gc.disable()
    try:
        from standbook.cli.inventory_options import Options
        from standbook.cli.inventory_run import run

        run(Options(options))
    finally:
        gc.freeze()
        gc.enable()
