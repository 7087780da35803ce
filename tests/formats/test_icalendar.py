from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from dateutil.rrule import rrulestr
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.calendar import Calendar
from app.domain.time import instant_at, minutes
from app.formats.buses.calendars import read_calendars
from tests.formats.samples import PLAIN, at, ics, places, refusal, station, warned

BERLIN = ZoneInfo("Europe/Berlin")
DAILY = "UID:u DTSTART;TZID=Europe/Berlin:20270111T080000 DTEND;TZID=Europe/Berlin:20270111T090000"


def busy(text, first="2027-01-11", last="2027-01-15"):
    """Each block as 'day hour-hour' on the station's clock."""
    within = tuple(minutes(at(day).replace(tzinfo=BERLIN)) for day in (first, last))
    times = Calendar(icalendar=text).resolve(BERLIN).bus_times(BERLIN, within)
    spans = [[instant_at(each, BERLIN) for each in span] for span, _ in sorted(times)]
    return [f"{start:%d %H}-{end:%H}" for start, end in spans]


def custom_zone(offset, rule=""):
    return (
        "BEGIN:VTIMEZONE TZID:Customized BEGIN:STANDARD DTSTART:16010101T000000 "
        f"TZOFFSETFROM:{offset} TZOFFSETTO:{offset} {rule} END:STANDARD END:VTIMEZONE"
    )


def test_an_endless_series_stays_endless_on_its_own_clock():
    assert busy(ics(f"{DAILY} RRULE:FREQ=DAILY"), "2190-07-01", "2190-07-03") == [
        "01 08-09",
        "02 08-09",
    ]


def test_occurrences_can_be_excluded_moved_cancelled_and_added():
    text = ics(
        f"{DAILY} RRULE:FREQ=DAILY;COUNT=4 EXDATE:20270111T070000Z "
        "RDATE;VALUE=PERIOD:20270114T120000Z/PT2H",
        "UID:u RECURRENCE-ID:20270112T070000Z DTSTART:20270112T150000 DURATION:PT3H",
        "UID:u RECURRENCE-ID:20270113T070000Z DTSTART:20270113T080000 STATUS:CANCELLED",
    )
    assert busy(text, last="2027-02-01") == ["12 15-18", "14 08-09", "14 13-15"]


def test_an_exclusion_in_utc_spares_the_occurrence_with_the_same_reading():
    assert busy(ics(f"{DAILY} RRULE:FREQ=HOURLY;COUNT=2 EXDATE:20270111T080000Z")) == ["11 08-09"]


@pytest.mark.parametrize("until", ["20270112", "20270112T070000Z", "20270112T080000"])
def test_until_includes_its_last_occurrence(until):
    assert busy(ics(f"{DAILY} RRULE:FREQ=DAILY;UNTIL={until}")) == ["11 08-09", "12 08-09"]


def test_whole_days_and_floating_times_are_on_the_stations_clock():
    text = ics("DTSTART;VALUE=DATE:20270112", "DTSTART:20270113T100000 DTEND:20270113T110000")
    assert busy(text) == ["12 00-00", "13 10-11"]


@pytest.mark.parametrize("until", ["20270111T230000Z", "20270111T220000Z", "20270112T225959Z"])
def test_exchange_names_a_whole_day_by_its_midnight(until):
    text = ics(
        f"UID:u DTSTART;VALUE=DATE:20270111 RRULE:FREQ=DAILY;UNTIL={until}",
        "UID:u RECURRENCE-ID;TZID=Tokyo~Standard~Time:20270111T000000 DTSTART;VALUE=DATE:20270114",
    )
    assert busy(text) == ["12 00-00", "14 00-00"]


def test_a_night_block_keeps_its_end_when_the_clocks_go_back():
    text = ics("DTSTART:20270111T220000 DTEND:20270112T060000 RRULE:FREQ=DAILY")
    assert busy(text, "2027-10-31", "2027-10-31T12:00") == ["30 22-06"]


def test_only_a_higher_sequence_replaces_an_event_with_the_same_uid():
    other = "UID:u DTSTART:20270112T100000 DURATION:PT1H"
    assert busy(ics(DAILY, other)) == ["11 08-09", "12 10-11"]
    assert busy(ics(DAILY, f"{other} SEQUENCE:1")) == ["12 10-11"]


def test_a_custom_zone_belongs_to_its_own_file():
    event = "DTSTART;TZID=Customized:20270112T100000 DURATION:PT1H"
    assert busy(ics(event, before=custom_zone("+0300"))) == ["12 08-09"]
    assert busy(ics(event, before=custom_zone("-0500"))) == ["12 16-17"]


@pytest.mark.parametrize("mark", ["TRANSP:TRANSPARENT", "X-MICROSOFT-CDO-BUSYSTATUS:FREE"])
def test_a_free_event_does_not_block_and_the_reply_says_so(mark):
    text = ics(f"{DAILY} {mark}")
    assert busy(text) == []
    assert warned(read_calendars(text.encode("utf-16"), station(), PLAIN, "A"), "marked free")


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ("SUMMARY:x", "no DTSTART"),
        ("DTSTART:20271312T100000", "not a time"),
        ("DTSTART;TZID=Depot:20270112T100000", "'Depot' is unknown"),
        ("DTSTART;TZID=Customized:20270112T100000", "yearly rules"),
        ("DTSTART:20270112T100000 DTEND:20270112T090000", "ends before"),
        ("DTSTART:20270112T100000 DURATION:1h", "duration"),
        (f"{DAILY} EXDATE:tomorrow", "not a time"),
        (f"{DAILY} 20270112T080000", "not a line"),
        (f"{DAILY} RECURRENCE-ID;RANGE=THISANDFUTURE:20270111T070000Z", "RANGE"),
        (f"{DAILY} RRULE:FREQ=SECONDLY", "FREQ"),
        (f"{DAILY} RRULE:FREQ=MINUTELY", "times a day"),
        (f"{DAILY} RRULE:FREQ=DAILY;INTERVAL=0", "INTERVAL"),
        (f"{DAILY} RRULE:FREQ=DAILY;COUNT=99999999", "occurrences"),
        (f"{DAILY} RRULE:FREQ=WEEKLY;BYDAY=XX", "BYDAY"),
        (f"{DAILY} RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30", "no date fits"),
    ],
)
def test_an_event_that_cannot_be_read_refuses_the_calendar(event, cause):
    text = ics(event, before=custom_zone("+0100", "RRULE:FREQ=HOURLY"))
    error = refusal(Calendar(icalendar=text).resolve, BERLIN, "A")
    assert error.flaws[0].field == "A.icalendar"
    assert cause in str(error)


def test_each_unreadable_event_is_named_by_its_line():
    data = ics("DTSTART:x", DAILY, "DTSTART:20270112 DTEND:y").encode()
    error = refusal(read_calendars, data, station(), PLAIN, "A")
    assert places(error) == [(3, "DTSTART"), (12, "DTEND")]


@pytest.mark.parametrize("lost", ["END:VCALENDAR", "END:VEVENT", "BEGIN:VEVENT", "BEGIN:VCALENDAR"])
def test_a_file_that_has_lost_a_line_of_structure_is_refused(lost):
    assert refusal(busy, ics(DAILY, DAILY).replace(lost, "", 1)).flaws


def test_dense_rules_are_bounded_together_and_over_a_long_window():
    dense = "DTSTART:20270111T080000 DURATION:PT1M RRULE:FREQ=MINUTELY;INTERVAL=5"
    assert "occurrences" in str(refusal(busy, ics(*[dense] * 30)))
    assert "shorter time" in str(refusal(busy, ics(dense), last="2100-01-01"))


_RULES = st.sampled_from(
    [
        *("HOURLY;BYDAY=MO,SA", "DAILY", "DAILY;BYHOUR=6,18", "WEEKLY", "MONTHLY", "YEARLY"),
        *("WEEKLY;BYDAY=SU,TU;WKST=SU", "WEEKLY;BYDAY=SU,TU", "MONTHLY;BYDAY=-1FR"),
        *("MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1", "YEARLY;BYMONTH=1,7", "YEARLY;BYWEEKNO=1,20"),
    ]
)
_STARTS = st.datetimes(datetime(2024, 1, 1), datetime(2025, 1, 1)) | st.sampled_from(
    [datetime(2024, 1, 31, 9), datetime(2024, 2, 29, 9)]
)


@settings(max_examples=150)
@given(_RULES, st.integers(1, 5), _STARTS, st.integers(0, 1500))
def test_skipping_ahead_gives_what_walking_from_the_start_gives(rule, interval, start, days):
    start, rule = start.replace(microsecond=0, tzinfo=UTC), f"FREQ={rule};INTERVAL={interval}"
    first, last = start + timedelta(days, hours=2), start + timedelta(days + 200)
    calendar = Calendar(icalendar=ics(f"DTSTART:{start:%Y%m%dT%H%M%SZ} DURATION:PT1S RRULE:{rule}"))
    times = calendar.bus_times(BERLIN, (minutes(first), minutes(last)))
    walked = rrulestr(rule, dtstart=start).between(first, last - timedelta(seconds=1), inc=True)
    assert sorted(time.span[0] for time in times) == [minutes(each) for each in walked]
