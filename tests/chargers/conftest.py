"""One service and one socket server for all these tests, emptied for each."""

import threading
import time
from contextlib import ExitStack, closing
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import delete

from app.api.server import Server
from app.ocpp import link
from app.services.chargers import links
from app.storage.station_rows import rows_of_station
from tests.chargers.support import Charger16, Charger201, Yard
from tests.server import free_port


@pytest.fixture(scope="session")
def shared_yard(tmp_path_factory):
    url = f"sqlite:///{tmp_path_factory.mktemp('chargers') / 'test.db'}"
    with closing(Yard(url)) as yard:
        yard.port = free_port()
        yard.server = server = Server(yard.service, "127.0.0.1", yard.port)
        thread = threading.Thread(target=server.run, daemon=True)
        thread.start()
        while not server.started and thread.is_alive():
            time.sleep(0.01)
        yield yard
        server.should_exit = True
        thread.join(30)


@pytest.fixture
def yard(shared_yard, monkeypatch):
    monkeypatch.setattr(link, "BACKLOG_SECONDS", 0.05)
    monkeypatch.setattr(link, "RETRY_SECONDS", 0.02)
    # So that a reply means that its report is stored, however loaded the machine is.
    monkeypatch.setattr(link, "STORING_SECONDS", 60)
    # The clock leaps, and a connection must not seem lost for that.
    monkeypatch.setattr(links, "LEASE", timedelta(days=9))
    shared_yard.now = datetime(2027, 1, 11, 12, tzinfo=UTC)
    with ExitStack() as shared_yard.sockets:
        yield shared_yard
    shared_yard.until(lambda: not shared_yard.server.server_state.tasks)
    shared_yard.run_jobs()
    with shared_yard.database.write() as db:
        for table, ours in reversed(rows_of_station("s").items()):
            db.execute(delete(table).where(ours))


@pytest.fixture(params=[Charger16, Charger201], ids=["1.6", "2.0.1"])
def kind(request):
    return request.param
