"""A methodology's monitoring. It gives totals to date, and everything else is done here, alike for all."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Generic, final

from standbook.documents.blocks import Block, Chapter
from standbook.documents.tables import when_ready
from standbook.figures.citation import Citation
from standbook.figures.figure import Figure
from standbook.figures.functions import total
from standbook.monitoring.account.balance import Balance, ToDateT, balance_of
from standbook.monitoring.account.corrected import note_corrections
from standbook.monitoring.account.holding import Holding
from standbook.monitoring.account.outcome import PeriodOutcome
from standbook.monitoring.account.stocks import follow
from standbook.monitoring.account.totals import Stage
from standbook.monitoring.account.vintages import vintages_of
from standbook.monitoring.evidence import land
from standbook.monitoring.evidence.checks import lasting_checks, passing_checks, with_earlier_failures
from standbook.monitoring.exhibits import report
from standbook.monitoring.exhibits.land import map_of
from standbook.monitoring.exhibits.parameters import parameters_chapter
from standbook.monitoring.pages.land import parcels_of
from standbook.monitoring.pages.period import PeriodPage
from standbook.monitoring.pages.periods import period_before, period_name, period_of
from standbook.monitoring.period_pages import dated_periods, inventory_sheets, period_sheets
from standbook.quantifying.calculating import as_planned, quantify
from standbook.quantifying.corrections import Correction
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.methodology import Deviation
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.pages.description import deviations_in
from standbook.quantifying.project import Project, Scope, Sheet
from standbook.quantifying.quantification import Quantification
from standbook.quantifying.uncertainty import conservative_sides, is_raised


@final
@dataclass(frozen=True, kw_only=True, eq=False)
class Monitoring(Generic[ToDateT]):
    holdings: Callable[[Scope, Inputs], Iterable[Holding]]
    """For a period's scope."""
    to_date: Callable[[Stage, ToDateT | None], ToDateT]
    """It is given what it returned for the period before."""
    conditions: Callable[[Stage, ToDateT], Iterable[Check]]
    """A failure among these stays with every later period."""
    sampling: Callable[[Stage, ToDateT], Iterable[Check]] = lambda stage, totals: ()
    """Tests of this period's inventory, which the next one can put right."""
    buffer_share: Callable[[Scope, Inputs], Figure] | None = None
    on_land: Citation
    on_credits: Citation
    wording: report.Wording[ToDateT]

    def quantify(self, project: Project, inputs: Inputs, period: str) -> Quantification[PeriodOutcome[ToDateT]]:
        scopes = dated_periods(project, period)
        account = [self._balance(each, inputs) for each in scopes]
        stated = Quantification(project, inputs, self._outcome(account), period)
        if not inputs.conservative:
            return stated
        sides = conservative_sides(inputs.conservative, [each.net for each in account], stated.outcome.tie_breakers)
        inputs.note(Correction.PERIOD_BOUNDS, len(scopes) > 1)
        bounded = []
        for place, (own, as_stated) in enumerate(zip(sides, account, strict=True)):
            balance = [self._balance(each, inputs.at_bounds(own)) for each in scopes[: place + 1]][-1]
            bounded.append(as_stated if is_raised(balance.net, as_stated.net) else balance)
        return Quantification(project, bounded[-1].stage.inputs, self._outcome(bounded), period, stated)

    def _balance(self, scope: Scope, inputs: Inputs) -> Balance[ToDateT]:
        """The period before must have been worked out."""
        if (self, scope) not in inputs.worked_out:
            earlier = period_before(scope)
            before: Balance[ToDateT] | None = inputs.worked_out[self, earlier] if earlier else None
            stated = {each.key: each.area for each in self.holdings(scope, inputs.as_stated)} if inputs.bounds else {}
            holdings = (replace(each, stated_area=stated.get(each.key)) for each in self.holdings(scope, inputs))
            followed = (
                (each.key, follow(each, before and before.stage.stocks.get(each.key), scope, inputs))
                for each in holdings
            )
            stage = Stage(scope, inputs, {key: stock for key, stock in followed if stock})
            inputs.worked_out[self, scope] = balance_of(stage, self.to_date(stage, before and before.totals), before)
        found: Balance[ToDateT] = inputs.worked_out[self, scope]
        return found

    def _outcome(self, account: list[Balance[ToDateT]]) -> PeriodOutcome[ToDateT]:
        now, inputs = account[-1], account[-1].stage.inputs
        whole = now.stage.scope.project.scope
        planned = as_planned(whole, inputs)
        rating = self.buffer_share(whole, inputs) if self.buffer_share else None
        before = account[-2] if account[1:] else None
        vintages = vintages_of(now, before, rating, self.on_credits)
        note_corrections(account, vintages)
        current = [
            *(each for each in planned.checks if each.verdict is not Verdict.PASSED),
            *self._lasting(now),
            *self.sampling(now.stage, now.totals),
            *passing_checks(now, before, vintages.net),
        ]
        earlier = [(each.stage.scope.subject[0], self._lasting(each)) for each in account[:-1]]
        return PeriodOutcome(
            **vars(vintages),
            area=planned.area,
            checks=with_earlier_failures(current, earlier),
            tie_breakers=[-total(vintages.buffer), total(planned.net), *planned.tie_breakers],
            unit_type=planned.unit_type,
            to_date=now.net,
            stated_errors=planned.stated_errors,
            account=account,
            planned=planned,
            rating=rating,
        )

    def _lasting(self, balance: Balance[ToDateT]) -> list[Check]:
        worked_out = balance.stage.inputs.worked_out
        if balance not in worked_out:
            before = worked_out.get((self, period_before(balance.stage.scope)))
            worked_out[balance] = [*self.conditions(balance.stage, balance.totals), *lasting_checks(balance, before)]
        found: list[Check] = worked_out[balance]
        return found

    def boundary_checks(self, project: Project, area: Figure) -> Iterator[Check]:
        return land.boundary_checks(project.scope, area, self.on_land)

    def chapters(self, result: Quantification[Any]) -> list[Chapter]:
        return report.chapters(result, self.wording)

    def parameters(self, result: Quantification[Any]) -> list[Chapter]:
        return [parameters_chapter(result, self.wording.on_monitoring)]

    def insight(self, scope: Scope, inputs: Inputs) -> list[Block]:
        """What a period's page shows."""
        return report.insight(quantify(scope.project, scope.members[0].value, inputs), self.wording)

    def deviations(self, project: Project, period: str) -> list[Deviation]:
        pages = (each.page for each in period_sheets(project, period) if not each.why_not_needed)
        return [found for page in pages if isinstance(page, PeriodPage) for found in deviations_in(page, *page.choices)]

    def sheets(self, project: Project, period: str) -> list[Sheet]:
        own = period_sheets(project, period)
        used = {identity for sheet in own for identity in sheet.references}
        return [*inventory_sheets(project, used), *own]

    def name_of(self, project: Project, period: str) -> str:
        return period_name(project, period)

    def days_of(self, project: Project, period: str) -> tuple[date, date]:
        return period_of(dated_periods(project, period)[-1]).span

    def land_map(self, project: Project) -> list[Block]:
        return when_ready(lambda: map_of("The project's land", (), parcels_of(project.scope)))
