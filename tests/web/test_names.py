"""Names keep their letters, and stay on one line."""

from urllib.parse import unquote

import pytest

from standbook.files.names import file_stem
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
