from contextlib import closing

import pytest

from app.services.chargers.clock import watch_all
from tests.harness import FLAT, Harness, at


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

    def travel(self, clock_time):
        super().travel(clock_time)
        watch_all(self.service)

    def hear(self, kind, clock_time, charger_id="A", **fields):
        """A back office's report, after travelling to its time."""
        self.travel(clock_time)
        report = {"type": kind, "charger_id": charger_id, "at": at(clock_time), **fields}
        return self.send("POST", "/stations/s/reports", {"reports": [report]})

    def chargers(self):
        return [each["state"] for each in self.get("/stations/s/yard")["chargers"]]

    def station_alerts(self):
        return [each["type"] for each in self.get("/stations/s/yard")["alerts"]]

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
