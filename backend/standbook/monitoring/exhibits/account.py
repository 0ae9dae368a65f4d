"""The running account, and the stocks behind it, as a period's page and report show them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from standbook.documents.blocks import Block, Cell, Column, DataTable, Value
from standbook.documents.tables import numbers
from standbook.figures.figure import Figure, constant, named
from standbook.figures.functions import CO2_PER_CARBON, fraction, maximum, sum_of
from standbook.figures.units import T_CO2E
from standbook.monitoring.account.balance import Balance
from standbook.monitoring.account.holding import MeasuredPool
from standbook.monitoring.account.outcome import PeriodOutcome
from standbook.monitoring.account.pools import PoolStock
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.exhibits.period import TONNES
from standbook.quantifying.quantification import NOISE_T

# What fits across a portrait page beside the terms and the total.
_PERIODS_PER_TABLE = 5

Term = Callable[[Balance[Any]], Figure | None]


def _imprecision(balance: Balance[Any]) -> Figure | None:
    stocks = [each for each in balance.stage.stocks.values() if each.imprecision.strictest]
    carbon = [each.last - each.mean for each in stocks]
    return sum_of(carbon) * CO2_PER_CARBON if carbon else None


def _terms(account: Sequence[Balance[Any]], labels: Mapping[str, str]) -> dict[str, Term]:
    def included(label: str) -> Term:
        return lambda balance: next((each for name, each in balance.totals.included.items() if name == label), None)

    def deducted(name: str) -> Term:
        return lambda balance: balance.deducted(name)

    parts = dict.fromkeys(name for each in account for name in each.totals.included)
    deductions = dict.fromkeys(deduction.name for each in account for deduction in each.deductions)
    return {
        labels["project"]: lambda balance: balance.totals.project,
        "Of which: taken (−) or given back for precision": _imprecision,
        **{f"Of which: {each.lower()}": included(each) for each in parts},
        f"Less: {labels['baseline'].lower()}": lambda balance: balance.totals.baseline,
        **{f"Less: {each[0].lower()}{each[1:]}": deducted(each) for each in deductions},
        labels["net"]: lambda balance: balance.net,
    }


def account_tables(outcome: PeriodOutcome[Any], labels: Mapping[str, str]) -> list[Block]:
    """`labels` says what the methodology calls the project's removals, the baseline's and the net."""
    account = outcome.account
    rows: list[tuple[str, list[Cell], Cell]] = []
    for label, term in _terms(account, labels).items():
        totals = [term(each) or constant(0, T_CO2E) for each in account]
        if (
            label in labels.values()
            or "baseline removals" in label
            or any(abs(each.value) > NOISE_T for each in totals)
        ):
            what = label.rpartition(": ")[2].capitalize()
            changes = (now - before if before else now for before, now in zip([None, *totals], totals, strict=False))
            cells: list[Cell] = [
                Value(named(change, f"{what} in the period", "X", None, each.stage.scope.subject), 0)
                for change, each in zip(changes, account, strict=True)
            ]
            rows.append((label, cells, Value(named(totals[-1], f"{what}, to date", "X_all", None), 0)))
    if outcome.rating and "buffer" in labels:
        withheld = [
            named(
                fraction(outcome.rating) * maximum(each.buffered_gain(before), 0), "Buffer of the period", "BUF", None
            )
            for before, each in zip([None, *account], account, strict=False)
        ]
        in_all = named(sum_of(withheld), "Buffer, to date", "BUF_all", None)
        rows.append((f"Of which: {labels['buffer'].lower()}", [Value(each, 0) for each in withheld], Value(in_all, 0)))
    rows.append(("Total to date", [Value(each.net, 0) for each in account], Value(account[-1].net, 0)))
    tables: list[Block] = []
    starts = range(0, len(account), _PERIODS_PER_TABLE)
    for number, start in enumerate(starts, 1):
        part, is_last = slice(start, start + _PERIODS_PER_TABLE), number == len(starts)
        headings = [each.stage.scope.subject[0] for each in account[part]] + ["To date"] * is_last
        lines: list[list[Cell]] = [[label, *cells[part], *[whole] * is_last] for label, cells, whole in rows]
        title = "The account so far" + f", part {number}" * (len(starts) > 1)
        tables.append(
            DataTable(title, [Column("Term"), *numbers(*((each, TONNES) for each in headings))], lines[:-1], lines[-1])
        )
    return tables


def _basis(pool: PoolStock, stock: HeldStock) -> str:
    if not pool.is_measured:
        return "Written off" if pool.is_written_off else "As last measured"
    if not pool.is_compared:
        return "First measured"
    how = "Interpolated" if stock.interpolated[1] else "Measured"
    return f"{how}, from the plan's opening stock" if pool.is_typed else how


def stock_table(stock: HeldStock) -> DataTable:
    def carbon(pool: MeasuredPool, amount: Figure, when: str) -> Cell:
        return Value(named(stock.holding.carbon(pool, amount), f"{pool.label}, {when}", "C", None, stock.subject), 0)

    rows: list[list[Cell]] = [
        [
            pool.label,
            _basis(each, stock),
            carbon(pool, each.opening, "at the start"),
            carbon(pool, each.closing, "at the period's end"),
            carbon(pool, stock.change(pool), "change in the period"),
            carbon(pool, stock.gains[pool], "gain to date"),
        ]
        for pool, each in stock.pools.items()
    ]
    if stock.last.value < stock.mean.value:
        deducted = Value(named(stock.last - stock.mean, "Missed precision", "U", None, stock.subject), 0)
        rows.append(["Missed precision", "Lower bound", "", deducted, "", deducted])
    period = named(
        stock.gain - stock.before.gain if stock.before else stock.gain,
        "Change in the period",
        "ΔC",
        None,
        stock.subject,
    )
    headings = ("At the project's start", "At the period's end", "In the period", "To date")
    return DataTable(
        f"Measured carbon: {stock.holding.name}",
        [Column("Pool"), Column("Basis"), *numbers(*((each, "t C") for each in headings))],
        rows,
        ["All", "", *(Value(each, 0) for each in (stock.first, stock.last, period, stock.gain))],
    )
