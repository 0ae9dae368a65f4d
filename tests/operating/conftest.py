import pytest

from tests.kept import KEPT, ids_in
from tests.live import own_services, succeeds


@pytest.fixture
def environment():
    with own_services() as found:
        yield found | {"STANDBOOK_JOB_LEASE_SECONDS": "6"}


@pytest.fixture
def ids(tmp_path, environment):
    """Of the records that `tests/web/furnished.py` describes, now restored into an installation of their own."""
    succeeds(tmp_path, environment, "restore", KEPT[-1] / "backup.zip")
    return ids_in(KEPT[-1])
