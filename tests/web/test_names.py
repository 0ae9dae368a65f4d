"""Names keep their letters, and stay on one line."""

from importlib import import_module
from urllib.parse import unquote

import pytest
from django.apps import apps
from django.db import connection

from standbook.files.names import file_stem
from standbook.web.accounts.models import Organisation, User
from standbook.web.common.views import download
from standbook.web.projects.services import folders


@pytest.mark.parametrize(
    ("title", "stem"),
    [
        ("Nipawin: the farm's CO₂ (2006)", "nipawin-the-farms-co2-2006"),
        ("Лес Сибири", "лес-сибири"),
        ("हिन्दी वन", "हिन्दी-वन"),
        ("ป่าไม้", "ป่าไม้"),
        ("Forêt d’Ørsted", "forêt-dørsted"),
        ('../a"\r\nb\u202e', "a-b"),
        ("森" * 100, "森" * 40),
        ("?!", "project"),
    ],
)
def test_a_files_name_keeps_the_letters_of_any_script(title, stem):
    assert file_stem(title) == stem


def test_a_download_has_the_projects_name_and_one_for_clients_that_read_only_ascii(team, api_of):
    project = folders.create_empty(team.manager, team.organisation, "ghg-protocol", "Forêt 森林")
    header = api_of(team.manager).get(f"/api/v1/projects/{project.pk}/export/")["Content-Disposition"]
    assert header.isascii()
    assert unquote(header) == "attachment; filename=\"foret-_.zip\"; filename*=utf-8''forêt-森林.zip"


def test_no_name_leaves_its_place_in_the_header():
    header = download(b"", 'a"\\\r\nb.csv')["Content-Disposition"]
    assert header == "attachment; filename=\"a___b.csv\"; filename*=utf-8''a%22%5C%0D%0Ab.csv"


@pytest.mark.parametrize("gap", ["\n", " \r\n\n ", "\r", "\x85", "\u2028", "\x1b\n"])
def test_a_name_is_kept_on_one_line(team, api_of, browser_of, gap):
    api, given = api_of(team.manager), {"name": f"Two{gap}lines"}
    replies = [
        api.patch(f"/api/v1/organisations/{team.organisation.pk}/", given),
        api.patch("/api/v1/me/", given),
        api.post("/api/v1/tokens/", given),
        api.post("/api/v1/projects/", given | {"methodology": "ghg-protocol"}),
    ]
    assert [each.json()["name"] for each in replies] == ["Two lines"] * 4
    browser_of(User.objects.get(is_administrator=True)).post("/organisations/", given | {"kind": "holder"})
    assert Organisation.objects.get(kind="holder").name == "Two lines"
    Organisation.objects.update(name=f"No{gap}way round")
    assert {each.name for each in Organisation.objects.all()} == {"No way round"}


@pytest.mark.parametrize("name", ["\x01", "\u200b", "\u200b \u2060"])
def test_a_name_that_cannot_be_seen_is_refused(team, api_of, name):
    reply = api_of(team.manager).patch(f"/api/v1/organisations/{team.organisation.pk}/", {"name": name})
    assert (reply.status_code, "can be read" in reply.json()["detail"]) == (400, True)
    assert Organisation.objects.get().name == "Test developer"


def test_an_upgrade_joins_the_lines_of_stored_names(team):
    with connection.cursor() as cursor:
        cursor.execute("UPDATE accounts_organisation SET name = %s", ["Two\nlines"])
    import_module("standbook.web.accounts.migrations.0003_names_on_one_line").join_lines(apps, None)
    assert Organisation.objects.get().name == "Two lines"
