"""What an action is, and how it is carried out."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from standbook.web.accounts.models import User
from standbook.web.actions.fields import Pick, Picks, Upload
from standbook.web.audit.log import in_turn, record
from standbook.web.audit.models import Attempt, canonical
from standbook.web.common.api import Plain
from standbook.web.common.errors import ConflictError, NotNow, RefusalError, require


class Subject(Protocol):
    def get_absolute_url(self) -> str: ...

    def refresh_from_db(self) -> None: ...


class Address(NamedTuple):
    """For an action that leads on to a page which is no record's own."""

    url: str

    def get_absolute_url(self) -> str:
        return self.url


S = TypeVar("S", bound=Subject)
Options = Mapping[str, Sequence[tuple[str, str]]]


@dataclass(frozen=True)
class Action(Generic[S]):
    perform: Callable[..., Any]
    """Takes the user, the subject and the fields. What it returns, if anything, is where the user goes next."""
    label: str
    fields: type[Plain]
    why_not: Callable[[User, S], str]
    done: str
    options: Callable[[User, S, Mapping[str, Any]], Options] | None = None
    """For each field that picks from a list, given the values so far."""
    initial: Callable[[S], Mapping[str, Any]] | None = None
    advice: Callable[[S], str] | None = None
    tab: str = ""
    """The subject's page that it belongs to."""

    @property
    def name(self) -> str:
        return self.perform.__name__.replace("_", "-")

    @property
    def help(self) -> str:
        return " ".join((self.perform.__doc__ or "").split())

    def __call__(self, user: User, subject: S, /, **given: Any) -> Any:
        """The permission and the state are checked under the lock, so of two that race, the second is refused."""
        declared = self.fields().fields
        given = {name: each.default for name, each in declared.items() if not each.required} | given
        with in_turn():
            subject.refresh_from_db()
            require(self.why_not(user, subject))
            for name, options in (self.options(user, subject, given) if self.options else {}).items():
                field, offered = declared[name], {value for value, _ in options}
                chosen = (
                    set(given[name])
                    if isinstance(field, Picks)
                    else {given[name]}
                    if isinstance(field, Pick)
                    else set()
                )
                if chosen - offered:
                    raise RefusalError(f"{field.label}: that is not among the choices.")
            result = self.perform(user, subject, **given)
            record(user, self.label, subject.get_absolute_url(), **_loggable(given))
            return result

    def once(self, user: User, locate: Callable[[], S], given: Mapping[str, Any], address: str, key: str) -> str:
        """Gives the address of the result. A request with a key that was seen before is answered, and not repeated."""
        fingerprint = fingerprint_of(address, given)
        key = key and hashlib.sha256(key.encode(errors="replace")).hexdigest()
        with in_turn():
            if key and (earlier := Attempt.objects.filter(user=user, key=key).first()):
                if earlier.fingerprint != fingerprint:
                    raise ConflictError("This idempotency key was used for another request.")
                return earlier.address
            subject = locate()
            result = self(user, subject, **given)
            address = result.get_absolute_url() if result else subject.get_absolute_url()
            if key:
                Attempt.objects.create(user=user, key=key, fingerprint=fingerprint, address=address)
            return address


def _loggable(given: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: [each.name, hashlib.sha256(each.content).hexdigest()] if isinstance(each, Upload) else each
        for name, each in given.items()
    }


def fingerprint_of(address: str, given: Mapping[str, Any]) -> str:
    return hashlib.sha256(canonical([address, _loggable(given)]).encode()).hexdigest()


def action(
    label: str, fields: type[Plain], why_not: Callable[[User, S], str], done: str, **more: Any
) -> Callable[[Callable[..., Any]], Action[S]]:
    """The function's name is the last part of its address, and its docstring is shown above its form."""
    return lambda perform: Action(perform, label, fields, why_not, done, **more)


class Offer(NamedTuple):
    name: str
    label: str
    url: str
    why_not_now: str


def offers(user: User, subject: S, actions: Iterable[Action[S]]) -> list[Offer]:
    """Those that this user may take, and those that only the state of things stands in the way of."""
    reasons = ((each, each.why_not(user, subject)) for each in actions)
    return [
        Offer(each.name, each.label, f"{subject.get_absolute_url()}{each.name}/", reason)
        for each, reason in reasons
        if not reason or isinstance(reason, NotNow)
    ]


def open_to(user: User, subject: S, actions: Iterable[Action[S]]) -> list[Offer]:
    return [each for each in offers(user, subject, actions) if not each.why_not_now]
