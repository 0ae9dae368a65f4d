"""Whether a holding's two inventories measure the same things in the same way, and really are two."""

from collections.abc import Collection, Iterator

from standbook.figures.numerals import plain
from standbook.forest.growth.forest import some_of
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.citations import EVIDENCE, LIKE_WITH_LIKE
from standbook.monitoring.evidence.wording import at_stake
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.quantification import NOISE_T
from standbook.questions.problems import Location


def dropped_pool_checks(stock: HeldStock) -> Iterator[Check]:
    where = stock.holding.page.written_off.location
    can_be = (not each.is_measured or (each.is_typed and not pool.is_live) for pool, each in stock.pools.items())
    if stock.holding.page.written_off.value and not any(can_be):
        message = "Nothing is written off, since no pool has been dropped or opens on a typed stock."
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, where)
    for pool, each in stock.pools.items():
        if each.is_measured:
            continue
        if (earned := stock.holding.carbon(pool, stock.gains[pool]).value) > NOISE_T:
            message = (
                f"{pool.label} has earned credit, but {stock.closing.name} does not measure it. Measure it again, or "
                f"write its gain off on the period's page.{at_stake(earned)}"
            )
            yield Check(Verdict.FAILED, message, LIKE_WITH_LIKE, where)
        else:
            message = (
                f"{pool.label} is no longer measured. It earns nothing, and a further loss from it would go unseen."
            )
            yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, where)


def _source(survey: Survey) -> tuple[str, ...]:
    spec = survey.found.spec
    trees = spec.sources.get("trees")
    return (trees.sha256, trees.sheet, spec.visit) if trees else ()


def repeated_row_checks(stock: HeldStock) -> Iterator[Check]:
    """Against every earlier visit, since an older file would hide a loss as well as the last one would."""
    closing = stock.closing
    for earlier in stock.earlier_surveys if closing.stocked_plots else ():
        is_same_file = _source(earlier) == _source(closing) != ()
        if is_same_file or 2 * len(closing.stocked_plots & earlier.stocked_plots) > len(closing.stocked_plots):
            has_trees = closing.found.stocks.inventory.load_trees is not None
            message = (
                f"{closing.name} has the same {'tree rows' if has_trees else 'plot totals'} as {earlier.name}, so it "
                "is no new measurement. Upload the files of its own visit."
            )
            where = closing.found.scope.page(InventoryFiles).trees.file.location
            yield Check(Verdict.FAILED if has_trees else Verdict.WARNING, message, EVIDENCE, where)
            return


def borrowed_plot_checks(stock: HeldStock, others: Collection[HeldStock]) -> Iterator[Check]:
    """`others` are the holdings listed before it. Strata of one inventory have plots of their own."""
    own = stock.closing.stocked_by_name
    for other in others if own and not stock.holding.stratum else ():
        for survey in (other.closing, *other.earlier_surveys):
            if 2 * len(own & survey.stocked_by_name) > len(own):
                message = (
                    f"{stock.closing.name} has the same plots, with the same stocks, as {survey.name}, which measures "
                    f"{other.holding.name}. Each piece of land needs plots of its own.{at_stake(stock.gain.value)}"
                )
                yield Check(Verdict.FAILED, message, EVIDENCE, stock.holding.page.closing.location)
                return


def threshold_checks(stock: HeldStock) -> Iterator[Check]:
    """Against the first visit, which the total to date is counted from. Counting less than then is only a loss."""
    closing, earlier = stock.closing, stock.earlier_surveys
    if not earlier:
        return
    first, page = earlier[-1], closing.found.scope.page(InventoryFiles)

    def failure(message: str, where: Location) -> Check:
        return Check(Verdict.FAILED, f"{message} The difference would be credited as growth.", LIKE_WITH_LIKE, where)

    regional = [each.name for each in (first, closing) if each.found.stocks.inventory.has_regional_heights]
    if len(regional) == 1 and first.stocked_plots and closing.stocked_plots:
        message = (
            f"Only {regional[0]} takes its heights from the regional curve. Measure heights at both visits, or leave "
            "them out of both."
        )
        yield failure(message, page.trees.file.location)
    if (now := closing.found.spec.smallest_tree_cm) < (then := first.found.spec.smallest_tree_cm) and not any(
        each.is_typed for each in stock.pools.values()
    ):
        message = (
            f"{first.name} counts trees from {plain(then)} cm, and {closing.name} from {plain(now)}. Give both "
            "the same plot sizes."
        )
        yield failure(message, page.nests.location)
    counted, left_out = closing.found.spec.statuses, first.found.spec.statuses
    if codes := [code for code, each in left_out.items() if each != "live" and counted.get(code) == "live"]:
        message = (
            f"The status {some_of(codes)} means a live tree in {closing.name}, but not in {first.name}. Give it "
            "one meaning."
        )
        yield failure(message, page.statuses.location)
