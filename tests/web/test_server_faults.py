import pytest
from django.db import OperationalError

from standbook.web.accounts import limits


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [(OperationalError("disk I/O error"), 503, "database cannot be used"), (KeyError("inner"), 500, "is safe")],
)
def test_a_fault_before_the_view_is_told_in_words(team, browser_of, monkeypatch, error, status, said):
    def fail(request):
        raise error

    browser = browser_of(team.editor)
    browser.raise_request_exception = False
    monkeypatch.setattr(limits, "_allowances", fail)
    page, reply = browser.get("/"), browser.get("/api/v1/projects/")
    assert (page.status_code, reply.status_code) == (status, status)
    assert said in page.text
    assert said in reply.json()["detail"]
    assert error.args[0] not in page.text + reply.text
