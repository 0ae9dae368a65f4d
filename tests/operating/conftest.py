import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.kept import KEPT, ids_in
from tests.live import own_services, succeeds


@pytest.fixture(scope="session")
def restored(tmp_path_factory):
    """The folder and the environment of the latest kept backup, which is restored once and then only copied."""
    folder = tmp_path_factory.mktemp("restored")
    with own_services() as found:
        succeeds(folder, found, "restore", KEPT[-1] / "backup.zip")
        subprocess.run(
            [sys.executable, "-m", "tests.operating.importing_again"],
            cwd=Path(__file__).parents[2],
            env=found | {"STANDBOOK_DATA": str(folder / "data")},
            check=True,
        )
        yield folder, found


@pytest.fixture
def environment(request):
    with own_services(request.getfixturevalue("restored")[1] if "ids" in request.fixturenames else None) as found:
        yield found | {"STANDBOOK_JOB_LEASE_SECONDS": "6"}


@pytest.fixture
def ids(tmp_path, environment, restored):
    """Of the records that `tests/web/furnished.py` describes, now in an installation of their own."""
    shutil.copytree(restored[0] / "data", tmp_path / "data")
    return ids_in(KEPT[-1])
