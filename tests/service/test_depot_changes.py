import pytest

from app.services.context import ANYONE
from app.services.ledger import editing
from app.services.plans import replanning
from app.services.work import improving
from tests.harness import DAY, MORNING_PEAK, at, car, hold, station


def outage(depot, charger_id, **times):
    return depot.send("POST", "/stations/s/outages", {"charger_id": charger_id, **times})


def price(start, end, value):
    return {"start": at(start), "end": at(end), "price": value}


def add_prices(depot, *rows):
    return depot.send("POST", "/stations/s/prices", {"prices": rows})


def test_a_new_block_moves_only_the_hold_under_it(depot):
    depot.put_station(3)
    before = depot.book_all(*(car(f"{hour}:00", wait=20) for hour in (10, 10, 11, 11, 12, 12)))
    depot.block(hold(before[2])[0], "11:00", "11:45")
    moved = [hold(depot.fresh(each)) != hold(each) for each in before]
    assert moved == [False, False, True, False, False, False]


def test_planning_again_changes_nothing_when_nothing_has_changed(depot):
    depot.put_station(2, MORNING_PEAK)
    depot.book_all(*(car(f"{hour:02}:10", wait=45, std=10) for hour in (8, 9, 10, 10, 11, 14)))
    before = depot.schedule()
    depot.send("POST", "/schedules", {"station_id": "s"})
    assert depot.schedule() == before


def test_an_outage_displaces_and_the_displaced_return_before_any_newcomer(depot):
    depot.put_station()
    booking, broken = depot.book(car("10:00", 60)), outage(depot, "A")
    displaced = depot.fresh(booking)
    assert (displaced["status"], displaced["rejection"]["reason"]) == (
        "displaced",
        "no_idle_window",
    )
    assert "out of order" in depot.events(booking_id=booking["id"])[-1]["cause"]
    # The newcomers' job is ahead of the repair's, and they would be two cars for one.
    batch = {"station_id": "s", "bookings": [car("10:00"), car("10:30")]}
    newcomers = depot.http.post("/bookings", json=batch).json()["bookings"]
    depot.send("DELETE", f"/stations/s/outages/{broken['id']}")
    statuses = [depot.fresh(each)["status"] for each in (booking, *newcomers)]
    assert statuses == ["confirmed", "rejected", "rejected"]


def test_those_who_lose_their_time_do_not_take_it_from_one_who_has_not(depot):
    depot.put_station()
    secure = depot.book(car("10:00", 60))
    depot.put_station(2)
    depot.book_all(car("10:00"), car("10:30"))
    outage(depot, "B")
    assert depot.fresh(secure)["session"] == secure["session"]
    assert len(depot.get("/bookings", status="displaced")["items"]) == 2


def test_a_calendar_upload_does_not_erase_an_outage(depot):
    depot.put_station()
    outage(depot, "A", start=at("08:00"), end=at("09:00"))
    depot.block("A", "12:00", "13:00")
    idle = depot.get("/stations/s/calendars/A", start=at("07:00"), end=at("14:00"))["idle"]
    assert [(each["start"][11:16], each["end"][11:16]) for each in idle] == [
        ("07:00", "08:00"),
        ("09:00", "12:00"),
        ("13:00", "14:00"),
    ]


def test_a_removed_charger_gives_up_its_cars_and_keeps_its_buses_for_its_return(depot):
    depot.put_station(2)
    blocks = depot.block("B", "14:00", "15:00")["busy"]
    depot.book_all(car("10:00", wait=30), car("10:00", wait=30))
    depot.put_station(1)
    assert [each["charger_id"] for each in depot.schedule()["sessions"]] == ["A", "A"]
    assert list(depot.get("/stations/s/calendars")) == ["A"]
    depot.put_station(2)
    assert depot.get("/stations/s/calendars/B")["busy"] == blocks


def test_a_lower_site_limit_displaces_as_few_as_it_must(depot):
    depot.put_station(3)
    long, *short = depot.book_all(car("10:00", 60), car("10:00"), car("10:30"))
    depot.put_station(3, site_limit_kw=60)
    assert [depot.fresh(each)["status"] for each in (long, *short)] == [
        "displaced",
        "confirmed",
        "confirmed",
    ]


def test_a_slower_charger_lengthens_the_hold(depot):
    depot.put_station()
    booking = depot.book(car("10:00", minutes=None, energy_kwh=30))
    depot.put_station([{"id": "A", "power_kw": 30}])
    assert hold(depot.fresh(booking)) == ("A", "10:00", "11:00")


def test_a_longer_turnover_and_other_slots_push_nobody_out(depot):
    depot.put_station()
    before = depot.book_all(car("10:10", 20), car("10:30", 20))
    for changed in (station(turnover_minutes=10), station() | {"slot_minutes": 15}):
        depot.send("PUT", "/stations/s", changed)
        assert [hold(depot.fresh(each)) for each in before] == [hold(each) for each in before]


def test_a_hold_off_the_new_slots_is_planned_on_them_once_its_time_is_lost(depot):
    depot.put_station(2)
    booking = depot.book(car("10:10", 20, wait=10))
    depot.send("PUT", "/stations/s", station(2) | {"slot_minutes": 15})
    outage(depot, "A")
    assert hold(depot.fresh(booking)) == ("B", "10:00", "10:45")


def test_a_new_time_zone_keeps_the_instants_and_redraws_the_days(depot):
    depot.put_station()
    booking = depot.book(car("00:30"))
    depot.send("PUT", "/stations/s", station() | {"timezone": "Europe/London"})
    assert depot.fresh(booking)["session"]["start"] == "2027-01-11T23:30:00Z"
    assert depot.get("/schedules/s_2027-01-11")["served"] == 1


def test_a_block_over_a_session_that_has_begun_is_a_conflict_and_moves_nothing(depot):
    depot.put_station(2)
    booking = depot.book(car("10:00", 60))
    depot.travel("10:05")
    job = depot.block(hold(booking)[0], "10:30", "11:30")["job"]
    now = depot.fresh(booking)
    assert (now["session"], now["alert"]["type"]) == (booking["session"], "conflict")
    assert booking["id"] in job["result"]["warnings"][0]
    assert [each["booking_id"] for each in depot.events() if each["type"] == "conflict"] == [
        booking["id"]
    ]
    depot.block(hold(booking)[0], "11:00", "11:30")
    assert depot.fresh(booking)["alert"] is None


def test_holds_leave_lost_time_even_if_the_job_is_cancelled(depot):
    depot.put_station(2)
    booking = depot.book(car("10:00"))
    reply = depot.http.post("/stations/s/outages", json={"charger_id": "A"})
    depot.http.delete(reply.headers["location"])
    depot.improve()
    assert hold(depot.fresh(booking))[0] == "B"


def test_the_background_improves_what_a_quick_fit_left_dear(depot, monkeypatch):
    monkeypatch.setattr(replanning, "_SMALL_STATION", -1)
    depot.put_station()
    add_prices(depot, price("11:00", "12:00", 0.1))
    small = depot.book(car("10:00", 60, wait=60, max_power_kw=10))
    large = depot.book(car("10:00", 60, wait=60))
    assert (hold(small)[1], hold(large)[1]) == ("11:00", "10:00")
    depot.improve()
    assert (hold(depot.fresh(small))[1], hold(depot.fresh(large))[1]) == ("10:00", "11:00")


@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_an_overtaken_improvement_ends_without_writing_its_plan(depot, monkeypatch, method):
    depot.put_station(method=method, no_show_minutes=60)
    booking = depot.book(car("10:00", wait=30, std=5))
    with editing(depot.service, ANYONE, "s") as ledger:
        ledger.improve_later()
    drafts = []

    def overtaken_at_once(*arguments):
        depot.queue_a_job()
        drafts.append(None)
        drafts[-1] = replanning.plan_whole(*arguments)

    monkeypatch.setattr(improving, "plan_whole", overtaken_at_once)
    depot.improve()
    assert (drafts, depot.fresh(booking)) == ([None], booking)


def test_new_prices_replace_only_the_time_that_they_cover(depot):
    depot.put_station()
    add_prices(depot, price("09:00", "13:00", 0.5))
    add_prices(depot, price("10:00", "10:30", 0), price("11:00", "12:00", -0.1))
    in_force = depot.get("/stations/s/prices", start=at("08:00"), end=at("12:30"))["prices"]
    assert in_force == [
        price("08:00", "09:00", 0.3),
        price("09:00", "10:00", 0.5),
        price("10:00", "10:30", 0),
        price("10:30", "11:00", 0.5),
        price("11:00", "12:00", -0.1),
        price("12:00", "12:30", 0.5),
    ]


def test_a_session_past_the_last_price_is_provisional_until_prices_come(depot):
    depot.put_station()
    add_prices(depot, price("00:00", "10:15", 0.1))
    done, ahead = depot.book_all(car("10:00"), car("15:00", wait=60))
    assert (done["session"]["provisional"], ahead["session"]["provisional"]) == (True, True)
    depot.travel("12:00")
    add_prices(depot, price("10:15", "16:00", 0.2), price("16:00", "18:00", 0.1))
    sessions = [depot.fresh(each)["session"] for each in (done, ahead)]
    assert [(each["provisional"], each["cost"]) for each in sessions] == [(False, 4.5), (False, 3)]


def test_a_schedule_is_not_sent_again_until_its_version_rises(depot):
    depot.put_station()
    depot.book(car("10:00"))
    path = f"/schedules/s_{DAY}"
    known = {"If-None-Match": depot.http.get(path).headers["etag"]}
    assert depot.http.get(path, headers=known).status_code == 304
    depot.book(car("12:00"))
    reply = depot.http.get(path, headers=known)
    assert reply.status_code == 200
    assert reply.headers["etag"] != known["If-None-Match"]
