"""Says in words how a scenario's stocks were determined (12.4)."""

from standbook.documents import Block, Cell, Facts, answers, sentence_of
from standbook.methodologies.ghg_protocol.pages.pools import Pool
from standbook.methodologies.ghg_protocol.pages.stocks import CandidateStocks, Stocks
from standbook.questions import Table, entries_in


def how_stocks_are_given(page: Stocks) -> list[Block]:
    rows: list[tuple[str, Cell]] = []
    for pool in Pool:
        method, *details = entries_in(page.pool(pool))
        if not method.hidden:
            asked = (each for each in details if each.field.ask.required or each.raw)
            stated = [each for each in asked if not (each.hidden or isinstance(each, Table) or each.value is False)]
            stated = [each for each in stated if sentence_of(each) != ""]
            parts = [
                method.text,
                *(sentence_of(each) or f"{each.label}: {each.text} {each.unit}".strip() for each in stated),
            ]
            rows.append((pool.label, "\n".join(parts)))
    causes = [page.fall_cause] if isinstance(page, CandidateStocks) else []
    return [Facts(rows), *answers(page.carbon_fraction, page.assumptions, *causes)]
