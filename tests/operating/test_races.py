"""On SQLite, and again on PostgreSQL where DATABASE_URL is set."""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

from tests.live import succeeds


def test_of_twenty_processes_one_issues_and_one_spends(tmp_path, environment, ids):
    def race(role, path, body, headers=None):
        arguments = [f"{role}@example.com", f"/api/v1/{path}/", json.dumps(body), json.dumps(headers or {})]
        replies = subprocess.check_output(
            [sys.executable, "-m", "tests.operating.racing", *arguments],
            cwd=Path(__file__).parents[2],
            env=environment | {"STANDBOOK_DATA": str(tmp_path / "data")},
        )
        return Counter(map(tuple, json.loads(replies)))

    def transactions():
        return json.loads(succeeds(tmp_path, environment, "audit", "--json"))["ledger"]["length"]

    before, retire = transactions(), f"credits/{ids['account_id']}/batches/{ids['batch']}/retire"
    assert race("approver", f"cases/{ids['case_id']}/approve", {}) == {
        (200, "The period is accounted for."): 1,
        (409, "This case is approved."): 19,
    }
    assert race("developer", retire, {"quantity": 9000, "beneficiary": "B", "reason": "R"}) == {
        (200, "The credits are retired."): 1,
        (409, "Only 600 are held, and 9,000 were asked for."): 19,
    }
    retried = race("developer", retire, {"quantity": 1, "beneficiary": "B", "reason": "R"}, {"Idempotency-Key": "k"})
    assert retried == {(200, "The credits are retired."): 20}
    assert transactions() == before + 3
