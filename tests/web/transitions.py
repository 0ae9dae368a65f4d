from django.db import transaction

from standbook.web.audit.models import Event
from tests.web.world import client_of


def who_can(people, way, addresses, fields):
    """Has everyone try every action, and takes each back. `way` is the API's prefix, or nothing for the pages."""
    happened, events = {}, Event.objects.count()
    for who, client in ((who, client_of(user)) for who, user in people.items()):
        for action, address in addresses.items():
            with transaction.atomic():
                reply = client.post(f"{way}{address}/", fields(action))
                if Event.objects.count() > events:
                    assert reply.status_code == (200 if way else 302)
                    happened.setdefault(action, set()).add(who)
                else:
                    assert reply.status_code in (403, 404, 409), (who, action, reply.text[-2000:])
                transaction.set_rollback(True)
    return happened
