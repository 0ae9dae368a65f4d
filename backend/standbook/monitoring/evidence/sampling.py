"""Whether the closing inventory's sample is as good as the standard asks."""

from collections.abc import Iterator

from standbook.figures.citation import Citation
from standbook.figures.functions import CO2_PER_CARBON
from standbook.figures.numerals import display, plain
from standbook.figures.operations import LIMIT_TOLERANCE
from standbook.forest.growth.forest import some_of
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.citations import EVIDENCE, MEASURED
from standbook.monitoring.evidence.wording import at_stake, tonnes
from standbook.monitoring.measuring import Measurement
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.quantification import NOISE_T
from standbook.questions.problems import Location


def precision_checks(stock: HeldStock) -> Iterator[Check]:
    precision, rule, where = stock.estimate.precision, stock.holding.precision, stock.holding.page.closing.location
    if precision is None:
        message = (
            f"The closing stock has no precision, since a stratum of {stock.closing.name} has only one plot. Measure "
            "two or more in each."
        )
        yield Check(Verdict.FAILED, message, EVIDENCE, where)
    elif rule:
        reached = precision.half_width_pct.value if precision.half_width_pct else 0
        confidence = display(stock.closing.found.stocks.sample.confidence_pct)
        known, target = (
            f"The closing stock is known to ±{display(reached, 1)} % at {confidence} % confidence",
            plain(rule.target_pct),
        )
        if reached <= rule.target_pct * (1 + LIMIT_TOLERANCE):
            yield Check(Verdict.PASSED, f"{known}, within the ±{target} % required.", rule.clause, where)
        else:
            taken = "lower bound" if rule.takes_lower_bound else "mean"
            stake = at_stake(
                min(precision.half_width.value, stock.estimate.mean.value) * stock.holding.area.value,
                "deducted" if rule.takes_lower_bound else "at stake",
            )
            yield Check(
                Verdict.WARNING,
                f"{known}, which misses ±{target} %. Its {taken} is reported.{stake}",
                rule.clause,
                where,
            )
    if (held := stock.imprecision.deducted.value - stock.imprecision.own.value) > NOISE_T:
        message = (
            f"{tonnes(held * CO2_PER_CARBON.value)} of an earlier deduction for missed precision stay. They are "
            "given back "
            "when the same pools are sampled again, to the precision that was then required."
        )
        yield Check(Verdict.WARNING, message, MEASURED, where)


def single_sample_checks(stock: HeldStock, survey: Survey, where: Location) -> Iterator[Check]:
    """Beside a standing volume, a pool is no part of the stock's precision, so a lone sample would go unseen."""
    if survey.amounts and survey.estimate(survey.amounts).precision is not None:
        for pool in survey.amounts:
            if pool in stock.pools and stock.pools[pool].is_compared and survey.estimate([pool]).precision is None:
                message = (
                    f"{pool.label} has no precision, since a stratum of {survey.name} has it from only one plot. "
                    "Sample two or more in each."
                )
                yield Check(Verdict.FAILED, message, EVIDENCE, where)


def transect_checks(found: Measurement, clause: Citation) -> Iterator[Check]:
    least, plots = found.scope.project.methodology.field_rules.least_transect_m, found.stocks.inventory.plots
    if not least or "transect_m" not in plots.columns:
        return
    # The standard rounds its lines to whole feet.
    if len(short := plots.filter(plots["transect_m"] < 0.995 * least)["plot"]):
        message = f"These plots of {found.name} have under {plain(least)} m of transect: {some_of(short)}."
        yield Check(Verdict.WARNING, message, clause, found.scope.page(InventoryFiles).transects.file.location)
