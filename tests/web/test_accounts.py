import re
import smtplib
import threading
from datetime import timedelta

import pytest
from allauth.mfa.totp.internal import auth as totp
from django.core.mail import EmailMessage
from django.utils import timezone

from standbook.web.accounts.models import Invitation, Membership, Organisation, User
from standbook.web.administration import services
from tests.authenticator import authenticator_code
from tests.live import wait_for

PASSWORD = "a long enough password"
NEW = {"name": "Test newcomer", "password": "another long password"}


def token_for(client, email="editor@example.com", password=PASSWORD, **more):
    return client.post("/api/v1/auth/token/", {"email": email, "password": password, **more}, "application/json")


def invited(team, email="new@example.com"):
    return services.invite(team.manager, team.organisation, str, email=email, role="editor").link


def test_the_first_visit_creates_the_administrator_once(db, client):
    assert client.get("/")["Location"] == "/setup/"
    weak = client.post("/setup/", {"email": "first@example.com", "name": "First", "password": "short"})
    assert "too short" in weak.text
    assert 'value="first@example.com"' in weak.text
    done = client.post("/setup/", {"email": "First@example.com", "organisation": "Own firm", **NEW}, follow=True)
    assert "New project" in done.text
    assert User.objects.get().is_administrator
    assert client.get("/setup/").status_code == 404
    client.logout()
    assert client.post("/api/v1/setup/", {"email": "b@example.com", **NEW}, "application/json").status_code == 403


def test_a_public_site_asks_for_the_printed_code(db, client, settings):
    settings.PUBLIC_URL = "https://standbook.example"
    details = {"email": "first@example.com", **NEW}
    assert client.post("/api/v1/setup/", details, "application/json").status_code == 403
    assert (
        client.post("/api/v1/setup/", details | {"code": services.setup_code()}, "application/json").status_code == 201
    )


def test_nobody_signs_up_uninvited(team, client):
    details = {"email": "x@example.com", "password": NEW["password"], "password1": NEW["password"]}
    client.post("/accounts/signup/", details)
    assert client.post("/api/v1/account/app/v1/auth/signup", details, "application/json").status_code == 403
    assert not User.objects.filter(email="x@example.com").exists()


def test_an_administrator_creates_an_organisation_whose_manager_then_joins(team, browser_of, client, mailoutbox):
    administrator = browser_of(User.objects.get(is_administrator=True))
    page = administrator.post("/organisations/", {"name": "Test verifier", "kind": "verifier"})["Location"]
    shown = administrator.post(page, {"email": "New@Example.com", "role": "manager"})
    link = re.search(r"http://testserver(/invitations/\S+/)", mailoutbox[0].body)[1]
    assert link in shown.text
    assert "Nothing awaits you" in client.post(link, NEW, follow=True).text
    membership = Membership.objects.get(user__email="new@example.com")
    assert (membership.role, membership.organisation.kind) == ("manager", "verifier")
    assert client.get(link).status_code == 403
    assert client.get("/projects/new/").status_code == 403


def test_an_invitation_is_for_a_manager_until_there_is_one(team, browser_of):
    administrator = browser_of(User.objects.get(is_administrator=True))
    new = Organisation.objects.create(name="Test verifier", kind="verifier")
    for organisation, role in ((new, "manager"), (team.organisation, "editor")):
        form = administrator.get(organisation.get_absolute_url()).text.partition("Invite someone")[2]
        assert re.findall(r'value="(\w+)" selected', form) == [role]


def test_an_invitation_is_for_its_address_alone(team, make_member, browser_of, client):
    link, other = invited(team, "known@example.com"), make_member("other")
    known = make_member("known")
    assert browser_of(other).post(link).status_code == 403
    secret = link.split("/")[2]
    assert client.post("/api/v1/invitations/accept/", {"secret": secret, **NEW}, "application/json").status_code == 409
    assert browser_of(known).post(link).status_code == 302
    assert Membership.objects.get(user=known).role == "editor"


def test_an_invitation_expires_and_ends_with_its_sender(team, client, api_of):
    old = invited(team, "late@example.com")
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    kept = invited(team)
    assert (client.get(old).status_code, client.get(kept).status_code) == (403, 200)
    services.change_role(team.manager, Membership.objects.get(user=team.editor), "manager")
    services.end_membership(team.editor, Membership.objects.get(user=team.manager))
    assert client.get(kept).status_code == 403


def test_members_are_managed_through_the_api(team, api_of):
    api, base = api_of(team.manager), f"/api/v1/organisations/{team.organisation.pk}/"
    ids = {each["role"]: each["id"] for each in api.get(f"{base}members/").json()["results"]}
    last = api.delete(f"{base}members/{ids['manager']}/")
    assert (last.status_code, "needs a manager" in last.json()["detail"]) == (409, True)
    assert api.patch(f"{base}members/{ids['viewer']}/", {"role": "editor"}).json()["role"] == "editor"
    assert api_of(team.editor).delete(f"{base}members/{ids['editor']}/").status_code == 204
    sent = api.post(f"{base}invitations/", {"email": "new@example.com", "role": "viewer"}).json()
    assert api.delete(f"{base}invitations/{sent['invitation']['id']}/").status_code == 204
    assert api.get(f"{base}invitations/").json()["count"] == 0
    assert api.patch(base, {"name": "Renamed"}).json()["name"] == Organisation.objects.get().name == "Renamed"


def test_a_token_works_until_it_is_revoked(team, client):
    made = token_for(client, "Editor@example.com").json()
    headers = {"Authorization": f"Bearer {made['token']}"}
    assert client.get("/api/v1/me/", headers=headers).json()["email"] == "editor@example.com"
    assert made["token"] not in str(list(team.editor.tokens.values()))
    client.delete(f"/api/v1/tokens/{made['id']}/", headers=headers)
    assert client.get("/api/v1/me/", headers=headers).status_code == 401


def test_guessing_passwords_is_limited_on_page_and_api_together(team, client):
    assert [token_for(client, password="wrong").status_code for _ in range(6)] == [401] * 5 + [429]
    assert (
        "Too many failed" in client.post("/accounts/login/", {"login": "editor@example.com", "password": PASSWORD}).text
    )


def test_two_factor_guards_the_page_and_the_token(team, client):
    secret = totp.generate_totp_secret()
    totp.TOTP.activate(team.editor, secret)
    assert token_for(client).status_code == 401
    page = client.post("/accounts/login/", {"login": "editor@example.com", "password": PASSWORD})
    assert page["Location"] == "/accounts/2fa/authenticate/"
    assert client.get("/api/v1/me/").status_code == 401
    assert token_for(client, code=authenticator_code(secret)).status_code == 200


@pytest.mark.parametrize("by_api", [False, True])
def test_a_password_is_reset_by_e_mail_and_old_tokens_stop(team, client, mailoutbox, by_api):
    services.create_token(team.editor, "Old")
    if by_api:
        client.post("/api/v1/account/app/v1/auth/password/request", {"email": "editor@example.com"}, "application/json")
    else:
        client.post("/accounts/password/reset/", {"email": "editor@example.com"})
    form = client.get(re.search(r"/accounts/password/reset/key/\S+", mailoutbox[0].body)[0])["Location"]
    client.post(form, {"password1": NEW["password"], "password2": NEW["password"]})
    assert not team.editor.tokens.exists()
    assert token_for(client, password=NEW["password"]).status_code == 200


def ask_for_a_reset(client, email, by_api):
    if by_api:
        return client.post("/api/v1/account/app/v1/auth/password/request", {"email": email}, "application/json")
    return client.post("/accounts/password/reset/", {"email": email}, follow=True)


@pytest.mark.parametrize("by_api", [False, True])
def test_a_slow_mail_server_that_refuses_does_not_tell_who_has_an_account(
    team, client, settings, monkeypatch, caplog, by_api
):
    settings.HAS_MAIL, replied, tried = True, threading.Event(), []

    def refuse(message):
        tried.append((message.to, replied.wait(60)))
        raise smtplib.SMTPRecipientsRefused({})

    monkeypatch.setattr(EmailMessage, "send", refuse)
    known, unknown = (ask_for_a_reset(client, f"{each}@example.com", by_api) for each in ("editor", "stranger"))
    replied.set()
    assert (known.status_code, known.text) == (200, unknown.text)
    wait_for(lambda: "could not be sent" in caplog.text)
    assert tried == [(["editor@example.com"], True)]


@pytest.mark.parametrize("has_mail", [False, True])
def test_no_page_claims_an_e_mail_without_a_mail_server(team, client, browser_of, settings, has_mail):
    settings.HAS_MAIL = has_mail
    invitation = {"email": "new@example.com", "role": "viewer"}
    for page in (
        ask_for_a_reset(client, "stranger@example.com", by_api=False),
        browser_of(team.manager).post(team.organisation.get_absolute_url(), invitation),
    ):
        assert ("No e-mail was sent" in page.text, "e-mailed to" in page.text) == (not has_mail, has_mail)


def test_demo_accounts_work_only_in_the_demo_and_only_on_loopback(make_member, client, settings):
    make_member("sample", is_demo=True)
    assert token_for(client, "sample@example.com").status_code == 401
    settings.DEMO = True
    headers = {"Authorization": f"Bearer {token_for(client, 'sample@example.com').json()['token']}"}
    assert client.get("/api/v1/me/", headers=headers).status_code == 200
    assert client.get("/api/v1/me/", headers=headers, REMOTE_ADDR="192.0.2.1").status_code == 403
    assert client.get("/api/v1/me/", headers=headers | {"X-Forwarded-For": "192.0.2.1"}).status_code == 403
    settings.DEMO = False
    assert client.get("/api/v1/me/", headers=headers).status_code == 401
