"""Changes to a station that are accepted with a warning, or that keep a record."""

import pytest

from tests.earnings.test_driver_price import on_sqlite
from tests.harness import FLAT, at, station

NIGHT = {"start": "22:00", "end": "06:00", "price": 0.1}


def warnings_of(depot, body):
    return " ".join(depot.send("PUT", "/stations/s", body).get("warnings", []))


@pytest.mark.parametrize(
    ("first", "second", "hidden"),
    [
        ({}, {"start": "23:00", "end": "02:00"}, True),
        ({}, {"start": "23:00", "end": "06:01"}, False),
        ({"days": ["mon"]}, {"days": ["tue"], "start": "01:00", "end": "02:00"}, True),
        ({"days": ["mon"]}, {"days": ["mon"], "start": "01:00", "end": "02:00"}, False),
        ({"months": [1, 2]}, {"months": [2]}, True),
        ({"months": [1, 2]}, {}, False),
    ],
)
@on_sqlite
def test_a_band_that_can_never_apply_is_named(depot, first, second, hidden):
    tariff = FLAT | {"bands": [NIGHT | first, NIGHT | second]}
    assert ("Band 2" in warnings_of(depot, station(tariff=tariff))) == hidden


@on_sqlite
def test_another_zone_warns_only_if_it_shifts_a_dated_bus(depot):
    depot.put_station()
    depot.block("A", "09:00", "10:00")
    assert warnings_of(depot, station() | {"timezone": "Europe/Paris"}) == ""
    shifted = warnings_of(depot, station() | {"timezone": "Europe/London"})
    assert "2027-01-12 09:00 would come at 08:00" in shifted


@on_sqlite
def test_a_broken_charger_under_a_new_id_is_not_put_in_service_in_silence(depot):
    depot.put_station()
    depot.send("POST", "/stations/s/outages", {"charger_id": "A"})
    assert "the new charger is in service" in warnings_of(
        depot, station([{"id": "Z", "power_kw": 60}])
    )


def test_an_outage_that_is_ended_stays_on_record_and_a_new_fault_is_another(depot):
    def fault(time):
        depot.travel(time)
        report = {"type": "faulted", "charger_id": "A", "at": at(time)}
        depot.send("POST", "/stations/s/reports", {"reports": [report]})

    def outages():
        return depot.get("/stations/s/outages")["items"]

    depot.put_station()
    fault("09:00")
    route = f"/stations/s/outages/{outages()[0]['id']}/end"
    for time in ("10:00", "10:30"):
        depot.travel(time)
        depot.send("POST", route)
    fault("11:00")
    spans = [(each["start"], each["end"]) for each in outages()]
    assert spans == [(at("09:00"), at("10:00")), (at("11:00"), None)]
    coming = depot.send("POST", "/stations/s/outages", {"charger_id": "A", "start": at("15:00")})
    assert depot.http.post(f"/stations/s/outages/{coming['id']}/end").status_code == 409
