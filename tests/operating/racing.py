"""`python -m tests.operating.racing EMAIL PATH BODY HEADERS` sends one request from twenty processes at once."""

import json
import multiprocessing
import sys

from django.db import connections
from django.test import Client

import standbook.web.wsgi  # noqa: F401

RACERS = 20


def race(token, start, replies):
    client = Client(headers={"Authorization": f"Bearer {token}", "Host": "localhost"})
    client.get("/api/v1/me/")
    start.wait()
    reply = client.post(sys.argv[2], sys.argv[3], "application/json", headers=json.loads(sys.argv[4]))
    replies.put((reply.status_code, reply.json()["detail"]))


def main():
    from standbook.web.accounts.models import User
    from standbook.web.administration.services import create_token

    token, forking = create_token(User.objects.get(email=sys.argv[1]), "Race")[1], multiprocessing.get_context("fork")
    connections.close_all()
    start, replies = forking.Barrier(RACERS), forking.Queue()
    for _ in range(RACERS):
        forking.Process(target=race, args=(token, start, replies), daemon=True).start()
    print(json.dumps([replies.get(timeout=120) for _ in range(RACERS)]))


main()
