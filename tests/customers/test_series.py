"""Standing bookings."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.domain.booking import Booking
from app.domain.customers.series import day_by_day
from app.domain.weekly import WEEKDAYS
from tests.harness import at, car

# From Tuesday 12 January.
TWO_WEEKS = {"days": WEEKDAYS[:5], "until": "2027-01-22"}
DAYS = [12, 13, 14, 15, 18, 19, 20, 21, 22]


def book(office, *bookings):
    with office.working():
        reply = office.http.post(
            "/bookings?wait=60", json={"station_id": "s", "bookings": bookings}
        )
    assert reply.status_code == 200, reply.text
    return reply.json()


def vans(count=1, **repeat):
    return [car("12:00", reference=f"van{n}", repeat=TWO_WEEKS | repeat) for n in range(count)]


def of_series(office, booking):
    return office.get("/bookings", series_id=booking["series_id"])["items"]


def test_one_request_books_every_day_and_names_those_that_do_not_fit(either):
    outage = {"charger_id": "A", "start": "2027-01-14T00:00", "end": "2027-01-15T00:00"}
    either.send("POST", "/stations/s/outages", outage)
    reply = book(either, *vans(2))
    assert [each["reference"] for each in reply["bookings"]] == [
        f"van{n}-2027-01-{day}" for n in range(2) for day in DAYS
    ]
    assert [each["bookings"] for each in reply["series"]] == [9, 9]
    assert sorted(each["days_without_place"] for each in reply["series"]) == [[], ["2027-01-14"]]
    assert "2027-01-14" in reply["warnings"][-1]
    assert sum(each["status"] == "confirmed" for each in reply["bookings"]) == 17


def test_a_reply_that_does_not_wait_does_not_say_that_every_day_fits(office):
    [series] = office.send("POST", "/bookings", {"station_id": "s", "bookings": vans()})["series"]
    assert series["days_without_place"] is None


def test_sent_again_it_books_only_the_days_that_are_new_and_they_join_the_series(office):
    first = book(office, *vans())["bookings"]
    again = book(office, *vans(until="2027-01-25"))
    assert [each["id"] for each in again["bookings"][:-1]] == [each["id"] for each in first]
    assert [each["bookings"] for each in again["series"]] == [10]


def test_it_is_extended_though_a_day_was_changed_but_not_by_another_booking(office):
    days = book(office, *vans())["bookings"]
    office.send("PATCH", f"/bookings/{days[1]['id']}", {"duration_minutes": 20})
    again = book(office, *vans(until="2027-01-25"))
    assert [each["duration_minutes"] for each in again["bookings"]] == [30, 20, *[30] * 8]
    assert "van0-2027-01-13" in again["warnings"][0]
    other = {"station_id": "s", "bookings": [vans()[0] | {"duration_minutes": 40}]}
    assert office.refused("POST", "/bookings", other)[0] == 409


def test_a_reference_that_is_edited_for_the_rest_has_each_date_once(office):
    days = book(office, *vans())["bookings"]
    path = f"/bookings/{days[-2]['id']}?rest_of_series=true"
    office.send("PATCH", path, {"reference": "bus-2027-01-21"})
    names = [each["reference"] for each in of_series(office, days[0])]
    assert names[-3:] == ["van0-2027-01-20", "bus-2027-01-21", "bus-2027-01-22"]


def test_one_day_or_the_rest_is_cancelled(office):
    days = book(office, *vans())["bookings"]
    office.send("DELETE", f"/bookings/{days[1]['id']}")
    office.send("DELETE", f"/bookings/{days[4]['id']}?rest_of_series=true")
    kept = [each["status"] == "confirmed" for each in of_series(office, days[0])]
    assert kept == [True, False, True, True, *[False] * 5]


def test_the_rest_is_changed_and_a_day_that_cannot_keeps_what_it_had(either):
    days = book(either, *vans())["bookings"]
    either.book_all(*[car("15:00", expected_arrival="2027-01-20T15:00")] * 2)
    path = f"/bookings/{days[4]['id']}?rest_of_series=true"
    reply = either.send("PATCH", path, {"expected_arrival": "2027-01-18T15:00", "reference": "v"})
    assert "2027-01-20" in reply["warnings"][0]
    now = of_series(either, days[0])
    assert [each["expected_arrival"][11:13] for each in now] == [
        *["12"] * 4,
        *["15", "15", "12", "15", "15"],
    ]
    assert {each["status"] for each in now} == {"confirmed"}
    assert now[-1]["reference"] == "v-2027-01-22"
    assert either.refused("PATCH", path, {"expected_arrival": "2027-01-19T15:00"})[0] == 422


@pytest.mark.parametrize(
    ("repeat", "cause"),
    [
        ({"until": "2028-01-14"}, "a year"),
        ({"until": "2027-01-11"}, "its first day"),
        ({"days": ["sun"], "until": "2027-01-15"}, "none of the days"),
        ({"days": ["monday"]}, "repeat.days"),
    ],
)
def test_a_repeat_that_cannot_be_meant_stores_nothing(office, repeat, cause):
    batch = {"station_id": "s", "bookings": [car("08:00"), *vans(**repeat)]}
    status, detail = office.refused("POST", "/bookings", batch)
    assert (status, "bookings[1]" in detail, cause in detail) == (422, True, True)
    assert office.get("/bookings")["items"] == []


def test_what_cannot_repeat_says_so(office):
    status, detail = office.refused("POST", "/quotes", {"station_id": "s", "booking": vans()[0]})
    assert (status, "repeat" in detail) == (422, True)
    single = office.book(car("10:00"))
    assert office.refused("DELETE", f"/bookings/{single['id']}?rest_of_series=true")[0] == 422


@given(
    zone=st.sampled_from(["Europe/Berlin", "America/New_York", "Australia/Lord_Howe"]),
    hour=st.integers(0, 23),
    days=st.sets(st.sampled_from(WEEKDAYS), min_size=1),
)
def test_a_year_keeps_its_clock_time_and_has_each_chosen_day_once(zone, hour, days):
    first, until = datetime.fromisoformat(at(f"{hour:02}:15")[:16]), date(2028, 1, 11)
    repeat = {"days": [*days], "until": until}
    sent = Booking(expected_arrival=first, energy_kwh=1, repeat=repeat)
    times = [each.booking.expected_arrival for each in day_by_day([sent], ZoneInfo(zone))]
    year = (first.date() + timedelta(n) for n in range(365))
    assert [each.date() for each in times] == [d for d in year if WEEKDAYS[d.weekday()] in days]
    assert all(each.astimezone(ZoneInfo(zone)).utcoffset() == each.utcoffset() for each in times)
    # Only on the day on which the clocks skip it.
    assert sum(each.time() != first.time() for each in times) <= (hour == 2)
