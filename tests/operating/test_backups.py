import json
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
import shapely

from standbook.files.archive import pack, unpack
from tests.cli.running import as_json, standbook
from tests.kept import KEPT, PASSWORD, ids_in
from tests.live import Server, command, own_services, succeeds, wait_for


def contents_of(backup):
    """Each table's rows, and the files' hashes."""
    with zipfile.ZipFile(backup) as archive:
        tables = {name: archive.read(name).splitlines() for name in archive.namelist() if name.startswith("tables/")}
        return {name: [*map(json.loads, rows)] for name, rows in tables.items()}, json.loads(
            archive.read("backup.json")
        )["files"]


@pytest.mark.parametrize("kept", KEPT, ids=lambda each: each.name)
def test_a_kept_backup_opens_whole_and_can_be_worked_on(kept, tmp_path, environment):
    """It was made on SQLite, so with DATABASE_URL set this is the move to PostgreSQL."""
    assert "Both hold" in succeeds(tmp_path, environment, "restore", kept / "backup.zip")
    succeeds(tmp_path, environment, "backup", tmp_path / "again.zip")
    (tables, files), (again, files_again) = map(contents_of, (kept / "backup.zip", tmp_path / "again.zip"))
    assert files == files_again
    # These tables were copies of what the pages say, and the land is now read from those.
    parcels, strata = (tables.pop(f"tables/inventory.{each}.jsonl", []) for each in ("parcel", "stratum"))
    for name, rows in tables.items():
        assert [{key: new[key] for key in old} for old, new in zip(rows, again[name], strict=True)] == rows

    ids = ids_in(kept)
    with Server(tmp_path, environment) as server:
        server.sign_in("approver@example.com", PASSWORD)
        server.api(f"cases/{ids['case_id']}/approve/", {})
        expected = {"issued": 22_000, "held": 19_700, "retired": 100, "buffer": 2_200}
        assert expected.items() <= server.api(f"public/projects/{ids['code']}/")["credits"].items()
        assert server.request(f"/registry/certificates/{ids['certificate_id']}/pdf/")[1].startswith(b"%PDF")
        server.sign_in("developer@example.com", PASSWORD)
        revision = f"reviews/{ids['review_id']}/revisions/1/"
        assert server.api(revision)["result"]["totals"]["net_tco2e"] == pytest.approx(-1100)
        assert server.api(f"{revision}documents/report/figures/{ids['figure']}/")["figure"]["points"][0][
            "value"
        ] == pytest.approx(-1100)
        project = f"projects/{ids['project_id']}/"
        assert server.api(f"{project}steps/reversibility/")["answers"]["buffer_pct"]["value"] == 10
        for path, rows in (("parcels/", parcels), ("strata/", strata)):
            for row in rows:
                listed = server.api(f"projects/{row['project_id']}/{path}")["results"]
                found = next(each for each in listed if each["name"] == row["name"])
                assert found["area_ha"] == pytest.approx(row["area_ha"])
                assert shapely.geometry.shape(found["geometry"]).equals(shapely.from_wkb(row["shape"]))
        plan = server.api(server.api(f"listings/{ids['listing']}/")["plan"].removeprefix("/api/v1/"))
        assert (plan["result"]["period"], plan["software_version"]) == (None, kept.name)

        # Nobody asks for the inventories to be imported again.
        wait_for(lambda: server.request(f"/api/v1/{project}steps/inventory.i2009/stocks/")[0] == 200)


@pytest.mark.parametrize("kept", KEPT, ids=lambda each: each.name)
def test_a_kept_folder_and_package_open_whole(kept):
    assert standbook("verify", kept / "package.zip").exit_code == 0
    for period, stored in json.loads((kept / "totals.json").read_text()).items():
        found = as_json("quantify", kept / "folder", *(["--period", period] if period else []))
        assert (found["totals"], found["missing"]) == (pytest.approx(stored), [])


def test_a_backup_is_consistent_while_credits_are_being_retired(tmp_path, environment, ids):
    done, acknowledged = threading.Event(), []

    def keep_retiring():
        while not done.is_set():
            given = {"quantity": 1, "beneficiary": "B", "reason": "R"}
            acknowledged.append(server.api(f"credits/{ids['account_id']}/batches/{ids['batch']}/retire/", given))

    with Server(tmp_path, environment) as server, ThreadPoolExecutor() as pool:
        server.sign_in("developer@example.com", PASSWORD)
        retiring = pool.submit(keep_retiring)
        try:
            before = wait_for(lambda: len(acknowledged))
            succeeds(tmp_path, environment, "backup", tmp_path / "live.zip")
        finally:
            done.set()
        retiring.result()
    tables, _ = contents_of(tmp_path / "live.zip")
    retirements = sum(each["action"] == "retirement" for each in tables["tables/registry.transaction.jsonl"])
    assert before < retirements == len(tables["tables/registry.retirement.jsonl"]) <= len(acknowledged) + 1
    with own_services() as elsewhere:
        assert "Both hold" in succeeds(tmp_path / "elsewhere", elsewhere, "restore", tmp_path / "live.zip")


def test_restore_refuses_a_damaged_backup_and_an_installation_in_use(tmp_path, environment):
    backup = KEPT[-1] / "backup.zip"
    files = unpack(backup.read_bytes(), "", 2**30)
    entries = files["tables/registry.entry.jsonl"].splitlines(True)
    cases = {
        "not a backup": backup.read_bytes()[:-100],
        "does not match its hash": pack(files | {next(each for each in files if each.startswith("files/")): b"Other"}),
        "does not hold the rows": pack(files | {"tables/registry.entry.jsonl": b"".join(entries[:-1])}),
    }
    for reason, content in cases.items():
        (tmp_path / "bad.zip").write_bytes(content)
        done = command(tmp_path, environment, "restore", tmp_path / "bad.zip")
        assert (done.returncode, reason in done.stderr) == (2, True), done.stderr
    succeeds(tmp_path, environment, "restore", backup)
    again = command(tmp_path, environment, "restore", backup)
    assert (again.returncode, "not empty" in again.stderr) == (2, True)

    sha256 = contents_of(backup)[0]["tables/accounts.storedfile.jsonl"][0]["sha256"]
    (tmp_path / "data" / "files" / sha256[:2] / sha256).unlink()
    broken = command(tmp_path, environment, "audit")
    assert (broken.returncode, f"{sha256} is missing" in broken.stdout) == (1, True)


def test_a_shortened_head_is_bad_input_and_no_sign_of_tampering(tmp_path):
    done = standbook("audit", "--data", tmp_path, "--head", "ccda5307565a")
    assert (done.exit_code, "64 hexadecimal digits" in done.stderr) == (2, True)
