"""What an upload of calendars removes, and what `replace=span` keeps."""

from itertools import pairwise

import pytest

from app.domain.calendar import Calendar
from app.services.context import ANYONE
from app.services.depot.buses.calendars import put_calendars
from tests.formats.samples import ics, lines
from tests.harness import Harness, car, hold

ONE = "/stations/s/calendars/A"
ALL = "/stations/s/calendars"
DAILY = ics("UID:u DTSTART:20270104T080000 DURATION:PT1H RRULE:FREQ=DAILY")
HOURLY = ics(
    *(f"DTSTART:20270104T00{n % 20:02}00 DURATION:PT1M RRULE:FREQ=HOURLY" for n in range(100))
)


@pytest.fixture
def depot(tmp_path):
    harness = Harness(f"sqlite:///{tmp_path / 'test.db'}")
    harness.put_station(2)
    yield harness
    harness.close()


def put(depot, path, body, status=(200, 202), **params):
    content = {"json": body} if isinstance(body, dict) else {"content": body}
    reply = depot.http.put(path, params=params, **content)
    assert reply.status_code in status, reply.text
    depot.run_jobs()
    return reply.json()


def period(text):
    """12T10 12T11 is from 10:00 to 11:00 on 12 January."""
    return dict(zip(("start", "end"), (f"2027-01-{each}:00" for each in text.split()), strict=True))


def table(*blocks):
    return lines("charger,start,end", *("A,{start},{end}".format(**period(b)) for b in blocks))


def events(*blocks):
    times = [[f"202701{each}0000" for each in block.split()] for block in blocks]
    return ics(*(f"UID:{n} DTSTART:{start} DTEND:{end}" for n, (start, end) in enumerate(times)))


def document(*blocks):
    return {"busy": [period(block) for block in blocks]}


def taken(depot, charger="A", first="2027-01-10", last="2027-01-23"):
    idle = depot.get(f"{ALL}/{charger}", start=f"{first}T00:00", end=f"{last}T00:00")["idle"]
    pairs = pairwise(idle)
    return [f"{one['end'][8:13]} {other['start'][8:13]}" for one, other in pairs]


@pytest.mark.parametrize("form", [table, events, document])
def test_each_future_block_that_goes_is_named_in_the_preview_too(depot, form):
    assert "warnings" not in put(
        depot, ONE, form("10T08 10T09", "12T08 12T09", "13T22 14T06", "15T08 15T09")
    )
    for params in {"dry_run": True}, {}:
        named, cure = put(depot, ONE, form("15T07 15T10", "19T08 19T09"), **params)["warnings"]
        assert named.endswith(
            "2 future bus blocks on charger A: "
            "2027-01-12 08:00 to 09:00, 2027-01-13 22:00 to 2027-01-14 06:00."
        )
        assert "replace=span" in cure
    assert taken(depot) == ["15T07 15T10", "19T08 19T09"]


def test_json_for_all_chargers_names_the_rules_series_and_windows_that_it_drops(depot):
    weekly = [{"days": ["mon"], "start": "12:00", "end": "13:00"}]
    stored = {"A": {"weekly_busy": weekly, "idle": []}, "B": {"icalendar": DAILY}}
    put(depot, ALL, stored)
    assert "warnings" not in put(depot, ALL, stored)
    text = " ".join(put(depot, ALL, {"A": {}, "B": {}})["warnings"])
    for cause in "13:00 on mon", "idle windows", "B: 2027-01-12 08:00", "after 2028-01-12":
        assert cause in text


@pytest.mark.parametrize("form", [table, events, document])
def test_span_replaces_its_own_dates_and_keeps_every_bus_outside_them(depot, form):
    old = "12T08 12T09", "17T22 18T06", "19T08 19T09", "20T22 21T06", "21T08 21T09"
    put(depot, ONE, form(*old))
    new = form("18T10 18T11", "20T23 21T01")
    (warning,) = put(depot, ONE, new, replace="span")["warnings"]
    assert "2 future" in warning
    stored = depot.get(ONE)
    assert "warnings" not in put(depot, ONE, new, replace="span")
    assert taken(depot) == [
        "12T08 12T09",
        "17T22 18T06",
        "18T10 18T11",
        "20T23 21T06",
        "21T08 21T09",
    ]
    assert depot.get(ONE)["busy"] == stored["busy"]


def test_span_leaves_other_chargers_and_other_kinds_of_block_alone(depot):
    weekly = [{"days": ["tue"], "start": "12:00", "end": "13:00"}]
    put(depot, ALL, {"A": {"weekly_busy": weekly}, "B": document("12T08 12T09")})
    put(depot, ALL, table("12T10 12T11"), replace="span")
    put(depot, ONE, events("12T14 12T15"), replace="span")
    assert taken(depot) == ["12T10 12T11", "12T12 12T13", "12T14 12T15", "19T12 19T13"]
    assert taken(depot, "B") == ["12T08 12T09"]
    assert "no dates" in put(depot, ONE, table(), replace="span")["warnings"][0]
    other = {"weekly_busy": [{"start": "01:00", "end": "02:00"}]}
    assert "has no dates" in put(depot, ONE, other, [422], replace="span")["detail"]
    assert len(taken(depot)) == 4


def test_an_endless_series_goes_on_around_a_span_and_ends_at_an_endless_one(depot):
    put(depot, ONE, DAILY)
    for _ in range(3):
        put(
            depot,
            ONE,
            ics("UID:u SEQUENCE:2 DTSTART:20270113T100000 DURATION:PT1H"),
            replace="span",
        )
    assert depot.get(ONE)["icalendar"].count("BEGIN:VCALENDAR") == 2
    week = {"first": "2027-01-12", "last": "2027-01-16"}
    assert taken(depot, **week) == ["12T08 12T09", "13T10 13T11", "14T08 14T09", "15T08 15T09"]
    assert hold(depot.book(car("08:00")))[0] == "B"
    put(depot, ONE, DAILY.replace("04T08", "15T05"), replace="span")
    assert taken(depot, **week)[2:] == ["14T08 14T09", "15T05 15T06"]
    assert taken(depot, first="2040-01-01", last="2040-01-02") == ["01T05 01T06"]


def test_idle_windows_for_a_span_close_nothing_outside_it(depot):
    put(depot, ONE, {"idle": [period("13T08 13T16")]}, replace="span")
    assert taken(depot) == ["13T00 13T08", "13T16 14T00"]


@pytest.mark.parametrize(
    "dropped", ["EXDATE:20270112T080000", "EXDATE;VALUE=DATE:20270112", "STATUS:CANCELLED", ""]
)
def test_a_moved_occurrence_that_its_series_drops_is_named(depot, dropped):
    text = ics(
        f"UID:u DTSTART:20270111T080000 DURATION:PT1H RRULE:FREQ=DAILY;COUNT=2 {dropped}",
        "UID:u RECURRENCE-ID:20270112T080000 DTSTART:20270112T150000 DURATION:PT1H",
    )
    assert ("at 2027-01-12 15:00" in str(put(depot, ONE, text)["file"])) == bool(dropped)
    assert "12T15 12T16" in taken(depot)


def test_series_too_dense_for_a_year_are_refused_with_the_cure(depot):
    for body in HOURLY, {"icalendar": HOURLY}:
        assert "UNTIL" in put(depot, ONE, body, [422])["detail"]
    put(depot, ONE, HOURLY.replace("HOURLY", "HOURLY;UNTIL=20270113"))


def test_dense_series_that_are_stored_still_serve_for_months_and_can_be_replaced(depot):
    put_calendars(depot.service, ANYONE, "s", {"A": Calendar(icalendar=HOURLY)})
    assert len(taken(depot, first="2027-04-01", last="2027-06-25")) == 85 * 24 - 1
    assert "removes" in put(depot, ONE, {})["warnings"][0]
