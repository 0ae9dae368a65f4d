"""Whether the numbered trees of permanent plots bear out the gain and the harvest."""

from collections.abc import Iterator

import polars as pl

from standbook.figures.numerals import display
from standbook.forest.inventory.codes import key
from standbook.forest.inventory.statuses import FATE
from standbook.forest.inventory.visits import GONE, SHRINKAGE_ALLOWED_CM
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.citations import EVIDENCE, LIKE_WITH_LIKE
from standbook.monitoring.evidence.permanent import permanent_plots, plot_sizes
from standbook.monitoring.evidence.wording import at_stake
from standbook.quantifying.outcome import Check, Verdict

# These limits are Standbook's own. The first two are shares of the closing stock.
_NOTICEABLE, _NOTICEABLE_HARVEST = 0.02, 0.05
_MOST_SHRUNK = _MOST_RENAMED = _MOST_LOST = 0.10

_FATE, _WAS = pl.col("fate"), pl.col("fate_before")
_IS_LIVE, _WAS_LIVE = _FATE.eq(FATE["live"]), _WAS.eq(FATE["live"])


def _tagged(survey: Survey, places: dict[int, int], *, counts_dead: bool) -> pl.DataFrame | None:
    """The trees on these plots, each with its plot's later place and its share of the stock on them."""
    trees = survey.found.stocks.inventory.trees
    if trees is None or not (trees["tree"].cast(pl.String) != "").any():
        return None
    live = pl.when(_IS_LIVE).then("volume" if survey.found.spec.method == "volume" else "above_kg")
    held = pl.coalesce(live, "dead_kg" if counts_dead else live, 0) * pl.col("expansion")
    return trees.filter(pl.col("plot_place").is_in([*places])).select(
        "fate",
        "dbh",
        "species",
        "wood_density",
        "expansion",
        plot=pl.col("plot_place").replace_strict(places, return_dtype=pl.Int64),
        tag=key(pl.col("tree")),
        nest=pl.col("expansion").round_sig_figs(2),
        share=(held / held.sum()).fill_nan(0),
    )


def _histories(stock: HeldStock, opening: Survey) -> pl.DataFrame | None:
    """A row for each tree of either visit. None where the numbers do not follow the same trees."""
    if not (shared := permanent_plots(opening.found, stock.closing.found)):
        return None
    counts_dead = any("standing_dead" in pool.parts for pool in stock.pools)
    then = _tagged(opening, shared, counts_dead=counts_dead)
    now = _tagged(stock.closing, {each: each for each in shared.values()}, counts_dead=counts_dead)
    if then is None or now is None:
        return None
    smallest = then.group_by("nest").agg(smallest=pl.col("dbh").min())
    then, now = (each.drop_nulls("tag").unique(["plot", "tag"], keep="none") for each in (then, now))
    both = now.join(smallest, "nest", "left").join(then, ["plot", "tag"], "full", suffix="_before", coalesce=True)
    growth = both.filter(_IS_LIVE, _WAS_LIVE).select(pl.col("dbh") - pl.col("dbh_before")).to_series().drop_nulls()
    is_followed = 2 * len(both.filter(_FATE.is_not_null(), _WAS_LIVE)) > len(both.filter(_WAS_LIVE))
    if not (is_followed and len(growth)) or (growth < -SHRINKAGE_ALLOWED_CM).sum() > _MOST_SHRUNK * len(growth):
        return None
    before, after = plot_sizes(opening.found), plot_sizes(stock.closing.found)
    resized = [now for then, now in shared.items() if before[then] and after[now] and before[then] != after[now]]
    return both.with_columns(most_grown=growth.max(), is_resized=pl.col("plot").is_in(resized))


def _reweighed_checks(stock: HeldStock, opening: Survey, trees: pl.DataFrame) -> Iterator[Check]:
    """Of the same trees, which stand for more or weigh more for no reason but how they were written down."""
    same, where = trees.filter(_IS_LIVE, _WAS_LIVE), stock.holding.page.closing.location

    def added_by(column: str, *conditions: pl.Expr) -> float:
        share = pl.col("share") * (1 - pl.col(f"{column}_before") / pl.col(column))
        return float(same.filter(pl.lit(True), *conditions).select(share.fill_nan(0).sum()).item())

    # A plot that really is smaller has lost trees, and one that is declared so has a check of its own.
    is_whole = len(trees.filter(_WAS_LIVE, _FATE.is_null())) <= _MOST_LOST * len(trees.filter(_WAS_LIVE))
    if is_whole and (share := added_by("expansion", ~pl.col("is_resized"))) > _NOTICEABLE:
        message = (
            f"The same trees each stand for more on a hectare than in {opening.name}, which would be credited as "
            f"growth. Give both visits the same plot sizes, slopes or factors.{at_stake(stock.mean.value * share)}"
        )
        yield Check(Verdict.FAILED, message, LIKE_WITH_LIKE, where)
    if (share := added_by("wood_density")) > _NOTICEABLE:
        message = (
            f"The same trees have denser wood than in {opening.name}, which is credited as growth. Give both visits "
            f"the same species and densities.{at_stake(stock.mean.value * share)}"
        )
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, where)
    elif same.filter(pl.col("species") != pl.col("species_before"))["share"].sum() > _MOST_RENAMED:
        message = (
            f"Over a tenth of the stock is in trees that had another species in {opening.name}, so they may be weighed "
            "by other equations. Give both visits the same species."
        )
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, where)


def tagged_tree_checks(stock: HeldStock) -> Iterator[Check]:
    opening, closing, holding = stock.opening, stock.closing, stock.holding
    if not opening or opening.found is closing.found or (trees := _histories(stock, opening)) is None:
        return
    yield from _reweighed_checks(stock, opening, trees)
    where = holding.page.closing.location
    unearned = {
        f"are live, but were dead or cut in {opening.name}": _IS_LIVE & _WAS.is_in(GONE),
        f"are not in {opening.name}, and are too thick to have grown in since": _WAS.is_null()
        & (pl.col("dbh") > pl.col("smallest") + pl.col("most_grown")),
    }
    for what, is_so in unearned.items():
        found = trees.filter(is_so, pl.col("share") > 0)
        if (share := found["share"].sum()) > _NOTICEABLE:
            message = (
                f"{len(found):,} trees of {closing.name} {what}. They are credited as growth, so correct the visit "
                f"that has them wrong.{at_stake(stock.mean.value * float(share))}"
            )
            yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, where)
    cut = holding.harvest.value if holding.harvest else 0
    if cut > _NOTICEABLE_HARVEST * stock.mean.value and trees.filter(_WAS_LIVE, ~_IS_LIVE.fill_null(False)).is_empty():
        message = (
            f"A harvest of {display(cut, 0)} t C is recorded, but every tree of the permanent plots is still live. "
            f"Its wood may be counted both as harvested and as standing.{at_stake(cut)}"
        )
        yield Check(Verdict.WARNING, message, EVIDENCE, holding.page.events[0].location)
    # Among several plantings, the trees may be another's.
    if not (holding.events or holding.stratum) and len(felled := trees.filter(_WAS_LIVE, FATE["cut"] == _FATE)):
        message = f"{len(felled):,} trees were cut since {opening.name}, but no harvest or loss is recorded."
        yield Check(Verdict.WARNING, message, EVIDENCE, where)
