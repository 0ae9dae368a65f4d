import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

NO_REAL_DATA = "The real data, which are not part of Standbook, are not at hand"

# Each of these runs in turn on one worker. They wait for real processes, so they start first.
LIVE = {"browser": ("browser/",), "processes": ("operating/", "web/test_serve.py")}
NOT_QUICK = ("browser/", "operating/", "packaging/", "web/", "files/test_fuzzing.py", "monitoring/test_properties.py")
SLOW_FIXTURES = {"recomputed", "package"}

settings.register_profile(
    "seeded", derandomize=True, max_examples=60, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-axe", action="store_true", help="Leave out axe, in a repeat on another database.")


def lies_in(item, places):
    return item.nodeid.removeprefix("tests/").startswith(places)


def lane_of(item):
    return next((lane for lane, places in LIVE.items() if lies_in(item, places)), None)


def is_quick(item):
    return not (lies_in(item, NOT_QUICK) or item.get_closest_marker("slow") or SLOW_FIXTURES & set(item.fixturenames))


def pytest_ignore_collect(collection_path, config):
    """`make quick` is spared the imports of what it leaves out."""
    if config.option.markexpr == "quick" and collection_path in {Path(__file__).parent / each for each in NOT_QUICK}:
        return True
    return None


# The marks come before -m and xdist read them, and the order after pytest-django has put its own tests first.
@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if lane := lane_of(item):
            item.add_marker(pytest.mark.xdist_group(lane))
        if is_quick(item):
            item.add_marker("quick")
    yield
    # The short tests come last, so that the workers end together.
    items.sort(key=lambda item: (not lane_of(item), bool(item.get_closest_marker("quick"))))


def pytest_collection_finish():
    # As standbook.web.wsgi does. Otherwise the collector spends its time on all the code that the tests import.
    gc.freeze()
    gc.set_threshold(5_000)


@pytest.fixture(scope="session")
def _giving_way(request):
    """A server's jobs run at a low priority, and would starve beside the tests that fill the time between them."""
    if hasattr(request.config, "workerinput") and any(map(lane_of, request.session.items)):
        os.nice(10)


@pytest.fixture(autouse=True)
def _live_tests_come_first(request):
    if not lane_of(request.node):
        request.getfixturevalue("_giving_way")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    skipped = reporter.stats.get("skipped", []) if reporter else []
    if os.environ.get("CI") and any(NO_REAL_DATA not in str(each.longrepr) for each in skipped):
        reporter.write_line("\nA test was skipped, which CI does not allow.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
