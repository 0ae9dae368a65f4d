"""Who is told of what happens at the registry."""

from standbook.web.accounts.models import Organisation, User
from standbook.web.accounts.permissions import registries, workers_in
from standbook.web.notices.services import tell


def tell_staff(user: User, organisation: Organisation, text: str, address: str) -> None:
    tell(user, organisation, workers_in(registries()), text, address)


def tell_members(user: User, organisation: Organisation, text: str, address: str) -> None:
    tell(user, organisation, workers_in([organisation]), text, address)
