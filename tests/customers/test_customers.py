"""A customer's price, its key, its cards and plates, and its statement."""

import io

import pytest
from openpyxl import load_workbook

from app.api import downloads
from tests.harness import DAY, at, car

OWN_PRICE = {"per_kwh": 0.35}
PERIOD = {"start": DAY, "end": DAY}


def test_a_customer_is_made_read_replaced_and_removed(office):
    made = office.customer(priority=2, cards=["C1"])
    assert office.get("/stations/s/customers/vans") == made
    assert office.send("PUT", "/stations/s/customers/vans", made | {"priority": 3})["priority"] == 3
    assert [each["id"] for each in office.get("/stations/s/customers")["items"]] == ["vans"]
    assert office.http.delete("/stations/s/customers/vans").status_code == 204
    assert office.refused("GET", "/stations/s/customers/vans")[0] == 404


def test_its_bookings_have_its_price_and_keep_it_when_that_changes(office):
    office.customer(driver_price=OWN_PRICE)
    office.customer("taxis")
    own = office.book(car("10:00", customer="vans"))
    office.customer(driver_price={"per_kwh": 0.1})
    others = office.book_all(car("12:00", customer="taxis"), car("14:00", customer="vans"))
    assert [office.fresh(each)["session"]["price"] for each in (own, *others)] == [10.5, 15, 3]
    assert office.send("POST", "/stations/s/reprice")["bookings"] == 1
    assert office.fresh(own)["session"]["price"] == 3


def test_an_unknown_customer_stores_nothing(office):
    batch = {"station_id": "s", "bookings": [car("10:00"), car("12:00", customer="nobody")]}
    status, detail = office.refused("POST", "/bookings", batch)
    assert (status, "bookings[1].customer" in detail) == (422, True)
    assert office.get("/bookings")["items"] == []


def test_a_plate_or_a_card_names_the_customer_only_for_a_key_that_may_book_for_it(office):
    office.customer(driver_price=OWN_PRICE, plates=["B-VA 12"], cards=["c1"], client="fleet")
    office.sign_in("operator", "office")
    known = office.book_all(car("08:00", vehicle="bva12"), car("09:00", id_tag="C1"))
    assert [(each["customer"], each["session"]["price"]) for each in known] == [("vans", 10.5)] * 2
    office.sign_in("app", "parking")
    assert office.book(car("10:00", vehicle="B-VA 12"))["customer"] is None
    batch = {"station_id": "s", "bookings": [car("12:00", customer="vans")]}
    assert office.refused("POST", "/bookings", batch)[0] == 422
    assert office.get("/stations/s/customers")["items"] == []


@pytest.mark.parametrize(("field", "mine"), [("cards", " c1"), ("plates", "bva-12")])
def test_two_customers_cannot_share_a_card_or_a_plate(office, field, mine):
    office.customer(cards=["C1"], plates=["B-VA 12"])
    status, detail = office.refused("PUT", "/stations/s/customers/x", {"name": "X", field: [mine]})
    assert (status, "vans" in detail) == (409, True)


def test_its_key_sees_its_own_bookings_events_and_statement_whoever_booked(office):
    office.customer(client="fleet")
    office.customer("taxis")
    office.sign_in("operator", "office")
    cars = car("10:00", customer="vans", reference="r"), car("12:00", customer="taxis")
    own, other = office.book_all(*cars)
    assert office.book(cars[0])["id"] == own["id"]
    office.travel("23:00")
    assert len(office.get("/stations/s/statement", **PERIOD)["items"]) == 2
    office.sign_in("app", "fleet")
    assert [each["id"] for each in office.get("/bookings")["items"]] == [own["id"]]
    assert {each["booking_id"] for each in office.events()} == {own["id"]}
    for asked in ({}, {"customer": "vans"}):
        [item] = office.get("/stations/s/statement", **PERIOD, **asked)["items"]
        assert (item["booking_id"], item["customer"]) == (own["id"], "vans")
    for path, status in (
        (f"/bookings/{other['id']}", 404),
        ("/stations/s/statement?customer=taxis", 404),
        ("/stations/s/customers/taxis", 404),
        ("/stations/s/report", 403),
        ("/stations/s/audit", 403),
    ):
        assert office.refused("GET", path)[0] == status


def test_a_new_client_takes_the_bookings_over_from_the_old_one(office):
    office.customer(client="old")
    booking = office.book(car("10:00", customer="vans"))
    office.customer(client="new")
    for name, seen in (("old", set()), ("new", {booking["id"]})):
        office.sign_in("app", name)
        assert {each["id"] for each in office.get("/bookings")["items"]} == seen
        assert {each["booking_id"] for each in office.events()} == seen


def test_a_finished_charge_can_be_put_on_a_customer_and_outlives_it(office):
    office.customer(driver_price=OWN_PRICE)
    booking = office.book(car("10:00"))
    office.tell(booking, "started", "10:00")
    office.tell(booking, "finished", "10:30", energy_kwh=20)
    office.now = office.now.replace(day=20)
    assert office.get("/stations/s/report", **PERIOD)["totals"]["revenue"] == 10
    office.send("PATCH", f"/bookings/{booking['id']}", {"customer": "vans"})
    assert office.events()[-1]["session"]["price"] == 7
    office.http.delete("/stations/s/customers/vans")
    assert office.get("/stations/s/statement", **PERIOD, customer="vans")["totals"]["total"] == 7
    assert office.get("/stations/s/report", **PERIOD)["totals"]["revenue"] == 7


def test_a_tables_customer_column_counts_only_where_there_are_customers(office):
    def sent(clock_time):
        table = f"arrival,kwh,customer,max price (EUR)\n{at(clock_time)},10,vans,9.5\n"
        reply = office.http.post("/bookings?station_id=s", content=table.replace("kwh", "energy"))
        [stored] = reply.json()["bookings"]
        return stored["customer"], stored["max_price"]

    assert sent("10:00") == (None, 9.5)
    office.customer()
    assert sent("12:00") == ("vans", 9.5)


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
def test_a_statement_that_is_sent_in_pieces_is_the_same(office, monkeypatch, kind):
    office.book_all(*(car(f"{hour:02}:00", vehicle="<Zoë & 1>") for hour in range(8)))
    office.travel("23:00")

    def fetch():
        reply = office.http.get("/stations/s/statement", params=PERIOD | {"format": kind, "x": 1})
        if kind == "xlsx":
            return reply, [*load_workbook(io.BytesIO(reply.content)).active.values]
        return reply, reply.json()["items"] if kind == "json" else reply.text

    _, whole = fetch()
    monkeypatch.setattr(downloads, "_PIECE", 100)
    reply, pieces = fetch()
    assert (pieces, str(pieces).count("<Zoë & 1>")) == (whole, 8)
    assert "content-length" not in reply.headers
    assert "x" in reply.headers["chargeslot-warnings"]
