"""What must hold once the killing is over. Each function gives a sentence for each fault."""

import time
from collections import Counter
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import httpx
from sqlalchemy import select

from app.planning.check import PlanRefused, check_forecasts, check_plan
from app.services.plans.replanning import whole_snapshot
from app.storage.database import Database
from app.storage.tables import ArrivalRow, StationRow
from benchmarks.service.faults.clients import PATIENCE_SECONDS, STATIONS


def listed(http: httpx.Client, path: str, **filters: str) -> list[dict]:
    page = http.get(path, params={"limit": 10_000, **filters}).raise_for_status().json()
    more = page["next_cursor"] and listed(http, path, **filters | {"cursor": page["next_cursor"]})
    return page["items"] + (more or [])


def let_jobs_end(http: httpx.Client) -> bool:
    """False if one is stuck. A backlog is no fault for as long as its oldest jobs move on."""
    oldest, deadline = None, 0.0
    while heads := _oldest_unfinished(http):
        if heads != oldest:
            oldest, deadline = heads, time.monotonic() + PATIENCE_SECONDS
        if time.monotonic() > deadline:
            return False
        time.sleep(0.4)
    return True


def _oldest_unfinished(http: httpx.Client) -> set[str]:
    # Queued ones twice, since a job that is taken over goes back to the queue.
    asked = ({"status": status, "limit": 1} for status in ("queued", "running", "queued"))
    pages = (http.get("/jobs", params=each) for each in asked)
    return {
        job["id"]
        for page in pages
        for job in (page.json()["items"] if page.status_code != 503 else [{"id": "unknown"}])
    }


def bad_jobs(http: httpx.Client) -> list[str]:
    return [
        f"job {job['id']} is {status}: {job['error']}"
        for status in ("queued", "running", "failed")
        for job in listed(http, "/jobs", status=status)
    ]


def wrong_bookings(stored: list[dict], told: list[dict]) -> list[str]:
    def essence(each: dict) -> tuple:
        facts = "id", "reference", "energy_kwh", "arrived_at", "started_at", "finished_at"
        return *(each[name] for name in facts), each["status"] == "cancelled"

    found, promised = Counter(map(essence, stored)), Counter(map(essence, told))
    status = {each["id"]: each["status"] for each in stored}
    return [
        *(f"acknowledged and not stored: {each}" for each in promised - found),
        *(f"stored and not acknowledged: {each}" for each in found - promised),
        *(f"still pending: {key}" for key in status if status[key] == "pending"),
        *(
            f"{each['id']} was {each['status']}, and is {status.get(each['id'])}"
            for each in told
            if each["session"] and status.get(each["id"]) != each["status"]
        ),
    ]


def wrong_feed(stored: list[dict], events: list[dict]) -> list[str]:
    last = {each["booking_id"]: each["status"] for each in events}
    untold = [each["id"] for each in stored if last.get(each["id"]) != each["status"]]
    whole = [each["id"] for each in events] == list(range(1, len(events) + 1))
    faults = [f"the feed does not end with the status of {each}" for each in untold]
    return faults + ([] if whole else ["the feed has a gap"])


def wrong_records(url: str, stored: list[dict]) -> list[str]:
    with closing(Database(url)) as database, database.read() as db:
        recorded = Counter(db.scalars(select(ArrivalRow.booking_id).filter_by(no_show=False)))
    came = Counter(each["id"] for each in stored if each["arrived_at"])
    wrong = (came - recorded) + (recorded - came)
    return [f"the arrival of {key} is recorded {recorded[key]} times" for key in wrong]


def bad_schedules(url: str) -> list[str]:
    """Of the days to come. Today's cars have the rule of check-in, and no plan."""
    faults, checked, tomorrow = [], 0, datetime.now(UTC) + timedelta(days=1)
    with closing(Database(url)) as database, database.read() as db:
        for name in STATIONS:
            seen = whole_snapshot(db, db.get_one(StationRow, name), [], tomorrow)
            held = [read() for read in seen.movable.values()]
            # As new bookings, so that no hold is excused for being the present one.
            requests = [replace(each, present=None, standing="new") for each in held]
            situation = replace(seen.situation, requests=requests, occupied=[])
            try:
                check_plan(situation, [each.present for each in held])
                check_forecasts(situation, [(e, e.present) for e in situation.sharing], [], [])
            except PlanRefused as refusal:
                faults.append(f"station {name}: {refusal}")
            checked += len(held) + len(situation.sharing)
    return faults + ([] if checked else ["there is no session to check"])
