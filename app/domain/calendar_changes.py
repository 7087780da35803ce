"""An upload beside the stored calendars: what it replaces, and which buses that removes."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from typing import TypeVar
from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.calendar import Calendar
from app.domain.errors import InvalidInput, field_path
from app.domain.icalendar import CHARACTERS, EVENTS, read_icalendar, with_dates_replaced
from app.domain.icalendar_event import remainder
from app.domain.period import Period
from app.domain.time import DAY, Span, day_span, instant_at, merge_spans, minutes

P = TypeVar("P", bound=Period)

_YEAR = 366 * DAY
_MOST_COMPARED = 20_000
_LISTED = 100
_ALWAYS = Period(
    start=datetime(limits.FIRST_YEAR, 1, 2, tzinfo=UTC),
    end=datetime(limits.LAST_YEAR, 12, 30, tzinfo=UTC),
)


def dates_covered(
    calendars: Mapping[str, Calendar], zone: ZoneInfo, whole_days: bool = True
) -> Span | None:
    """From the first time at which something starts to the last, which may be never."""
    starts = [each.span[0] for c in calendars.values() for each in (*c.busy, *(c.idle or []))]
    for calendar in calendars.values():
        starts += read_icalendar(calendar.icalendar, zone).starts if calendar.icalendar else []
    if not starts:
        return None
    first, last = (min(max(each, 0), _ALWAYS.span[1]) for each in (min(starts), max(starts)))
    days = [day_span(instant_at(each, zone).date(), zone) for each in (first, last)]
    start, end = (days[0][0], days[1][1]) if whole_days else (first, last + 1)
    return start, math.inf if last == _ALWAYS.span[1] else end


def replaced_in(
    dates: Span | None, old: Calendar, new: Calendar, zone: ZoneInfo, charger_id: str
) -> dict[str, object]:
    """Each field of the old calendar, with what starts on those dates given way to the new."""
    if new.weekly_busy and any(rule not in new.weekly_busy for rule in old.weekly_busy):
        message = "has no dates, so replace=span cannot replace it; leave one of the two out"
        raise InvalidInput.at(field_path(charger_id, "weekly_busy"), message)
    fields: dict[str, object] = {"weekly_busy": new.weekly_busy or old.weekly_busy}
    if dates is None:
        return fields
    if new.busy or new.icalendar is None:
        fields["busy"] = _spliced(old.busy, new.busy, dates, zone, charger_id)
    if new.idle is not None:
        windows = [_ALWAYS] if old.idle is None else old.idle
        halves = [part for window in windows for part in _split(window, dates[0], zone)]
        fields["idle"] = _spliced(halves, new.idle, dates, zone, charger_id)
    if new.icalendar is not None:
        kept = with_dates_replaced(old.icalendar, dates, zone) if old.icalendar else ""
        fields["icalendar"] = text = kept + new.icalendar.lstrip("\ufeff")
        if len(text) > CHARACTERS or text.upper().count("BEGIN:VEVENT") > EVENTS:
            raise _too_much(charger_id, f"{EVENTS:,} events or {CHARACTERS:,} characters")
    return fields


def _spliced(old: Sequence[P], new: Sequence[P], dates: Span, zone: ZoneInfo, key: str) -> list[P]:
    renewed, kept = merge_spans(each.span for each in new), []
    for each in old:
        rest = remainder(each.span, [dates])
        if rest == each.span:
            kept.append(each)
        elif rest and not _covers(renewed, rest):
            kept.append(each.replace(start=instant_at(rest[0], zone)))
    if len(kept) + len(new) > limits.BLOCKS:
        raise _too_much(key, f"{limits.BLOCKS:,} blocks")
    return sorted([*kept, *new], key=lambda each: each.span)


def _split(window: Period, minute: float, zone: ZoneInfo) -> list[Period]:
    if not window.span[0] < minute < window.span[1]:
        return [window]
    at = instant_at(minute, zone)
    return [window.replace(end=at), window.replace(start=at)]


def _too_much(charger_id: str, most: str) -> InvalidInput:
    cure = "send all that is still needed in one upload, without replace=span"
    return InvalidInput.at("replace", f"charger {charger_id} would have over {most}; {cure}")


def removals(
    old: Calendar, new: Calendar, zone: ZoneInfo, now: datetime, charger_id: str
) -> Iterator[str]:
    """A sentence for each kind of bus time from `now` on that the new calendar leaves idle."""
    ahead = _ahead(now, [old, new], zone)
    spans = [block.span for block in old.busy] if old.busy != new.busy else []
    events = read_icalendar(old.icalendar, zone) if old.icalendar else None
    if events and old.icalendar != new.icalendar:
        spans += {*events.spans_near(ahead), *events.dated}
    spans = sorted({span for span in spans if span[1] > ahead[0]})
    rules = [rule for rule in old.weekly_busy if rule not in new.weekly_busy]
    taken = _taken(new, zone, ahead) if spans or rules else []
    if lost := [s for s in spans if not _covers(taken, (max(s[0], ahead[0]), s[1]))]:
        blocks = f"{len(lost):,} future bus block{'s' * (len(lost) > 1)}"
        named = ", ".join(_in_words(span, zone) for span in lost[:_LISTED])
        more = f", and so on up to {_in_words(lost[-1], zone)}" * (len(lost) > _LISTED)
        yield f"This removes or shortens {blocks} on charger {charger_id}: {named}{more}."
    for rule in rules:
        if not all(_covers(taken, span) for span in rule.spans(zone, ahead)):
            when = f"{rule.start} to {rule.end} on {', '.join(rule.days or ['every day'])}"
            yield f"This removes or shortens a weekly bus block on charger {charger_id}: {when}."
    if events and max(events.starts, default=0) > max(ahead[1], _last_start(new, zone)):
        later = instant_at(ahead[1], zone).date()
        yield f"This removes bus blocks that lie after {later} on charger {charger_id}."
    if old.idle is not None and new.idle is None:
        yield f"This removes the idle windows of charger {charger_id}: all other time opens."


def _ahead(now: datetime, calendars: list[Calendar], zone: ZoneInfo) -> Span:
    """The time in which series are compared block by block: a year, or less if they are dense."""
    year = minutes(now), minutes(now) + _YEAR
    texts = [calendar.icalendar for calendar in calendars if calendar.icalendar]
    repeats = max((read_icalendar(text, zone).usual_repeats(year) for text in texts), default=0)
    return year[0], year[0] + _YEAR * _MOST_COMPARED / max(repeats, _MOST_COMPARED)


def _taken(calendar: Calendar, zone: ZoneInfo, ahead: Span) -> list[Span]:
    """The dated blocks, and those that repeat until a little after `ahead`."""
    spans = [block.span for block in calendar.busy]
    spans += read_icalendar(calendar.icalendar, zone).dated if calendar.icalendar else []
    within = ahead[0], ahead[1] + 14 * DAY
    return merge_spans([*spans, *(time.span for time in calendar.bus_times(zone, within))])


def _last_start(calendar: Calendar, zone: ZoneInfo) -> float:
    starts = read_icalendar(calendar.icalendar, zone).starts if calendar.icalendar else []
    return max(starts, default=0)


def _covers(merged: list[Span], span: Span) -> bool:
    at = bisect_right(merged, (span[0], math.inf)) - 1
    return at >= 0 and merged[at][1] >= span[1]


def _in_words(span: Span, zone: ZoneInfo) -> str:
    start, end = (instant_at(each, zone) for each in span)
    return (
        f"{start:%Y-%m-%d %H:%M} to {end:{'' if start.date() == end.date() else '%Y-%m-%d '}%H:%M}"
    )
