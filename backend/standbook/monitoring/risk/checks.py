"""What fails a project under the tool, and the answers that deserve a second look."""

from collections.abc import Callable, Iterator
from datetime import date

from standbook.figures.numerals import display
from standbook.monitoring.risk import standard
from standbook.monitoring.risk.pages.hazards import Frequency, Loss
from standbook.monitoring.risk.pages.page import KEY, Risk, Source, risk_page
from standbook.monitoring.risk.regions import regions
from standbook.monitoring.risk.scores.climate import sea_level_impact
from standbook.monitoring.risk.scores.internal import crediting_years
from standbook.monitoring.risk.scores.natural import coastal_loss, name_of, natural
from standbook.monitoring.risk.scores.points import Score, exceeds
from standbook.monitoring.risk.scores.rating import external, internal, overall, typed_rating
from standbook.monitoring.risk.standard import LEAST_RATING, LIMITS, LONGEVITY, MOST_RATING, RATING, table
from standbook.quantifying.conditions import Tested, affirmed_checks, tested
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.pages.description import described
from standbook.quantifying.project import Scope

_HIGHEST_SEA_LEVEL = 5


def _typed(scope: Scope, inputs: Inputs) -> Tested:
    rating = typed_rating(scope, inputs).value
    said = f"The rating entered is {display(rating)} %"
    if rating < LEAST_RATING:
        return False, f"{said}, but the tool never gives less than {LEAST_RATING} %."
    if rating > MOST_RATING:
        return False, f"{said}, and the tool fails a project above {MOST_RATING} %."
    return True, f"{said}, within the tool's range of {LEAST_RATING} % to {MOST_RATING} %."


def _within(score: Callable[[Scope, Inputs], Score], limit: int, scope: Scope, inputs: Inputs) -> Tested:
    total = score(scope, inputs).total
    return not exceeds(total, limit).value, f"It scores {display(total.value, 2)}, and may be at most {limit}."


def _payback(page: Risk) -> Tested:
    years, longest = page.finance.payback_years.require(), standard.LONGEST_PAYBACK_YEARS
    return years <= longest, f"The years until it breaks even are {display(years)}, and may be at most {longest}."


def _long_enough(page: Risk) -> Tested:
    years, early = page.longevity.years.require(), page.longevity.before_2024
    least, lower = standard.LEAST_LONGEVITY_YEARS, standard.LEAST_LONGEVITY_BEFORE_2024
    # The date of registration decides only between the two limits.
    if lower <= years < least and early.require():
        page.longevity.before_2024_evidence.require()
    least = lower if early.value else least
    return years >= least, f"The longevity is {display(years)} years, and must be at least {least}."


def _outlasts_crediting(page: Risk, scope: Scope) -> Tested:
    years, credited = page.longevity.years.require(), crediting_years(scope)
    return years >= credited, f"The longevity is {display(years)} years, and the crediting period {credited}."


def _no_frequent_catastrophe(page: Risk) -> Tested:
    worst = [each for each in page.hazards if each.loss.require() is Loss.CATASTROPHIC]
    if names := [name_of(each) for each in worst if each.frequency.require() is Frequency.UNDER_10]:
        return False, f"{', '.join(names)}: 70 % or more of the carbon is lost more often than every ten years."
    return True, "No hazard takes 70 % or more of the carbon more often than every ten years."


def _sea(page: Risk, scope: Scope, inputs: Inputs) -> Tested:
    loss, level = coastal_loss(page.coast), sea_level_impact(scope, inputs).value
    if loss is Loss.CATASTROPHIC and level >= _HIGHEST_SEA_LEVEL:
        return False, "The coast is in the worst state, in a region where the sea's impact is at its highest level."
    return True, "The coast's state and the sea's impact in the region are not both at their worst."


def _conditions(page: Risk, scope: Scope, inputs: Inputs) -> Iterator[Check]:
    for section in (page.management, page.longevity, page.tenure):
        yield from affirmed_checks(section, scope)
    yield tested("Payback", table(2), page.finance.payback_years, _payback, page)
    yield tested("Least longevity", table(4), page.longevity.years, _long_enough, page)
    yield tested("Longevity covers the crediting", LONGEVITY, page.longevity.years, _outlasts_crediting, page, scope)
    yield tested("No frequent catastrophe", table(10), page.source, _no_frequent_catastrophe, page)
    if page.coastal.value:
        yield tested("Sea level rise", table(13), page.coastal, _sea, page, scope, inputs)
    for title, score, limit in (
        ("Internal risk", internal, standard.MOST_INTERNAL),
        ("External risk", external, standard.MOST_EXTERNAL),
        ("Natural risk", natural, standard.MOST_NATURAL),
        ("Overall risk", overall, MOST_RATING),
    ):
        yield tested(title, LIMITS, page.source, _within, score, limit, scope, inputs)


def _doubts(page: Risk, scope: Scope) -> Iterator[Check]:
    for hazard in (page.fire, page.pests, page.weather):
        if hazard.loss.value is Loss.NONE:
            message = f"{name_of(hazard)} is said not to exist on the land. A hazard that is only rare still scores."
            yield Check(Verdict.WARNING, message, table(10), hazard.loss.location)
    start, early = described(scope).start_date.value, page.longevity.before_2024
    if early.value and start and start >= date(2024, 1, 1):
        message = f"Registration is said to have been requested before 2024, but the project starts in {start.year}."
        yield Check(Verdict.WARNING, message, table(4), early.location)
    listed = [found for each in page.climate.regions if (found := regions().get(each.region.value or ""))]
    if page.coastal.value and listed and not any(each.coastal for each in listed):
        message = (
            "The land is coastal, but the tool projects nothing for coasts in its regions, so the lowest level of "
            "impact is used. Check the regions."
        )
        yield Check(Verdict.WARNING, message, standard.SEA_LEVEL, page.climate.regions.location)


def risk_checks(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    """Nothing where the step is not needed. A condition stays open until its answers are there."""
    scope, page = scope.project.scope, risk_page(scope)
    if scope.project.sheets[KEY].why_not_needed:
        return
    if page.source.value is Source.QUESTIONNAIRE:
        yield from _conditions(page, scope, inputs)
        yield from _doubts(page, scope)
    else:
        yield tested("Overall risk", RATING, page.rating_pct, _typed, scope, inputs)
