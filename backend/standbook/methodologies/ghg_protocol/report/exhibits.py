"""Tables and charts that stand both in the report and beneath the wizard's steps."""

from standbook.documents import NOT_PROVIDED, Block, Cell, Chart, Column, DataTable, Facts, Paragraph, Value, by_year
from standbook.figures import Figure, over_all_years, plain
from standbook.methodologies.ghg_protocol.calculation import reductions
from standbook.methodologies.ghg_protocol.calculation.baseline import Baseline
from standbook.methodologies.ghg_protocol.calculation.secondary_effects import Estimate
from standbook.methodologies.ghg_protocol.calculation.stocks import Scenario
from standbook.methodologies.ghg_protocol.calculation.stringency import Levels
from standbook.methodologies.ghg_protocol.equations import share_of_primary
from standbook.methodologies.ghg_protocol.pages.barriers import Barriers, alternatives
from standbook.methodologies.ghg_protocol.pages.performance_standard import PerformanceStandard, Stringency
from standbook.methodologies.ghg_protocol.pages.ranking import barrier_scores
from standbook.quantifying import Scope


def stock_exhibits(name: str, scenario: Scenario) -> list[Block]:
    pools = [(pool.label, figure) for pool, figure in scenario.pools.items()]
    columns = [*pools, ("All pools", scenario.stock), ("Change", scenario.change), ("Removals", scenario.removals)]
    return [
        Chart(f"Carbon stocks by pool: {name}", pools, "bars"),
        *by_year(f"Stocks and removals per hectare: {name}", columns),
    ]


def effects_table(estimates: list[Estimate], primary: Figure | None) -> DataTable:
    """`primary` is None while the primary effect is not known yet."""
    rows: list[list[Cell]] = []
    for each in estimates:
        co2e = each.co2e
        size = Value(over_all_years(co2e), 1) if co2e else "Not estimated"
        share = Value(share_of_primary(co2e, primary), 3) if co2e and primary and primary.values.sum() > 0 else ""
        rows.append(
            [each.effect.location.trail[-1], each.effect.kind.text, size, share, "Yes" if each.counted else "No"]
        )
    columns = [Column("Effect"), Column("Kind"), Column("All years", "t CO₂e", True)]
    columns += [Column("Of the primary effect", "%", True), Column("Counted")]
    return DataTable(
        "Secondary effects", columns, rows, note="Negative where the project does worse than the baseline."
    )


def ranking_table(scope: Scope) -> list[Block]:
    scores = barrier_scores(scope)
    names = dict(alternatives(scope))
    chosen = scope.page(Barriers).baseline.value
    rows: list[list[Cell]] = [
        [
            str(1 + sum(other < score for other in scores.values())),
            names[identity],
            str(score),
            "Baseline scenario" if identity == chosen else "",
        ]
        for identity, score in scores.items()
    ]
    columns = [Column("Rank"), Column("Alternative"), Column("Barrier score", numeric=True), Column("Outcome")]
    note = "The score adds importance (high 3, medium 2, low 1) × level (none 0 to high 3). It is a guide to judgement."
    return [DataTable("Alternatives by their barriers, lowest first", columns, rows, note=note)] if rows else []


def barrier_matrix(scope: Scope) -> DataTable:
    barriers = scope.page(Barriers).barriers
    rows: list[list[Cell]] = [["Importance", *(barrier.importance.text or NOT_PROVIDED for barrier in barriers)]]
    for identity, name in alternatives(scope):
        levels = (barrier.levels.of(identity) for barrier in barriers)
        rows.append([name, *(level.label if level else NOT_PROVIDED for level in levels)])
    return DataTable(
        "Barrier matrix", [Column("Alternative"), *(Column(each.location.trail[-1]) for each in barriers)], rows
    )


def stringency_exhibits(scope: Scope, levels: Levels) -> list[Block]:
    page = scope.page(PerformanceStandard)
    names = {level: level.label for level in Stringency} | {
        Stringency.LOWER_PERCENTILE: f"Percentile {plain(page.lower_percentile.require())}",
        Stringency.UPPER_PERCENTILE: f"Percentile {plain(page.upper_percentile.require())}",
    }
    series = [
        (f"{names[level]} (chosen)" if level is page.stringency.value else names[level], figure)
        for level, figure in levels.removals.items()
    ]
    return [
        Chart("Stringency levels", series),
        *by_year("Removals per hectare at each stringency level", series, totals=True),
        _leaders(levels),
    ]


def _leaders(levels: Levels) -> Paragraph:
    """Which candidate is the most stringent, and when that changes."""
    best = levels.removals[Stringency.MOST_STRINGENT]
    spans: list[tuple[str, int, int]] = []
    for index, year in enumerate(best.labels):
        names = [name for name, each in levels.candidates.items() if each.removals.values[index] == best.values[index]]
        leader = names[0] if len(names) == 1 else "several alike"
        first = spans.pop()[1] if spans and spans[-1][0] == leader else year
        spans.append((leader, first, year))
    text = "; ".join(f"{name} in year {a}" if a == b else f"{name} in years {a}–{b}" for name, a, b in spans)
    return Paragraph(f"The highest removals: {text}.")


def trend_exhibits(baseline: Baseline) -> list[Block]:
    if not (baseline.conversion and baseline.before_trend and baseline.converted):
        return []
    rate = baseline.conversion.rate
    compared = [("Before the trend", baseline.before_trend), ("With the trend", baseline.removals)]
    columns = [("Share converted", baseline.conversion.share), ("Converted land, by age", baseline.converted.removals)]
    return [
        *([Facts([("Trend factor", Value(rate))])] if rate else []),
        Chart("Baseline removals per hectare", compared),
        *by_year("The trend's effect on the baseline", [*columns, *compared]),
    ]


def baseline_totals(title: str, baseline: Baseline, area: Figure) -> list[Block]:
    stocks = []
    if baseline.stock:
        stocks = [
            ("Stock per hectare", baseline.stock),
            ("Total stocks", reductions.baseline_stocks(baseline.stock, area)),
        ]
    removals = reductions.baseline_removals(baseline.removals, area)
    columns = [*stocks, ("Removals per hectare", baseline.removals), ("Total removals", removals)]
    return [*([Paragraph(baseline.stock_note)] if baseline.stock_note else []), *by_year(title, columns)]
