import socket

import pytest

from tests.harness import Harness
from tests.outbound.remote import Remote


@pytest.fixture(autouse=True)
def names(monkeypatch):
    """Stands in for the resolver, so that even a broken rule reaches nothing but loopback."""
    known = {"127.0.0.1": ["127.0.0.1"], "127.0.0.2": ["127.0.0.2"]}

    def look_up(host, port, *_, **__):
        if host not in known:
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        found = known[host]() if callable(known[host]) else known[host]
        return [(socket.AF_INET, socket.SOCK_STREAM, 6, "", (each, port)) for each in found]

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    return known


@pytest.fixture
def remote():
    with Remote() as server:
        yield server


@pytest.fixture
def anywhere(database_url):
    """The service, on each database, with private addresses allowed."""
    harness = Harness(database_url, allow_private_urls=True)
    yield harness
    harness.close()


@pytest.fixture
def lite(tmp_path):
    """The same on SQLite alone."""
    harness = Harness(f"sqlite:///{tmp_path / 'lite.db'}", allow_private_urls=True)
    yield harness
    harness.close()
