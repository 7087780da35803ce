import gc
import os
import uuid
from contextlib import closing

import pytest
from hypothesis import HealthCheck, settings

from app.storage.database import Database
from tests.harness import Harness
from tests.postgres import Cluster, find_programs
from tests.server import Server

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")

_NOT_STORAGE = {"test_http", "test_limits", "test_keys", "test_key_routes"}


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: runs in `make test-all`, and not in `make test`")
    config.addinivalue_line("markers", "storage: runs on PostgreSQL in `make test` too")
    config.addinivalue_line("markers", "smoke: a browser test that runs in `make test` too")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in filter(_is_slow, items):
        item.add_marker("slow")


def _is_slow(item):
    """The browser's journeys are, and the second run, on PostgreSQL, of what is not storage."""
    folder = item.path.parent.name
    if folder == "browser":
        return not item.get_closest_marker("smoke")
    on_postgres = hasattr(item, "callspec") and "postgresql" in item.callspec.id.split("-")
    is_storage = folder in ("production", "release") and item.path.stem not in _NOT_STORAGE
    return on_postgres and not (is_storage or item.get_closest_marker("storage"))


def pytest_collection_finish():
    """Or each full collection of garbage walks every module and every test again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _failed_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _failed_if_skipped_in_ci((yield))


def _failed_if_skipped_in_ci(report):
    """CI installs PostgreSQL, nginx and a browser, so there only the public data may be missing."""
    if os.environ.get("CI") == "true" and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[2]
        if "public data" not in reason:
            report.outcome, report.longrepr = "failed", f"CI may not skip this test. {reason}"
    return report


@pytest.fixture(scope="session")
def postgres():
    """A throwaway cluster that tests share. One that stops the server makes its own."""
    if not find_programs():
        pytest.skip("PostgreSQL is not installed, so its tests were skipped")
    with Cluster() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def migrated_template(postgres):
    """Copying a database is much quicker than migrating one."""
    with closing(Database(postgres.create("migrated"))) as database:
        database.migrate()
    return "migrated"


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """A database with no data, of each kind in turn."""
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'test.db'}"
    else:
        cluster, name = request.getfixturevalue("postgres"), f"test_{uuid.uuid4().hex}"
        yield cluster.create(name, request.getfixturevalue("migrated_template"))
        cluster.drop(name)


@pytest.fixture
def depot(database_url):
    """The service on an empty database, at noon on the day before `harness.DAY`."""
    harness = Harness(database_url)
    yield harness
    harness.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A running `chargeslot serve` that tests share, each with stations of its own."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
