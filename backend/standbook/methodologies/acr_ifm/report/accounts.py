"""The scenarios' carbon, and what is deducted on the way to ERTs."""

from standbook.documents import (
    Block,
    Cell,
    Chart,
    Column,
    DataTable,
    Paragraph,
    Value,
    by_year,
    facts_of,
    rate_of_return,
)
from standbook.figures import PERCENT, T_CO2E, Figure, Given, Name, display, leaf, named, placed_on, throughout
from standbook.forest.sampling.stratified import Estimate
from standbook.methodologies.acr_ifm.calculation.barrier import BARRIER, returns_of
from standbook.methodologies.acr_ifm.calculation.crediting import Uncertainty
from standbook.methodologies.acr_ifm.calculation.inventory import POOL_NAMES, Cruise
from standbook.methodologies.acr_ifm.calculation.leakage import MarketLeakage
from standbook.methodologies.acr_ifm.calculation.plan import DeMinimis
from standbook.methodologies.acr_ifm.calculation.scenarios import Account, BaselineAccount, lasting_shares
from standbook.methodologies.acr_ifm.equations import LARGE_FALL_PCT
from standbook.methodologies.acr_ifm.monitoring.more_plots import with_more_plots
from standbook.methodologies.acr_ifm.pages.finance import Barrier
from standbook.methodologies.acr_ifm.pages.products import Product
from standbook.methodologies.acr_ifm.pages.strata import ErrorMethod
from standbook.methodologies.acr_ifm.standard import ACR, CREDITING_YEARS, FROM_THE_START, numbered
from standbook.quantifying import Inputs, Scope


def _in_crediting_period(figure: Figure) -> Figure:
    name = figure.title
    return named(placed_on(figure, FROM_THE_START), name.label, name.symbol, name.source)


def baseline_graph(baseline: BaselineAccount, project: Account | None = None) -> Chart:
    average = named(
        throughout(baseline.average, baseline.stock.axis or FROM_THE_START),
        "Long-term average stock",
        "C_AVE",
        numbered(2),
    )
    series = [
        ("Baseline, as projected", baseline.stock),
        ("Long-term average", average),
        ("Baseline, as credited", baseline.held),
    ]
    return Chart(
        "Stock on the site" if project else "Baseline stocking",
        series + ([("Project", project.stock)] if project else []),
    )


def _stock_columns(account: Account) -> list[tuple[str, Figure]]:
    pools = (("Live trees", account.projection.live), ("Dead wood", account.projection.dead))
    return [(label, _in_crediting_period(each)) for label, each in pools if each]


def _harvest_table(account: Account, whose: str) -> list[Block]:
    projection = account.projection
    columns = [(product.label, each) for product, each in projection.harvests.items()]
    columns += [("Left after 100 years", account.stored), ("Slash burned", projection.burned)]
    return (
        by_year(f"Harvest and burning: {whose}", columns, totals=True)
        if any(each.values.any() for _, each in columns)
        else []
    )


def baseline_blocks(baseline: BaselineAccount) -> list[Block]:
    flows = [
        ("With products", baseline.with_products),
        ("As credited", _in_crediting_period(baseline.held)),
        ("CH₄", baseline.burning),
    ]
    flows += [("Removals, projected", baseline.projected), ("Removals, counted", baseline.removals)]
    return [
        facts_of((baseline.average, 0), (baseline.reached, 0), (baseline.products, 2)),
        baseline_graph(baseline),
        *by_year("Stocks and removals: baseline", [*_stock_columns(baseline), *flows]),
        *_harvest_table(baseline, "baseline"),
    ]


def project_blocks(project: Account) -> list[Block]:
    flows = [("CH₄", project.burning), ("Removals", project.removals)]
    return [
        *by_year("Stocks and removals: project", [*_stock_columns(project), *flows]),
        *_harvest_table(project, "project"),
    ]


def products_table(scope: Scope, inputs: Inputs) -> list[Block]:
    shares = lasting_shares(scope, inputs)
    rows: list[list[Cell]] = [
        [each.label, *(Value(part, 4) for part in (*shares[each].named_operands(), shares[each]))]
        if each in shares
        else [each.label, "–", "–", "Not known"]
        for each in Product
    ]
    columns = [Column("Product"), *(Column(each, numeric=True) for each in ("In use", "In landfill", "Together"))]
    return [DataTable("Share of harvested carbon left after 100 years", columns, rows)]


def leakage_blocks(leakage: MarketLeakage) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            each.pmp.title.subject[-1],
            each.forest_type.label,
            Value(each.pmp, 1),
            Value(each.pml, 0),
            Value(each.forgone, 0),
            Value(each.factor, 1),
        ]
        for each in leakage.strata
    ]
    numbers = (("PMP", "%"), ("PML", "%"), ("Harvest forgone", "t C"), ("Factor", ""))
    note = f"The strata's factors apply from a fall of {LARGE_FALL_PCT} %."
    return [
        facts_of((leakage.baseline_harvest, 0), (leakage.project_harvest, 0), (leakage.fall, 1), (leakage.factor, 3)),
        DataTable(
            "Market leakage by stratum",
            [Column("Stratum"), Column("Forest type group"), *(Column(*each, numeric=True) for each in numbers)],
            rows,
            note=note,
        ),
    ]


def de_minimis_blocks(small: DeMinimis) -> list[Block]:
    def in_all(each: Figure, label: str) -> tuple[Figure, int]:
        return named(CREDITING_YEARS * each, label, "E_all", ACR.section("F2")), 0

    figures = [(small.limit, 0), in_all(small.shifted, "Activity shifting, deducted")]
    if small.others and small.others_counted:
        figures += [in_all(small.others, "Other sources"), in_all(small.others_counted, "Other sources, deducted")]
    return [facts_of(*figures)]


def uncertainty_blocks(found: Uncertainty) -> list[Block]:
    scenarios = (
        [("", found.baseline)]
        if found.project.errors == found.baseline.errors
        else [(", opening", found.baseline), (", closing", found.project)]
    )
    rows: list[list[Cell]] = [
        [f"Error of {POOL_NAMES[pool]}{when}", Value(error.printed, 2), Value(error.stratified, 2)]
        for when, pools in scenarios
        for pool, error in pools.errors.items()
    ]
    rows += [
        [label, *(Value(getattr(each, part), 2) for each in found.by_method.values())]
        for label, part in (("Baseline, equation 15", "baseline"), ("Project, equation 25", "project"))
    ]
    names = {ErrorMethod.PRINTED: "As printed", ErrorMethod.STRATIFIED: "Stratified"}
    columns = [
        Column("At 90 % confidence"),
        *(Column(name + (" (used)" if each is found.method else ""), "± %", True) for each, name in names.items()),
    ]
    footer: list[Cell] = ["Total, equation 26", *(Value(each.total, 2) for each in found.by_method.values())]
    return [
        DataTable("Uncertainty", columns, rows, footer, "Under 10 % nothing is deducted. From 10 %, all of it is."),
        facts_of((found.deducted, 2)),
    ]


def more_plots_blocks(cruise: Cruise, stock: Estimate, uncertainty: Uncertainty, net: Figure) -> list[Block]:
    origin = Given("The same equations, run again with the standard errors that this many more plots would give.")
    columns = (
        ("Precision of the stock", PERCENT, 1),
        ("Total uncertainty", PERCENT, 1),
        ("Net tonnes recovered", T_CO2E, 0),
    )
    rows: list[list[Cell]] = [
        [
            display(more),
            *(
                Value(leaf(each, None, unit, Name(f"{label}, with {more:,} more plots", "X"), origin), decimals)
                for each, (label, unit, decimals) in zip(numbers, columns, strict=True)
            ),
        ]
        for more, *numbers in with_more_plots(cruise, stock, uncertainty.by_method[uncertainty.method].total, net)
    ]
    headings = [Column("More plots"), *(Column(label, str(unit), True) for label, unit, _ in columns)]
    note = "If they are spread over the strata like the present plots, and vary as those do."
    return (
        [DataTable(f"What more plots in {cruise.found.name} would recover", headings, rows, note=note)] if rows else []
    )


def returns_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    def rate(flow: Figure | None, label: str) -> Cell:
        return rate_of_return(flow, BARRIER, scope.sheet(Barrier).key, label) if flow else "–"

    rows: list[list[Cell]] = [
        [each.label, Value(each.npv, 0), Value(each.at_hurdle, 0), rate(each.with_outlay, each.label)]
        for each in returns_of(scope, inputs)
    ]
    numbers = (("NPV at 6 %", "$"), ("NPV at the owner's rate", "$"), ("Internal rate of return", "%"))
    return [
        DataTable(
            "Returns with no carbon revenue",
            [Column("Scenario"), *(Column(*each, numeric=True) for each in numbers)],
            rows[:-1],
            rows[-1],
        ),
        Paragraph(
            "The last row treats the income that the project gives up as an investment. A cash flow can have no "
            "rate of "
            "return, or several, so the test is made on its NPV."
        ),
    ]
