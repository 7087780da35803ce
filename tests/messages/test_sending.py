"""The outbox, its limits, and who may see a contact."""

import re
import time
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import select

from app.domain.errors import InvalidInput
from app.outbound.messages.sending import MESSAGES
from app.services.retention.pruning import prune
from app.settings import read_settings
from app.storage.tables import Row
from tests.harness import at, car, station
from tests.server import Server

CONTACT = {"email": "driver@example.com"}
SQLITE = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def visit(depot, hour, **contact):
    body = {"expected_arrival": at(f"{hour}:00"), "energy_kwh": 10, "vehicle": "V"}
    reply = depot.http.post("/book/s/bookings", json=body | {"contact": contact})
    depot.run_jobs()
    return reply


@SQLITE
def test_a_message_is_tried_again_until_it_is_stale(opened, mailbox):
    mailbox.answer = "451 Later, driver@example.com"
    opened.book(car("10:00", contact=CONTACT))
    assert opened.told() == []
    state = opened.channel()
    assert (state["status"], state["waiting"]) == ("failing", 1)
    assert state["error"] == "127.0.0.1 refused the recipient, with code 451."
    mailbox.answer, opened.now = "250 OK", opened.now + timedelta(seconds=6)
    assert len(opened.told()) == 1
    opened.travel("10:00")  # The reminder was not sent in time.
    assert opened.told() == []
    state = opened.channel()
    assert (state["status"], state["last_day"]) == ("working", {"sent": 1, "stale": 1})


@SQLITE
def test_newer_news_takes_the_place_of_what_was_not_sent(opened, mailbox):
    mailbox.answer = "451 Later"
    booking = opened.book(car("10:00", contact=CONTACT))
    opened.told()
    opened.send("DELETE", f"/bookings/{booking['id']}")
    mailbox.answer, opened.now = "250 OK", opened.now + timedelta(minutes=1)
    [said] = opened.told()
    assert "cancelled" in said


def test_the_message_of_a_worker_that_died_is_sent_by_another(opened):
    opened.book(car("10:00", contact=CONTACT))
    [taken] = MESSAGES[0].take(opened.service, 5)
    assert opened.told() == []
    opened.now += timedelta(minutes=3)
    assert len(opened.told()) == 1
    MESSAGES[0].run(opened.service, *taken)
    assert opened.told() == []


@pytest.mark.slow
def test_a_running_server_sends_mail_and_no_request_waits_for_it(tmp_path, mailbox):
    mailbox.gate.clear()
    with Server(tmp_path, **mailbox.settings) as server:
        server.http.put("/stations/s", json=station()).raise_for_status()
        arrival = (datetime.now(UTC) + timedelta(days=2)).isoformat()
        booking = car("10:00", wait=30, contact=CONTACT) | {"expected_arrival": arrival}
        body = {"station_id": "s", "bookings": [booking]}
        reply = server.http.post("/bookings?wait=60", json=body).json()
        assert (reply["bookings"][0]["status"], mailbox.mails) == ("confirmed", [])
        mailbox.gate.set()
        deadline = time.monotonic() + 60
        while not mailbox.mails and time.monotonic() < deadline:
            time.sleep(0.05)
    assert [each["To"] for each in mailbox.mails] == [CONTACT["email"]]


@SQLITE
def test_texts_go_to_allowed_countries_up_to_a_limit(opened, gateway):
    refusal = visit(opened, 10, phone="+49 170 1234567")
    assert (refusal.status_code, "+44" in refusal.text) == (422, True)
    opened.book(car("09:00", contact={"phone": "+49 170 1234567"}))
    for hour in (10, 11, 12):
        link = visit(opened, hour, phone=f"0044 (0)7700 9001{hour}").json()["driver_url"]
        opened.deliver()
        assert (link in gateway.texts[-1][1]) == (hour < 12)
    opened.book(car("13:00", contact={"phone": "+447700900113"}))
    opened.deliver()
    assert [number for number, _ in gateway.texts] == [f"+4477009001{n}" for n in (10, 11, 13)]
    assert "/my/stop/" in gateway.texts[0][1]
    assert opened.channel(1)["last_day"] == {"sent": 3, "limited": 2}


@SQLITE
def test_a_visitor_can_send_only_so_much_to_an_address_and_in_all(opened):
    names = ["a.b", "AB+1", "ab+2", "c", "d"]
    for hour, name in enumerate(names, 10):
        visit(opened, hour, email=f"{name}@example.com")
        opened.deliver()
    assert [each["To"].split("@")[0] for each in opened.mailbox.mails] == ["a.b", "AB+1", "c"]


@SQLITE
def test_only_the_recipient_can_stop_messages_and_it_lasts(opened):
    visit(opened, 10, **CONTACT)
    opened.told()
    stop = re.fullmatch(r"<https://depot.example(.*)>", opened.last[0]["List-Unsubscribe"])[1]
    assert stop in opened.last[0].get_body().get_content()
    assert "Stop them" in opened.http.get(stop).text
    assert opened.http.post("/my/stop/guess").status_code == 404
    assert "are stopped" in opened.http.post(stop, data={"List-Unsubscribe": "One-Click"}).text
    visit(opened, 11, **CONTACT)
    assert (opened.told(), opened.channel()["last_day"]["stopped"]) == ([], 1)
    opened.http.post(stop, params={"undo": True})
    visit(opened, 12, **CONTACT)
    assert len(opened.told()) == 1


@SQLITE
def test_a_contact_is_one_plain_address(opened):
    for bad in ("a@b.co\r\nBcc: c@d.co", "a@b.co, c@d.co", "Buy this <a@b.co>", "a@localhost"):
        assert visit(opened, 10, email=bad).json()["errors"][0]["field"] == "contact.email"
    assert visit(opened, 10, phone="07700 900123").status_code == 422
    assert visit(opened, 10).status_code == 422


@SQLITE
def test_a_viewer_sees_no_contact(opened):
    booking = opened.book(car("10:00", contact=CONTACT))
    assert booking["contact"] == CONTACT | {"phone": None}
    key = opened.send("POST", "/keys", {"role": "operator", "client": "office"})["key"]
    opened.http.headers["Authorization"] = f"Bearer {key}"
    key = opened.send("POST", "/keys", {"role": "viewer", "client": "guest"})["key"]
    opened.http.headers["Authorization"] = f"Bearer {key}"
    assert opened.fresh(booking)["contact"] is None


@pytest.mark.parametrize("by_age", [False, True])
def test_erasure_leaves_no_contact_and_no_message(opened, by_age):
    contact = CONTACT | {"phone": "+447700900123"}
    booking = opened.book(car("10:00", contact=contact))
    opened.told()
    if by_age:
        opened.travel("12:00")
        opened.now += timedelta(days=5)
        prune(opened.service)
    else:
        opened.send("POST", f"/bookings/{booking['id']}/erase")
        opened.travel("09:00")
    assert opened.told() == []
    stored = {t.name: opened.database.glance(select(t)) for t in Row.metadata.sorted_tables}
    assert stored["messages"] == []
    assert not any(each in str(stored) for each in contact.values())


@SQLITE
def test_a_test_message_shows_how_each_channel_is(opened, gateway):
    assert opened.channel()["status"] == "untried"
    gateway.status = 401
    opened.send("POST", "/stations/s/messages/test", CONTACT | {"phone": "+447700900123"})
    assert opened.told() == ["This is a test. Messages to drivers work."]
    assert [opened.channel(n)["status"] for n in (0, 1)] == ["working", "failing"]


@SQLITE
def test_with_no_channel_a_contact_is_only_kept(depot):
    depot.put_station()
    assert depot.book(car("10:00", contact=CONTACT))["status"] == "confirmed"
    states = depot.get("/stations/s/messages")["items"]
    assert [(each["status"], each["waiting"]) for each in states] == [("off", 0)] * 2


def test_a_channel_that_is_half_set_up_is_refused_at_the_start(monkeypatch):
    monkeypatch.setenv("CHARGESLOT_SMTP_URL", "smtp://depot:secret@127.0.0.1:587")
    with pytest.raises(InvalidInput, match="CHARGESLOT_PUBLIC_URL and CHARGESLOT_MAIL_FROM") as e:
        read_settings()
    assert "secret" not in str(e.value)


@SQLITE
def test_a_table_gives_contacts_only_in_columns_that_say_so(depot):
    def upload(title, address):
        table = f"arrival,energy_kwh,{title}\n2027-01-12 10:00,20,{address}\n"
        query, kind = {"station_id": "s", "dry_run": True}, {"Content-Type": "text/csv"}
        return depot.http.post("/bookings", params=query, content=table, headers=kind).json()

    depot.put_station()
    assert upload("contact_email", "a@example.com")["bookings"][0]["contact"]["email"]
    assert upload("email", "a@example.com")["bookings"][0]["contact"] is None
    assert "row 2" in upload("contact_phone", "0131 496")["detail"].lower()
