"""How long 50 chargers' iCalendar files take to expand: python -m benchmarks.calendars

Each has 10 endless weekday series that began five years before. The baseline is
recurring-ical-events, which walks each series from its start.
"""

import time
from collections.abc import Callable
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import icalendar
import recurring_ical_events

from app.domain.calendar import Calendar
from app.domain.time import minutes

ZONE = ZoneInfo("Europe/Berlin")


def calendar_text(charger: int) -> str:
    events = (
        f"BEGIN:VEVENT\nUID:{charger}-{n}\nDURATION:PT1H\nRRULE:FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR\n"
        f"DTSTART;TZID=W. Europe Standard Time:20220110T{2 * n + 1:02}{charger:02}00\nEND:VEVENT\n"
        for n in range(10)
    )
    return f"BEGIN:VCALENDAR\n{''.join(events)}END:VCALENDAR\n"


def ours(text: str, start: datetime, end: datetime) -> int:
    return len(Calendar(icalendar=text).bus_times(ZONE, (minutes(start), minutes(end))))


def baseline(text: str, start: datetime, end: datetime) -> int:
    return len(recurring_ical_events.of(icalendar.Calendar.from_ical(text)).between(start, end))


def measure(name: str, expand: Callable[[str, datetime, datetime], int], day: int) -> None:
    start, started = datetime(2027, 1, day, tzinfo=ZONE), time.process_time()
    blocks = sum(expand(calendar_text(n), start, start + timedelta(days=1)) for n in range(50))
    print(f"| {name} | {blocks} | {(time.process_time() - started) * 1000:.0f} ms |")


if __name__ == "__main__":
    print("| one day | blocks | time |\n|---|---|---|")
    measure("baseline", baseline, 11)
    measure("first use", ours, 11)
    measure("the same week again", ours, 12)
    measure("another week", ours, 19)
