import re

import pytest
from django.utils.html import escape

from standbook.web.accounts.models import AccountRequest, Membership, Organisation, User
from standbook.web.administration import admitting
from standbook.web.audit.models import Event

PAGE, API = "/account-requests/new/", "/api/v1/account-requests/new/"
ASKED = {"name": "Test newcomer", "email": "New@example.com", "organisation": "Test <b>planters</b>", "note": "<i>Teak"}


@pytest.fixture
def administrator(team, settings):
    settings.TAKES_ACCOUNT_REQUESTS = True
    return User.objects.get(is_administrator=True)


def test_nobody_can_ask_unless_the_site_allows_it(team, client):
    assert PAGE not in client.get("/accounts/login/").text
    assert {each.status_code for each in (client.get(PAGE), client.post(PAGE, ASKED), client.post(API, ASKED))} == {404}
    assert not AccountRequest.objects.exists()


def test_a_developer_asks_is_approved_and_manages_a_new_organisation(administrator, client, browser_of, mailoutbox):
    assert f'href="{PAGE}"' in client.get("/accounts/login/").text
    assert admitting.RECEIVED in client.post(PAGE, ASKED, follow=True).text
    assert (mailoutbox, User.objects.filter(email="new@example.com").exists()) == ([], False)

    browser = browser_of(administrator)
    assert 'href="/account-requests/"' in browser.get("/").text
    listed = browser.get("/account-requests/").text
    for text in (ASKED["organisation"], ASKED["note"]):
        assert (escape(text) in listed, text in listed) == (True, False)
    approve = re.search(r'action="(\S+/approve/)"', listed)[1]
    shown = browser.post(approve).text
    assert browser.post(approve).status_code == 404

    (mail,) = mailoutbox
    link = re.search(r"/invitations/\S+/", mail.body)[0]
    assert (mail.to, link in shown) == (["new@example.com"], True)
    client.post(link, {"name": "Test newcomer", "password": "another long password"})
    joined = Membership.objects.get(user__email="new@example.com")
    assert (joined.role, joined.organisation.name) == ("manager", ASKED["organisation"])
    assert client.get("/projects/new/").status_code == 200


def test_the_api_asks_lists_approves_and_declines(administrator, team, client, api_of):
    client.post(API, ASKED)
    client.post(API, ASKED | {"email": "editor@example.com", "organisation": "test\ndeveloper"})
    api = api_of(administrator)
    first, second = api.get("/api/v1/account-requests/").json()["results"]
    assert [(each["has_account"], each["is_name_taken"]) for each in (first, second)] == [(False, False), (True, True)]
    for answer in ("approve", "decline"):
        assert api_of(team.manager).post(f"/api/v1/account-requests/{first['id']}/{answer}/").status_code == 403
    approved = api.post(f"/api/v1/account-requests/{first['id']}/approve/").json()
    assert (approved["organisation"]["kind"], approved["invitation"]["role"]) == ("developer", "manager")
    assert api.post(f"/api/v1/account-requests/{second['id']}/decline/").status_code == 204
    assert (AccountRequest.objects.count(), Organisation.objects.count()) == (0, 2)
    assert Event.objects.filter(user=administrator, action__endswith="a request for an account").count() == 2


@pytest.mark.parametrize(("url", "status"), [(PAGE, 302), (API, 202)])
def test_the_reply_does_not_tell_who_has_an_account(administrator, client, url, status):
    known, unknown = (client.post(url, ASKED | {"email": f"{each}@example.com"}) for each in ("editor", "stranger"))
    assert (known.status_code, known.text, known.get("Location")) == (status, unknown.text, unknown.get("Location"))
    assert AccountRequest.objects.count() == 2


def test_asking_is_limited_on_page_and_api_together(administrator, client, monkeypatch):
    def ask(url, email, host):
        return client.post(url, ASKED | {"email": f"{email}@example.com"}, REMOTE_ADDR=f"192.0.2.{host}").status_code

    assert [ask(url, number, 1) for number, url in enumerate([API, PAGE] * 3)] == [202, 302, 202, 302, 202, 429]
    assert [ask(API, "same", host) for host in range(2, 6)] == [202, 202, 202, 429]
    monkeypatch.setattr(admitting, "MOST_WAITING", 8)
    assert (ask(API, "another", 9), AccountRequest.objects.count()) == (429, 8)


@pytest.mark.parametrize("wrong", [{"email": "none"}, {"name": ""}, {"organisation": "\x01"}, {"note": "a" * 1001}])
def test_a_wrong_request_is_explained_and_not_kept(administrator, client, wrong):
    assert client.post(API, ASKED | wrong).status_code == 400
    assert re.search(r'class="(problem|notice) error"', client.post(PAGE, ASKED | wrong).text)
    assert not AccountRequest.objects.exists()
