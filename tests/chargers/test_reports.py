"""What a back office reports."""

from contextlib import closing
from itertools import permutations

import pytest
from sqlalchemy import event, select

from app.domain.access import Grant
from app.services.access.keys import create_key
from app.storage.rows.chargers import ChargerRow, TransactionRow
from tests.chargers.support import Yard, summary
from tests.harness import at, car, hold, station

CHARGE = [
    ("started", "10:02", {"id_tag": "cArD1", "meter_kwh": 7000}),
    ("metered", "10:10", {"meter_kwh": 7008}),
    ("finished", "10:25", {"meter_kwh": 7021.5}),
]


def test_a_charge_is_followed_from_start_to_end_and_no_card_is_kept(database_url):
    with closing(Yard(database_url)) as yard:
        yard.open(2)
        booking = yard.book(car("10:00", wait=10, id_tag="Card1"))
        seen = []
        for kind, time, fields in CHARGE:
            yard.travel(time)
            reply = yard.tell(kind, time, "B", transaction_id="t", **fields)
            assert reply["reports"] == [{"booking_id": booking["id"]}]
            seen.append(
                (yard.fresh(booking)["status"], (yard.state(1)["in_use"] or {}).get("energy_kwh"))
            )
        assert seen == [("charging", None), ("charging", 8), ("completed", None)]
        done = yard.fresh(booking)
        assert summary(done) == ("completed", "10:02", "10:25", 21.5)
        assert (done["session"]["charger_id"], done["arrived_at"]) == ("B", at("10:02"))
        tables = (select(each.__table__) for each in (TransactionRow, ChargerRow))
        stored = repr([yard.database.glance(each) for each in tables])
        assert booking["id"] in stored
        assert "card1" not in stored.lower()


@pytest.mark.parametrize("name", ["t", None])
@pytest.mark.parametrize("order", [*permutations(range(3))], ids=str)
def test_any_order_and_any_repeat_come_to_the_same(yard, order, name):
    yard.open()
    booking = yard.book(car("10:00", wait=10, id_tag="Card1"))
    yard.travel("10:26")
    for kind, time, fields in [CHARGE[index] for index in order] * 2:
        yard.tell(kind, time, transaction_id=name, **fields)
    assert summary(yard.fresh(booking)) == ("completed", "10:02", "10:25", 21.5)
    assert len(yard.database.glance(select(TransactionRow.serial))) == 1
    assert yard.state()["in_use"] is None


@pytest.mark.parametrize(
    ("booked", "shown", "matches"),
    [
        (None, "other", True),
        ("Card1", None, True),
        ("Card1", "other", False),
        (None, "bus-1", False),
    ],
)
def test_failing_a_card_the_charger_says_whose_it_is(yard, booked, shown, matches):
    yard.open()
    booking = yard.book(car("10:00", id_tag=booked))
    yard.travel("10:00")
    reply = yard.tell("started", "10:00", id_tag=shown)
    assert reply["reports"] == [{"booking_id": booking["id"] if matches else None}]
    assert yard.fresh(booking)["status"] == ("charging" if matches else "confirmed")


def test_a_card_finds_the_nearest_of_its_bookings_and_not_a_far_one(yard):
    yard.open()
    near, far = (yard.book(car(time, id_tag="Card1")) for time in ("10:00", "20:00"))
    yard.travel("10:00")
    yard.tell("started", "10:00", id_tag="Card1")
    yard.travel("10:20")
    yard.tell("finished", "10:20", energy_kwh=12)
    yard.travel("12:00")
    assert yard.tell("started", "12:00", id_tag="Card1")["reports"] == [{"booking_id": None}]
    assert [yard.fresh(each)["status"] for each in (near, far)] == ["completed", "confirmed"]


def test_a_charge_that_is_begun_again_adds_up(yard):
    yard.open()
    booking = yard.book(car("10:00", id_tag="Card1"))
    for start, end in (("10:00", "10:05"), ("10:08", "10:20")):
        yard.travel(start)
        yard.tell("started", start, id_tag="Card1")
        assert not yard.is_free("10:10")
        yard.travel(end)
        yard.tell("finished", end, energy_kwh=4)
    assert summary(yard.fresh(booking)) == ("completed", "10:00", "10:20", 8)


@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_someone_unknown_is_busy_time_for_as_long_as_they_stay(yard, method):
    yard.open(method=method)
    booking = yard.book(car("10:40", minutes=10))
    yard.travel("10:00")
    assert yard.is_free("10:10")
    yard.tell("started", "10:00", id_tag="stranger")
    assert (yard.is_free("10:10"), yard.fresh(booking)["status"]) == (False, "confirmed")
    yard.travel("10:31")
    assert (yard.is_free("10:31"), yard.fresh(booking)["status"]) == (False, "confirmed")
    yard.tell("finished", "10:31")
    assert (yard.is_free("10:50"), yard.fresh(booking)["status"]) == (True, "confirmed")


def test_someone_unknown_moves_a_hold_and_counts_against_the_site_limit(yard):
    yard.send("PUT", "/stations/s", station(3, site_limit_kw=120, no_show_minutes=30))
    booking = yard.book(car("10:10"))
    taken = hold(booking)[0]
    yard.travel("10:00")
    assert yard.is_free("10:10")
    yard.tell("started", "10:00", taken)
    assert hold(yard.fresh(booking))[0] != taken
    assert not yard.is_free("10:10")


def test_a_bus_inside_its_block_changes_no_plan_until_it_outstays_it(yard):
    yard.open()
    yard.block("A", "09:00", "12:00")
    yard.book(car("12:30"))
    yard.travel("09:00")
    jobs = len(yard.get("/jobs")["items"])
    yard.tell("started", "09:00", id_tag="BUS-1")
    yard.travel("10:00")
    assert (len(yard.get("/jobs")["items"]), yard.state()["in_use"]["busy_until"]) == (jobs, None)
    yard.travel("12:00")
    assert not yard.is_free("12:10")


def test_a_transaction_that_nothing_is_heard_of_ends_after_a_day_and_is_later_forgotten(yard):
    yard.open()
    yard.travel("10:00")
    yard.tell("started", "10:00")
    for day, rows in ((13, 1), (31, 1)):
        yard.now = yard.now.replace(day=day, minute=1)
        yard.watch()
        assert yard.state()["in_use"] is None
        assert len(yard.database.glance(select(TransactionRow.serial))) == rows
    yard.now = yard.now.replace(month=3)
    yard.watch()
    assert not yard.database.glance(select(TransactionRow.serial))


def test_a_fault_is_an_outage_until_the_latest_report_says_otherwise(yard):
    yard.open()
    booking = yard.book(car("12:00"))
    yard.travel("10:30")
    for _ in range(2):
        yard.tell("faulted", "10:10", note="Ground fault")
    yard.tell("recovered", "10:00")
    [outage] = yard.get("/stations/s/outages")["items"]
    assert (outage["note"], outage["id"]) == ("Ground fault", yard.state()["outage_id"])
    assert yard.fresh(booking)["status"] == "displaced"
    typed = yard.send("POST", "/stations/s/outages", {"charger_id": "A", "start": at("20:00")})
    yard.tell("recovered", "10:20")
    yard.tell("faulted", "10:10")
    assert (yard.fresh(booking)["status"], yard.state()["outage_id"]) == ("confirmed", None)
    for kind in ("faulted", "recovered", "faulted"):
        yard.tell(kind, "10:25")
    on_record = [(e["start"], e["end"]) for e in yard.get("/stations/s/outages")["items"]]
    assert on_record == [(at("10:10"), at("10:20")), (typed["start"], None), (at("10:25"), None)]


def test_a_reading_is_one_statement_that_leaves_the_station_alone(yard):
    yard.open()
    yard.travel("10:00")
    yard.tell("started", "10:00", transaction_id="t", meter_kwh=1)
    statements = []

    def note(_connection, _cursor, statement, *_):
        statements.append(statement)

    event.listen(yard.database.engine, "before_cursor_execute", note)
    yard.tell("metered", "10:00", transaction_id="t", meter_kwh=3)
    event.remove(yard.database.engine, "before_cursor_execute", note)
    ours = [each for each in statements if "keys" not in each and not each.startswith("BEGIN")]
    assert [each.split()[:2] for each in ours] == [["UPDATE", "transactions"]]
    assert yard.state()["in_use"]["energy_kwh"] == 2


def test_a_batch_with_a_flaw_stores_nothing(yard):
    yard.open()
    reports = [{"type": "started", "charger_id": each, "at": at("10:00")} for each in "AZ"]
    reply = yard.http.post("/stations/s/reports", json={"reports": reports})
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, "reports[1].charger_id")
    assert yard.state()["in_use"] is None


def test_no_booking_may_use_a_buss_card_and_no_two_chargers_one_connector(yard):
    yard.open()
    batch = {"station_id": "s", "bookings": [car("10:00", id_tag="bus-1")]}
    assert yard.http.post("/bookings", json=batch).json()["errors"][0]["field"].endswith("id_tag")
    booking = yard.book(car("10:00"))
    change = yard.http.patch(f"/bookings/{booking['id']}", json={"id_tag": "Bus-1 "})
    assert change.status_code == 422
    twins = [{"id": each, "power_kw": 60, "ocpp": {"identity": "X"}} for each in "AB"]
    assert "connector 1" in yard.http.put("/stations/s", json=station(twins)).text


def test_a_chargers_key_reports_for_its_stations_and_does_nothing_else(tmp_path):
    with closing(Yard(f"sqlite:///{tmp_path / 'test.db'}")) as yard:
        yard.open()
        yard.travel("10:00")
        yard.tell("started", "10:00", meter_kwh=0)
        paths = yard.get("/openapi.json")["paths"]
        allowed = [
            (method, path)
            for path, operations in paths.items()
            for method, operation in operations.items()
            if "charger" in operation.get("x-roles", ())
        ]
        assert allowed == [("post", "/stations/{station_id}/reports")]
        reading = {"type": "metered", "charger_id": "A", "at": at("10:00"), "meter_kwh": 1}
        for role, limit, status in (
            ("charger", "s", 200),
            ("charger", "t", 404),
            ("app", "s", 403),
        ):
            key = create_key(
                yard.database, Grant(role=role, client="c", stations=[limit]), yard.now
            )
            yard.http.headers["Authorization"] = f"Bearer {key}"
            reply = yard.http.post("/stations/s/reports", json={"reports": [reading]})
            assert reply.status_code == status
            assert yard.http.get("/bookings").status_code == (200 if role == "app" else 403)
