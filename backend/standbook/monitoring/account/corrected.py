"""Notes which of the account's corrected rules bear on a result. It changes no figure."""

from collections.abc import Sequence
from typing import Any

from standbook.monitoring.account.balance import BEYOND_THE_SITE, NOT_STANDING, Balance
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.vintages import Vintages
from standbook.quantifying.corrections import Correction
from standbook.quantifying.quantification import NOISE_T


def note_corrections(account: Sequence[Balance[Any]], vintages: Vintages) -> None:
    note = account[-1].stage.inputs.note
    note(Correction.BUFFER, vintages.net.values.min() < 0 < vintages.net.values.max())
    for balance in account[-2:]:
        for name, correction in ((NOT_STANDING, Correction.CEILING), (BEYOND_THE_SITE, Correction.BASELINE_FLOOR)):
            note(correction, (tonnes := balance.deducted(name)) and tonnes.value > NOISE_T)
        rules = balance.stage.scope.project.methodology.field_rules
        for stock in balance.stage.stocks.values():
            pools = stock.pools.items()
            note(Correction.LIKE_WITH_LIKE, any(not each.is_measured for _, each in pools))
            note(Correction.LIKE_WITH_LIKE, stock.holding.stratum and any(not pool.is_live for pool, _ in pools))
            note(
                Correction.LIKE_WITH_LIKE,
                stock.opening and stock.opening.amounts.keys() != stock.closing.amounts.keys(),
            )
            note(Correction.PRECISION, stock.imprecision.deducted.value > stock.imprecision.own.value)
            note(Correction.LYING_WOOD, rules.lying_from_cm and _has_thin_pieces(stock))
            if stock.holding.is_grown_to_start:
                planned = sum(each.value for each in stock.holding.planned_opening.values())
                note(Correction.OPENING, stock.first.value > planned + NOISE_T)


def _has_thin_pieces(stock: HeldStock) -> bool:
    surveys = filter(None, (stock.opening, stock.closing))
    return any("pieces are under" in kind.message for each in surveys for kind in each.found.stocks.inventory.warnings)
