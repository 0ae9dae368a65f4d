"""Follows every link from each role's home page, and checks one page of each kind on a tablet and a phone."""

import re
from urllib.parse import urlsplit

from tests.browser.acting import faults_on, too_wide_for_a_phone

# The wizard's steps are each checked in test_editing.py.
_LEFT_OUT = re.compile(r"^/(api/|projects/[^/]+/steps/)")


def test_no_link_is_dead_and_axe_finds_nothing_serious(page_of, server):
    checked, faults = set(), []
    for role in (None, "verifier", "registry", "holder", "developer", "admin"):
        page, waiting, followed = page_of(role), ["/"], set()
        page.set_viewport_size({"width": 768, "height": 1024})
        page.wait_for_load_state()
        while waiting:
            path = urlsplit(url := waiting.pop(0)).path
            kind = re.sub(r"[0-9a-f-]{36,}|\d+|(?<=steps/).+", "*", path)
            if kind in followed or _LEFT_OUT.match(path):
                continue
            followed.add(kind)
            reply = page.request.get(url)
            faults += [(role, url, reply.status)] * (not reply.ok)
            if "text/html" in reply.headers["content-type"]:
                page.goto(url)
                links = page.eval_on_selector_all("a[href]", "links => links.map(each => each.href)")
                waiting += [each for each in links if str(each).startswith(server.url)]
                faults += faults_on(page) + too_wide_for_a_phone(page) if kind not in checked or kind == "/" else []
                checked.add(kind)
    assert faults == []
    assert len(checked) > 60
