"""Whether each inventory was made when it had to be, and shows all that befell the land."""

from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from typing import Literal

from standbook.forest.growth.forest import some_of
from standbook.forest.periods import is_more_than
from standbook.monitoring.account.holding import Event
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.citations import EVIDENCE
from standbook.monitoring.evidence.wording import at_stake
from standbook.monitoring.measuring import Measurement
from standbook.monitoring.pages.activity_data import Cause
from standbook.monitoring.pages.inventories import visit_of
from standbook.quantifying.outcome import Check, Verdict
from standbook.questions.entries import in_words

# Beyond the first, a growing season can lie between an inventory and its day. Beyond the second, one does.
HALF_A_YEAR, A_YEAR = 183, 366


def _dated_plots(found: Measurement) -> list[tuple[str, date, date]]:
    plots = found.stocks.inventory.plots
    return plots.select("plot", "begun_by", "ended_from").drop_nulls().rows() if "begun_by" in plots.columns else []


def _row_date_checks(found: Measurement, stated: date) -> Iterator[Check]:
    """Of every table's dates and years. Panels that are measured in turn, round the stated day, only warn."""
    apart = {
        plot: (max((ended_from - stated).days, 0), max((stated - begun_by).days, 0))
        for plot, begun_by, ended_from in _dated_plots(found)
    }
    if far := [plot for plot, days in apart.items() if max(days) > A_YEAR]:
        entry, shift = visit_of(found.scope).measured_on, sum(late - early for late, early in apart.values())
        message = (
            f"{found.name} is dated {entry.text}, but these plots have rows dated over a year from then: "
            f"{some_of(far)}. Use the rows of its own visit, or correct the dates. If a column of years is not the "
            "year of measuring, set it aside."
        )
        yield Check(
            Verdict.FAILED if abs(shift) > A_YEAR * len(apart) else Verdict.WARNING, message, EVIDENCE, entry.location
        )


def inventory_date_checks(found: Measurement, used_on: date) -> Iterator[Check]:
    entry = visit_of(found.scope).measured_on
    stated, days = entry.require(), found.stocks.inventory.plots["measured_on"].drop_nulls().to_list()

    def failure(message: str) -> Check:
        return Check(Verdict.FAILED, message, EVIDENCE, entry.location)

    # It is tomorrow already in some time zones.
    if max([stated, *days]) > datetime.now(UTC).date() + timedelta(1):
        yield failure(f"{found.name} is dated in the future, on {in_words(max([stated, *days]))}. Correct its date.")
    mean = date.fromordinal(round(sum(each.toordinal() for each in days) / len(days))) if days else stated
    if abs((stated - mean).days) > HALF_A_YEAR:
        yield failure(
            f"{found.name} is dated {entry.text}, but the mean date of its plots is {in_words(mean)}. Give it that "
            "date, or correct the plots'."
        )
    else:
        yield from _row_date_checks(found, stated)
    days += [begun_by for _, begun_by, _ in _dated_plots(found)]
    limit = found.scope.project.methodology.field_rules.oldest_plots_years
    if limit and is_more_than(limit, oldest := min([stated, *days]), used_on):
        yield failure(
            f"{found.name} has plots of {in_words(oldest)}, over {limit} years before {in_words(used_on)}. Measure "
            "them again."
        )


def distance_checks(found: Measurement, day: date, end: Literal["start", "end"], advice: str = "") -> Iterator[Check]:
    entry = visit_of(found.scope).measured_on
    if (apart := abs((entry.require() - day).days)) > HALF_A_YEAR:
        message = f"The inventory {found.name} is {apart:,} days from the period's {end}"
        if apart > A_YEAR:
            advice = advice or "Move the period's end, or measure again."
            yield Check(Verdict.FAILED, f"{message}, and may be {A_YEAR}. {advice}", EVIDENCE, entry.location)
        else:
            message += f", and is not adjusted for growth in between. {advice}"
            yield Check(Verdict.WARNING, message.strip(), EVIDENCE, entry.location)


def _far_side_advice(stock: HeldStock, days_outside: int) -> str:
    """For an inventory outside its period, whose growth in those days would be credited."""
    if days_outside <= 0:
        return ""
    since = stock.opening.day if stock.opening else stock.span.first
    gain = sum(stock.holding.carbon(pool, stock.change(pool)).value for pool in stock.pools)
    stake = at_stake(gain * min(days_outside / max((stock.closing.day - since).days, 1), 1))
    if stock.holding.events:
        return (
            "Stocks cannot be interpolated in a period with a harvest, a burn or a loss. Move the period's end, or use "
            f"an inventory nearer the day.{stake}"
        )
    return f"Choose an inventory nearer the day, or interpolate on the period's page.{stake}"


def opening_date_checks(stock: HeldStock) -> Iterator[Check]:
    if stock.opening and not stock.interpolated[0] and (stock.before or not stock.holding.own_start):
        early = (stock.span.first - stock.opening.day).days
        # A new stratum earns only from its own first inventory, and has no baseline that could earn before it.
        if early > 0 or stock.before or not stock.holding.stratum:
            later = "Move the end of the period before towards it."
            advice = (
                later if stock.before else _far_side_advice(stock, early) or "Open with an inventory nearer the day."
            )
            yield from distance_checks(stock.opening.found, stock.span.first, "start", advice)


def closing_date_checks(stock: HeldStock) -> Iterator[Check]:
    if not stock.interpolated[1]:
        advice = _far_side_advice(stock, (stock.closing.day - stock.span.last).days)
        yield from distance_checks(stock.closing.found, stock.span.last, "end", advice)


def interpolation_checks(stock: HeldStock) -> Iterator[Check]:
    answer = stock.holding.page.interpolated
    ends = [
        end
        for end, is_so in (("start", stock.interpolated[0] and not stock.before), ("end", stock.interpolated[1]))
        if is_so
    ]
    if ends:
        message = f"The stock at the period's {' and '.join(ends)} is interpolated by days, and not measured."
        yield Check(Verdict.WARNING, message, EVIDENCE, answer.location)
    elif answer.value:
        why = (
            "the period has a harvest, a burn or a loss"
            if stock.holding.events
            else "no inventory lies outside the period"
        )
        yield Check(Verdict.WARNING, f"Nothing is interpolated, since {why}.", EVIDENCE, answer.location)


def _unseen(stock: HeldStock, events: Iterable[Event], when: str, advice: str) -> Iterator[Check]:
    earliest = {each.table: each.day for each in sorted(events, key=lambda each: each.day, reverse=True)}
    for table, day in earliest.items():
        message = f"{table.label}: that of {in_words(day)} came {when} inventory, so no stock shows its loss. {advice}"
        yield Check(Verdict.FAILED, message, EVIDENCE, table.location)


def events_before_the_opening(stock: HeldStock) -> Iterator[Check]:
    """In a later period, the inventory that closed the one before has shown them."""
    if stock.opening and not stock.before:
        early = (each for each in stock.holding.events if each.day < stock.opening.day)
        yield from _unseen(
            stock, early, "before the opening", "Open with an earlier inventory, or start the project after it."
        )


def events_after_the_closing(stock: HeldStock) -> Iterator[Check]:
    late = (each for each in stock.holding.events if each.day > stock.closing.day)
    yield from _unseen(stock, late, "after the closing", "Close with a later inventory, or end the period before it.")


def fire_checks(stock: HeldStock) -> Iterator[Check]:
    burning = stock.holding.page.burning
    tables = (each for each in stock.holding.page.events if not each.hidden)
    if burning and not burning.value and any(Cause.FIRE in (each.value or {}).get("cause", ()) for each in tables):
        message = "A fire is recorded, but no burning, so its gases are not counted. Record what burned."
        yield Check(Verdict.FAILED, message, EVIDENCE, burning.location)
