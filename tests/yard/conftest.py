from contextlib import closing

import pytest

from tests.harness import FLAT, Harness


class Yard(Harness):
    """A station that reports its cars, under one method."""

    method = "adaptive"

    def open(self, chargers=1, tariff=FLAT, site_limit_kw=None, **policy):
        policy = {"method": self.method, "no_show_minutes": 30} | policy
        return self.put_station(chargers, tariff, site_limit_kw, **policy)

    def tell(self, booking, event, clock_time=None, **details):
        """An event, after travelling to its time."""
        if clock_time:
            self.travel(clock_time)
        return self.send("POST", f"/bookings/{booking['id']}/events", {"type": event, **details})

    def correct(self, booking, event, **details):
        return self.send("PATCH", f"/bookings/{booking['id']}/events/{event}", details)

    def undo(self, booking, event):
        return self.send("DELETE", f"/bookings/{booking['id']}/events/{event}")

    def refused(self, method, path, body=None):
        reply = self.http.request(method, path, json=body)
        return reply.status_code, reply.json().get("detail")


@pytest.fixture(params=["adaptive", "shared"])
def yard(request, tmp_path):
    with closing(Yard(f"sqlite:///{tmp_path / 'test.db'}")) as depot:
        depot.method = request.param
        depot.open()
        yield depot
