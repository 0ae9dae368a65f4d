"""What each departure from the registered plan does to the credits, found by quantifying without it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from standbook.figures.figure import CalculationError
from standbook.monitoring.pages.periods import periods_of
from standbook.quantifying.calculating import quantify
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.quantification import NOISE_T, Quantification
from standbook.questions.edits import Difference
from standbook.questions.problems import InputError
from standbook.web.projects.services.drafts import Draft
from standbook.web.verification import at_the_registry
from standbook.web.verification.at_the_registry import Registered
from standbook.web.verification.models import Review, State, Submission
from standbook.web.verification.services import frozen
from standbook.web.verification.services.plan.departures import Departure, departures_of, without
from standbook.web.verification.services.plan.registered import accepted
from standbook.web.verification.services.workings import kept

_SHOWN_TCO2E = 0.005
# Each change costs a whole calculation. Beyond this many, a page's changes are taken together.
_MOST_APART = 20
_MOST_WORDS = 20
_MOST_PERIODS_TRIED = 3


@dataclass(frozen=True)
class Effect:
    net_tco2e: float = 0
    """On the total to date, or in an amendment on the expected total."""
    buffer_tco2e: float = 0
    """Of another buffer share alone, on what goes to the pool."""
    lifts_a_failure: bool = False
    monitored_tco2e: float = 0
    """In an amendment: on the total to date of the last period that the project has entered."""

    @property
    def is_gain(self) -> bool:
        return (
            max(self.net_tco2e, self.monitored_tco2e) > _SHOWN_TCO2E
            or self.buffer_tco2e < -_SHOWN_TCO2E
            or self.lifts_a_failure
        )

    @property
    def only_lifts_a_failure(self) -> bool:
        return self.lifts_a_failure and not replace(self, lifts_a_failure=False).is_gain


@dataclass(frozen=True)
class Change:
    differences: list[Difference]
    unlisted: int
    effect: Effect | None
    """None where the submission cannot be quantified without it."""
    raises_credits: bool
    is_of_an_issued_period: bool = False
    """Whether it is to the data of one, which no amendment can change."""


@dataclass(frozen=True)
class Changes:
    each: list[Change] = field(default_factory=list)
    together: Effect | None = Effect()

    @property
    def raising(self) -> list[Change]:
        return [change for change in self.each if change.raises_credits]


CHANGES = TypeAdapter(Changes)


class _Credits(NamedTuple):
    to_date: float
    gain: float
    buffer: float
    failures: int

    @classmethod
    def of(cls, draft: Draft, period: str) -> "_Credits | None":
        try:
            result: Quantification[Any] = quantify(draft, period)
        except (InputError, CalculationError):
            return None
        failures = sum(each.verdict is Verdict.FAILED for each in result.outcome.checks)
        return cls(result.whole.value, result.totals["net"].value, result.totals["buffer"].value, failures)

    def against(self, other: "_Credits") -> Effect:
        net = self.to_date - other.to_date
        both_gain = min(self.gain, other.gain) > NOISE_T
        buffer = self.buffer - other.buffer * self.gain / other.gain if both_gain else 0
        return Effect(net, buffer, other.failures > self.failures and net > -_SHOWN_TCO2E)


class _Comparison:
    def __init__(self, submission: Submission, registered: Registered) -> None:
        self.draft, self.period = frozen.from_raw_files(submission), submission.run.period
        self.accepted = accepted(registered, self.draft)
        self.departures = departures_of(self.draft, self.period, self.accepted)
        # Field pages do nothing to an estimate, so an amendment's are measured on the periods that are issued.
        self.field_period = self.period or (registered.issued.run.period if registered.issued else "")
        self._as_submitted: dict[str, _Credits | None] = {}

    def _credits(self, period: str) -> _Credits | None:
        if period not in self._as_submitted:
            self._as_submitted[period] = _Credits.of(self.draft, period)
        return self._as_submitted[period]

    @cached_property
    def _last_entered(self) -> str:
        """Of an amendment's periods that can be quantified."""
        periods = [] if self.period else [each.value for each in periods_of(self.draft.scope)][-_MOST_PERIODS_TRIED:]
        return next(filter(self._credits, reversed(periods)), "")

    def _against(self, put_back: Draft, period: str) -> Effect | None:
        now = self._credits(period)
        return now.against(then) if now and (then := _Credits.of(put_back, period)) else None

    def effect_of(self, departures: Sequence[Departure], period: str) -> Effect | None:
        if all(each.is_prose for each in departures):
            return Effect()
        put_back = without(departures, self.draft, self.accepted)
        if (effect := self._against(put_back, period)) is None:
            return None
        if self._last_entered not in ("", period) and (monitored := self._against(put_back, self._last_entered)):
            effect = replace(effect, monitored_tco2e=monitored.net_tco2e)
        # Interpolating is offered as the way through a failed check.
        return replace(effect, lifts_a_failure=False) if any(each.is_option for each in departures) else effect

    def is_issued_file(self, departure: Departure) -> bool:
        is_file = isinstance(departure.accepted, str) and departure.accepted in self.accepted.files
        return is_file and departure.page in self.accepted.of_periods

    def raises_the_total(self, departure: Departure, period: str) -> bool:
        if departure.is_prose:
            return False
        effect = self._against(without([departure], self.draft, self.accepted), period)
        return effect is not None and effect.net_tco2e > _SHOWN_TCO2E

    def _is_newly_asked(self, departure: Departure, period: str) -> bool:
        """An earlier version's pages cannot have answered what is required only since."""
        return self.accepted.is_older and departure.accepted is None and not self.effect_of([departure], period)

    def _groups(self) -> Iterator[tuple[list[Departure], Effect | None]]:
        """Each departure alone, or a page's together where one cannot be put back without another."""
        is_few = sum(not each.is_prose for each in self.departures) <= _MOST_APART
        for key, on_page in groupby(self.departures, lambda each: each.page):
            period = self.field_period if key and self.draft.sheets[key].step.in_field else self.period
            own = []
            for each in on_page:
                if each.is_prose or self._is_newly_asked(each, period):
                    yield [replace(each, is_prose=True)], Effect()
                else:
                    own.append(each)
            apart = [([each], self.effect_of([each], period)) for each in own] if is_few or len(own) < 2 else []
            is_tangled = len(own) > 1 and not (apart and all(effect for _, effect in apart))
            yield from [(own, self.effect_of(own, period))] if is_tangled else apart

    def changes(self) -> Changes:
        groups = list(self._groups())
        moving = [(group, effect) for group, effect in groups if not all(each.is_prose for each in group)]
        is_one = len(moving) == 1 and self.period
        together = (
            moving[0][1] if is_one else self.effect_of([each for group, _ in moving for each in group], self.period)
        )
        known = [effect for _, effect in moving if effect]
        # What the known effects leave unexplained belongs to the others, or to several acting together.
        rest = together and Effect(
            together.net_tco2e - sum(each.net_tco2e for each in known),
            together.buffer_tco2e - sum(each.buffer_tco2e for each in known),
            together.lifts_a_failure,
        )
        is_joint = bool(
            together and together.is_gain and len(known) == len(moving) and not any(each.is_gain for each in known)
        )
        found = []
        for group, effect in groups:
            words = [words for each in group for words in each.words]
            raises = effect.is_gain or (is_joint and (group, effect) in moving) if effect else not rest or rest.is_gain
            is_issued = any(each.page in self.accepted.of_periods for each in group)
            found.append(Change(words[:_MOST_WORDS], max(len(words) - _MOST_WORDS, 0), effect, raises, is_issued))
        return Changes(sorted(found, key=lambda each: not each.raises_credits), together)


def changes_from(registered: Registered, submission: Submission) -> Changes:
    question = ["changes", registered.plan.pk, registered.issued and registered.issued.pk]
    return kept(submission, question, CHANGES, lambda: _Comparison(submission, registered).changes())


def _kept_tonnes(submission: Submission, question: object, work_out: Callable[[], float | None]) -> float | None:
    """Kept in a list, since a working cannot be null."""
    return kept(submission, question, TypeAdapter(list[float | None]), lambda: [work_out()])[0]


def lowered_total(registered: Registered, amendment: Submission, period: str) -> float | None:
    """A period's total to date by an amendment's answers, without any that raise it, and on the files as issued."""

    def work_out() -> float | None:
        compared = _Comparison(amendment, registered)
        put_back = [
            each
            for each in compared.departures
            if compared.is_issued_file(each) or compared.raises_the_total(each, period)
        ]
        found = _Credits.of(without(put_back, compared.draft, compared.accepted), period)
        return found and found.to_date

    return _kept_tonnes(amendment, ["total", registered.plan.pk, period], work_out)


def net_under(registered: Registered, submission: Submission) -> float | None:
    """A period's net with all of that plan's answers put back, if it can be quantified so."""

    def work_out() -> float | None:
        compared = _Comparison(submission, registered)
        found = _Credits.of(without(compared.departures, compared.draft, compared.accepted), compared.period)
        return found and found.gain

    return _kept_tonnes(submission, ["net", registered.plan.pk], work_out)


def validated(review: Review) -> Submission | None:
    """The last revision of the plan with a favourable opinion that stands, whatever the registry has yet to decide."""
    validations = review.project.reviews.filter(period="", state=State.CONCLUDED, retraction=None)
    favourable = validations.exclude(signature__opinion__kind="adverse")
    return next((each.latest for each in favourable if not at_the_registry.setback_of(each)), None)


def changes_in(submission: Submission) -> Changes:
    """Against the registered plan, or until there is one, the validated plan. A decided case keeps its own list."""
    review = submission.review
    if (decided := at_the_registry.decided_changes(review)) is not None:
        return CHANGES.validate_python(decided)
    registered = at_the_registry.registered_for(review.project)
    if registered is None and review.period and (plan := validated(review)):
        registered = Registered(plan)
    return changes_from(registered, submission) if registered else Changes()
