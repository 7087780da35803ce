"""What a driver's link says of a visit as it goes."""

from contextlib import closing

import pytest

from tests.drivers.test_public_booking import phone, seen
from tests.harness import at, car
from tests.yard.conftest import Yard


@pytest.fixture
def yard(tmp_path):
    with closing(Yard(f"sqlite:///{tmp_path / 'test.db'}")) as depot:
        depot.view = lambda booking: seen(phone(depot), booking["driver_url"])
        yield depot


def test_a_hold_that_is_moved_lost_or_given_back_says_why(yard):
    yard.open(2)
    booking = yard.book(car("10:00"))
    assert (booking["session"]["charger_id"], yard.view(booking)["change"]) == ("A", None)
    yard.block("A", "09:00", "12:00")
    moved = "Your charge was moved from A at 10:00. A bus needs the charger."
    assert yard.view(booking)["change"] == moved
    fault = yard.send("POST", "/stations/s/outages", {"charger_id": "B"})
    assert yard.view(booking)["change"] == "A charger is out of order."
    yard.send("DELETE", f"/stations/s/outages/{fault['id']}")
    assert "Room has appeared" in yard.view(booking)["change"]


def test_a_call_that_is_taken_back_says_why(yard):
    yard.open()
    booking = yard.book(car("10:00", wait=120))
    yard.tell(booking, "arrived", "10:00")
    yard.send("POST", "/stations/s/outages", {"charger_id": "A", "end": at("10:40")})
    assert yard.view(booking)["change"] == "Your call was taken back. A charger is out of order."


def test_a_charger_that_reports_gives_the_energy_and_alone_ends_the_charge(yard):
    yard.open()
    booking = yard.book(car("10:00", id_tag="CARD"))
    yard.hear("recovered", "09:00")
    yard.hear("started", "09:01", transaction_id="0", meter_kwh=90)
    yard.hear("finished", "09:10", transaction_id="0", meter_kwh=100)
    yard.tell(booking, "arrived", "10:00")
    assert not yard.view(booking)["may_finish"]
    yard.hear("started", "10:01", transaction_id="1", id_tag="CARD", meter_kwh=100)
    yard.hear("metered", "10:11", transaction_id="1", meter_kwh=107.5)
    view = yard.view(booking)
    assert (view["so_far"], view["may_finish"]) == ({"kwh": 7.5, "is_metered": True}, False)
    yard.hear("faulted", "10:12")
    assert "A charger is out of order." in yard.view(booking)["change"]
