"""The background improves only the days that changed."""

import pytest

from app.services.work import improving
from tests.harness import MORNING_PEAK, car, hold

DAYS = [f"2027-01-{day}" for day in range(12, 18)]


def on(day, clock_time, **terms):
    return car("00:00", **terms) | {"expected_arrival": f"{day}T{clock_time}"}


@pytest.fixture(params=["deterministic", "shared"])
def week(request, depot):
    """18 cars a day, from noon."""
    depot.put_station(1, MORNING_PEAK, method=request.param, no_show_minutes=15)
    times = [f"{12 + n // 2}:{n % 2 * 3}0" for n in range(18)]
    depot.book_all(*(on(day, time, minutes=20) for day in DAYS for time in times))
    return depot


@pytest.fixture
def planned(monkeypatch):
    """The days of the bookings in each background plan."""
    plan_whole, days = improving.plan_whole, []

    def noting(*arguments):
        draft = plan_whole(*arguments)
        requests = draft.snapshot.situation.requests
        days.append(sorted({str(each.terms.expected_arrival.date()) for each in requests}))
        return draft

    monkeypatch.setattr(improving, "plan_whole", noting)
    return days


def test_only_the_changed_days_are_planned_and_they_get_their_saving(week, planned):
    in_the_way = week.book(on(DAYS[3], "11:00", minutes=60))
    waits = week.book(on(DAYS[3], "10:30", wait=60))
    week.book(on(DAYS[1], "06:00"))
    week.improve()
    assert planned == [[DAYS[1]], [DAYS[3]]]
    assert hold(week.fresh(waits))[1] == "10:30"
    week.send("DELETE", f"/bookings/{in_the_way['id']}")
    week.improve()
    assert planned[2:] == [[DAYS[3]]]
    assert hold(week.fresh(waits))[1] == "11:00"
    days = [week.get(f"/stations/s/days/{day}") for day in DAYS]
    assert [each["proof"]["served"] for each in days] == [108, 19, 108, 19, 108, 108]
    assert not days[0]["planning"]


def test_a_change_of_the_depot_whose_job_is_cancelled_has_every_day_planned(week, planned):
    busy = {"busy": [{"start": f"{DAYS[4]}T12:00", "end": f"{DAYS[4]}T12:30"}]}
    week.http.put("/stations/s/calendars/A", json=busy).raise_for_status()
    week.http.delete(f"/jobs/{week.queue.job_ids.pop()}")
    week.improve()
    assert planned == [DAYS]
    assert len(week.get("/bookings", station_id="s", status="displaced")["items"]) == 1
