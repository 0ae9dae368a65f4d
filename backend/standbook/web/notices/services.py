"""Sending notices."""

import uuid
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest

from standbook.web.accounts.models import Organisation, User
from standbook.web.common.errors import RefusalError
from standbook.web.jobs.models import Job
from standbook.web.jobs.runner import Commit, Handler, Progress
from standbook.web.jobs.services import enqueue
from standbook.web.notices.models import Notice


class ToDo(NamedTuple):
    """Unlike a notice, it is worked out from the state of things, and goes once it is done."""

    text: str
    about: str
    url: str


def tell(sender: User, organisation: Organisation, people: Iterable[User], text: str, address: str) -> None:
    """`organisation` owns the job that mails it. Nobody is told of their own act."""
    mailing = uuid.uuid4()
    notices = [Notice(user=each, text=text, address=address, mailing=mailing) for each in set(people) - {sender}]
    Notice.objects.bulk_create(notices)
    if notices and settings.HAS_MAIL:
        enqueue(sender, organisation, "mail", mailing, is_follow_up=True)


def _mail(job: Job, progress: Progress) -> Commit:
    faults = []
    for notice in Notice.objects.filter(mailing=job.subject, is_mailed=False).select_related("user"):
        body = f"{notice.text}\n\n{settings.SITE_URL}{notice.address}\n"
        try:
            send_mail("[Standbook] Something awaits you", body, None, [notice.user.email])
        except OSError as error:
            faults.append(type(error).__name__)
        else:
            Notice.objects.filter(pk=notice.pk).update(is_mailed=True)
    if faults:
        raise RefusalError(f"{len(faults)} of its e-mails could not be sent ({faults[0]}). They are shown in the app.")
    return lambda: None


HANDLERS: dict[str, Handler] = {"mail": _mail}


def _unread(request: HttpRequest) -> int:
    user = getattr(request, "user", None)
    return user.notices.filter(is_read=False).count() if isinstance(user, User) else 0


def for_templates(request: HttpRequest) -> dict[str, object]:
    return {"unread_notices": partial(_unread, request)}
