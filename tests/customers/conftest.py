from contextlib import closing

import pytest

from app.domain.access import Grant
from app.services.access.keys import create_key
from tests.harness import station
from tests.yard.conftest import Yard


class Office(Yard):
    """Its requests carry the key that it last signed in with."""

    def open(self, chargers=1, **policy):
        body = station(chargers, **{"method": self.method, "no_show_minutes": 30} | policy)
        return self.send("PUT", "/stations/s", body | {"driver_price": {"per_kwh": 0.5}})

    def sign_in(self, role, name):
        key = create_key(self.database, Grant(role=role, client=name), self.now)
        self.http.headers["Authorization"] = f"Bearer {key}"

    def customer(self, key="vans", **fields):
        return self.send("PUT", f"/stations/s/customers/{key}", {"name": key.title(), **fields})

    def audit(self, **params):
        return self.get("/stations/s/audit", limit=1000, **params)["items"]


@pytest.fixture
def office(database_url):
    with closing(Office(database_url)) as office:
        office.open()
        yield office


@pytest.fixture(params=["adaptive", "shared"])
def either(request, tmp_path):
    with closing(Office(f"sqlite:///{tmp_path / 'test.db'}")) as office:
        office.method = request.param
        office.open(2)
        yield office
