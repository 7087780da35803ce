import pytest
from hypothesis import HealthCheck, settings

from tests.harness import Harness
from tests.server import Server

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path / 'test.db'}"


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
