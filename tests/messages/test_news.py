"""What a driver is told, and when."""

from datetime import timedelta

import icalendar
import pytest

from tests.harness import FLAT, at, car, station

CONTACT = {"email": "driver@example.com"}
SQLITE = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def codes(depot):
    return [(each["cause_code"], each["cause_values"].get("reason")) for each in depot.events()]


def test_a_visit_is_told_from_the_booking_to_the_receipt(opened):
    opened.send(
        "PUT",
        "/stations/s",
        station(1, FLAT, no_show_minutes=30) | {"driver_price": {"per_kwh": 0.5}},
    )
    opened.block("A", "11:00", "12:00")
    booking = opened.book(car("10:00", contact=CONTACT, vehicle="Visit evil.example"))
    [said] = opened.told()
    assert said.startswith("Your charge is booked for Tue 12 Jan, 10:00. Charging starts at about")
    [mail] = opened.last
    assert booking["driver_url"] in mail.get_body().get_content()
    [file] = mail.iter_attachments()
    [entry] = icalendar.Calendar.from_ical(file.get_content()).events
    assert (entry.start.hour, entry["url"]) == (9, booking["driver_url"])
    assert "evil" not in str(mail.items()) + mail.get_body().get_content() + file.get_content()
    opened.travel("08:59")
    assert opened.told() == []
    opened.travel("09:00")
    assert opened.told()[0].startswith("We expect you on Tue 12 Jan, 10:00.")
    opened.tell(booking, "arrived", "10:00")
    assert opened.told() == ["Go to A now. Plug in at 10:00. Please leave by 11:00."]
    opened.tell(booking, "started", "10:01")
    assert opened.told() == []
    opened.tell(booking, "finished", "10:29", energy_kwh=25, plugged_in=True)
    assert opened.told() == ["Your charge is done: 25.0 kWh. The price is 12.50 EUR."]
    opened.travel("10:40")
    assert opened.told() == ["Please move your car from A. Its time there is over."]
    opened.travel("10:45")
    assert opened.told() == ["Please leave by 11:00. The charger must be free by then."]
    opened.tell(booking, "left", "10:50")
    assert opened.told() == []
    opened.correct(booking, "finished", energy_kwh=24)
    seen = [code for code, _ in codes(opened)]
    assert seen[:5] == ["received", "confirmed", "called", "started", "finished"]
    assert seen[-3:] == ["overstay", "left", "corrected"]
    assert opened.events()[-1]["cause_values"]["price"] == 12


@SQLITE
def test_small_changes_are_told_once_they_add_up(opened):
    booking = opened.book(car("10:00", contact=CONTACT))
    opened.told()
    for time, count in (("10:10", 0), ("10:20", 1), ("10:30", 0)):
        opened.send("PATCH", f"/bookings/{booking['id']}", {"expected_arrival": at(time)})
        said = opened.told()
        assert len(said) == count
        assert all(f"has changed. Come on Tue 12 Jan, {time}." in each for each in said)
    opened.travel("09:20")
    assert opened.told() == []
    opened.send("DELETE", f"/bookings/{booking['id']}")
    opened.travel("09:30")
    assert [each[:49] for each in opened.told()] == [
        "Your booking for Tue 12 Jan, 10:30 is cancelled. "
    ]


@SQLITE
@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_a_displaced_driver_hears_why_and_when_room_appears(opened, method):
    opened.open(method=method)
    opened.book(car("10:00", wait=5, contact=CONTACT))
    opened.told()
    outage = {"charger_id": "A", "start": at("09:30"), "end": at("11:00")}
    opened.send("POST", "/stations/s/outages", outage)
    [said] = opened.told()
    assert "is lost. A charger is out of order. These arrivals were free just now: Tue" in said
    assert codes(opened)[-1] == ("displaced", "fault")
    [stored] = opened.get("/stations/s/outages")["items"]
    opened.http.delete(f"/stations/s/outages/{stored['id']}").raise_for_status()
    opened.run_jobs()
    assert opened.told()[0].startswith("Your charge is booked")


@SQLITE
@pytest.mark.parametrize(
    ("report", "reason", "why"),
    [("faulted", "fault", "A charger is out of order."), ("started", "bus", "A bus needs")],
)
def test_a_charge_that_is_cut_short_says_why(opened, report, reason, why):
    opened.send("PUT", "/stations/s", station(no_show_minutes=30) | {"bus_tags": ["bus"]})
    opened.book(car("10:00", contact=CONTACT, id_tag="card"))
    opened.hear("started", "10:00", id_tag="card")
    opened.told()
    opened.hear(report, "10:05", id_tag="bus")
    [said] = opened.told()
    assert said.startswith(f"Your charge was cut short. {why}")
    assert ("cut_short", reason) in codes(opened)


@SQLITE
def test_a_waiting_driver_hears_of_a_delay_and_of_the_call(opened):
    opened.method = "shared"
    opened.open()
    first = opened.book(car("10:00"))
    second = opened.book(car("10:10", wait=60, contact=CONTACT))
    opened.tell(first, "started", "10:00", charger_id="A")
    opened.told()
    opened.tell(second, "arrived", "10:10")
    assert opened.told() == []
    outage = {"charger_id": "A", "start": at("10:30"), "end": at("10:50")}
    opened.send("POST", "/stations/s/outages", outage)
    assert opened.told() == ["Your turn is expected at about 10:50. We will call you."]
    opened.tell(first, "finished", "10:30")
    opened.travel("10:50")
    assert opened.told() == ["Go to A now. Plug in at 10:50."]


@SQLITE
def test_a_series_is_confirmed_and_cancelled_in_one_mail_and_each_day_has_its_reminder(opened):
    days = opened.book_all(car("10:00", contact=CONTACT, repeat={"until": "2027-01-16"}))
    assert [said[:38] for said in opened.told()] == ["Your charge is booked for Tue 12 Jan, "]
    opened.send("DELETE", f"/bookings/{days[2]['id']}?rest_of_series=true")
    assert len(opened.told()) == 1
    opened.now += timedelta(hours=44, minutes=30)
    assert opened.told()[-1].startswith("We expect you on Wed 13 Jan, 10:00.")


@SQLITE
def test_a_change_of_a_series_is_one_mail_and_each_lost_day_is_said_to_be_back(opened):
    days = opened.book_all(car("10:00", contact=CONTACT, repeat={"until": "2027-01-15"}))
    opened.told()
    path = f"/bookings/{days[0]['id']}?rest_of_series=true"
    opened.send("PATCH", path, {"expected_arrival": at("12:00")})
    assert len(opened.told()) == 1
    lost = {"charger_id": "A", "start": "2027-01-14T00:00"}
    outage = opened.send("POST", "/stations/s/outages", lost)
    assert len(opened.told()) == 2
    opened.send("DELETE", f"/stations/s/outages/{outage['id']}")
    assert [said[26:36] for said in opened.told()] == ["Thu 14 Jan", "Fri 15 Jan"]
