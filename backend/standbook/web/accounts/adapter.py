"""How django-allauth behaves here."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core import context as current
from django.conf import settings
from django.contrib.sites.shortcuts import get_current_site
from django.http import HttpRequest

from standbook.web.accounts.mail import deliver_unseen


def for_templates(request: HttpRequest) -> dict[str, object]:
    return {"has_mail": settings.HAS_MAIL, "takes_requests": settings.TAKES_ACCOUNT_REQUESTS}


class InvitationOnlyAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        usual = {"request": current.request, "email": email, "current_site": get_current_site(current.request)}
        deliver_unseen(self.render_mail(template_prefix, email, usual | context))

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: object, **kwargs: object
    ) -> None:
        # The next page shows well enough who is signed in.
        if not message_template.endswith(("logged_in.txt", "logged_out.txt")):
            super().add_message(request, level, message_template, *args, **kwargs)
