"""A period as the difference between two totals, shared among calendar years."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter, methodcaller
from typing import Any

from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, constant, named
from standbook.figures.functions import fraction, maximum, share_of, sum_of, total
from standbook.figures.units import T_CO2E
from standbook.monitoring.account.balance import Balance
from standbook.monitoring.account.totals import LateStart
from standbook.monitoring.citations import ADDING_UP
from standbook.quantifying.outcome import without_buffer


@dataclass(frozen=True)
class Vintages:
    days: Figure
    project: Figure
    baseline: Figure
    deductions: list[Figure]
    net: Figure
    buffer: Figure
    issuable: Figure


def _earlier(figure: Figure) -> Figure:
    name = figure.title
    return named(figure, f"{name.label}, at the period before", "X_before", None)


def buffer_of(net: Figure, rating: Figure, clause: Citation) -> Figure:
    """The rating × the period's gain, shared among the vintages that gain."""
    gains = named(maximum(net, 0), "Gain of the vintage", "N_gain", None)
    return named(fraction(rating) * maximum(total(net), 0) * share_of(gains, total(gains)), "Buffer", "BUF", clause)


def vintages_of(now: Balance[Any], before: Balance[Any] | None, rating: Figure | None, clause: Citation) -> Vintages:
    subject = now.stage.scope.subject
    days = now.stage.period.span.days_by_vintage()
    share = named(days / total(days), "Share of the period's days", "σ_days", None, subject)

    def shared(
        closing: Figure | None, opening: Figure | None, label: str, symbol: str, own: Figure | None = None
    ) -> Figure:
        """What does not belong to a vintage of its `own` goes by days."""
        closing = closing or constant(0, T_CO2E)
        whole = named(closing - _earlier(opening) if opening else closing, f"{label} in the period", "X", None, subject)
        return named(own + (whole - total(own)) * share if own else whole * share, label, symbol, None, subject)

    totals, earlier = now.totals, before and before.totals
    own_days = [now.stage.period.span.days_by_vintage(each.day) for each in totals.late_starts]

    def late(part: Callable[[LateStart], Figure | None]) -> Figure | None:
        parts = zip(map(part, totals.late_starts), own_days, strict=True)
        terms = [amount * own / total(own) for amount, own in parts if amount]
        return named(sum_of(terms), "Of what starts within the period", "X_late", None, subject) if terms else None

    project = shared(totals.project, earlier and earlier.project, "Project removals", "PR", late(attrgetter("project")))
    baseline = shared(
        totals.baseline,
        earlier and earlier.baseline,
        "Baseline removals",
        "BR",
        totals.baseline_by_vintage or late(attrgetter("baseline")),
    )
    rates = {each.name: each.rate for each in (*(before.deductions if before else ()), *now.deductions)}
    deductions = [
        shared(
            now.deducted(name),
            before and before.deducted(name),
            name,
            "D",
            rate * (project - baseline) if rate else late(methodcaller("deducted", name)),
        )
        for name, rate in rates.items()
    ]
    net = named(project - baseline - sum_of(deductions), "Net", "N", ADDING_UP, subject)
    if rating is None:
        return Vintages(days, project, baseline, deductions, net, *without_buffer(net, clause))
    gain = net
    if now.buffered is not now.net:
        whole = now.buffered_gain(before)
        gain = net + (whole - total(net)) * share if totals.late_starts else whole * share
        gain = named(gain, "Gain before emissions and leakage", "N_stocks", clause, subject)
    buffer = buffer_of(gain, rating, clause)
    return Vintages(days, project, baseline, deductions, net, buffer, named(net - buffer, "Issuable", "I", clause))
