"""A client from openapi-python-client follows docs/apps.md, and reads what an operator would."""

import io
import json
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import closing
from datetime import date, datetime
from importlib import import_module
from pathlib import Path

import pytest

from tests.harness import DAY, Harness, at, car
from tests.production.test_keys import Client

pytestmark = pytest.mark.slow

GENERATOR = shutil.which("openapi-python-client", path=Path(sys.prefix, "generator", "bin"))


@pytest.fixture(scope="module")
def document(tmp_path_factory):
    with closing(Harness(f"sqlite:///{tmp_path_factory.mktemp('document')}/db")) as depot:
        return depot.get("/openapi.json")


@pytest.fixture(scope="module")
def generated(document, tmp_path_factory):
    if not GENERATOR:
        pytest.skip("`make test` installs the client generator, so its tests were skipped")
    folder = tmp_path_factory.mktemp("generated")
    (folder / "openapi.json").write_text(json.dumps(document))
    (folder / "config.json").write_text('{"post_hooks": []}')
    command = [GENERATOR, "generate", "--path", "openapi.json", "--config", "config.json"]
    command += ["--meta", "none", "--output-path", "generated_client"]
    done = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True)
    # It sends a file as application/octet-stream, and leaves the other types of file out.
    said = done.stdout + done.stderr
    assert said.count("WARNING") == said.count("Unsupported content type"), said
    assert "ERROR" not in said
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        yield import_module("generated_client")


@pytest.fixture
def models(generated):
    return import_module("generated_client.models")


@pytest.fixture
def depot(tmp_path):
    with closing(Harness(f"sqlite:///{tmp_path}/db")) as harness:
        harness.put_station()
        yield harness


@pytest.fixture
def call(generated, depot):
    client = generated.Client(str(depot.http.base_url)).set_httpx_client(depot.http)

    def call(operation, *args, **kwargs):
        module = import_module(f"generated_client.api.{operation}")
        with depot.working():
            return module.sync_detailed(*args, client=client, **kwargs).parsed

    return call


def time(clock_time):
    return datetime.fromisoformat(at(clock_time))


def test_it_follows_the_guide_for_apps(depot, call, models):
    depot.book(car("14:00"))
    depot.http.headers["Authorization"] = f"Bearer {Client(depot, 'app', 'guide').key}"
    need, day = models.BookingChange(energy_kwh=40), date.fromisoformat(DAY)
    times = call("quotes.bookable_times", body=models.TimesRequest("s", day, need))
    assert time("10:00") in [each.expected_arrival for each in times.items]

    wanted = models.Booking(reference="order-41", expected_arrival=time("10:00"), energy_kwh=40)
    quote = call("quotes.quote", body=models.QuoteRequest("s", wanted))
    assert (quote.available, quote.session.cost) == (True, 12)

    batch = models.Batch("s", [wanted])
    [booking] = call("bookings.book", body=batch, wait=10, idempotency_key="k").bookings
    assert booking.status is models.BookingStatus.CONFIRMED

    def move(clock_time):
        change = models.BookingChange(expected_arrival=time(clock_time), max_wait_minutes=15)
        return call("bookings.change_booking", booking.id, body=change, wait=10)

    refusal = move("13:50")
    assert (refusal.status, refusal.reason) == (409, models.Reason.FULL)
    assert refusal.alternatives[0].date() == day
    assert move("10:30").expected_arrival == time("10:30")

    for event, clock_time in (("arrived", "10:34"), ("started", "10:35"), ("finished", "11:15")):
        depot.now = time(clock_time)
        report = models.CarReport(models.CarReportType(event))
        booking = call("bookings.report_car", booking.id, body=report)
    assert booking.status is models.BookingStatus.COMPLETED

    statuses = [each.status for each in call("events.list_events", after=0, wait=30).items]
    assert statuses[0] is models.BookingStatus.PENDING
    assert statuses[-1] is booking.status
    assert call("events.list_events", after=10**6).after > 0


def test_it_reads_both_risks_and_sends_and_fetches_files(depot, call, models):
    table = io.BytesIO(f"expected_arrival,energy_kwh\n{at('10:00')},40\n".encode())
    file = import_module("generated_client.types").File(table)
    assert call("bookings.book", body=file, station_id="s", wait=10).bookings[0].energy_kwh == 40
    assert call("learning.risk_report", "s").to_dict() == depot.get("/stations/s/risk")
    assert len(call("risk_and_methods.measure_schedule_risk", f"s_{DAY}").cars) == 1
    assert call("schedules.get_schedule", f"s_{DAY}").served == 1
    for kind, sign in {"csv": b"hold_from", "xlsx": b"PK\x03\x04", "ics": b"BEGIN:VEVENT"}.items():
        kind = models.DownloadScheduleFormat(kind)
        assert sign in call("schedules.download_schedule", f"s_{DAY}", format_=kind).payload.read()
    template = call("templates.get_template", models.GetTemplateTable.BOOKINGS)
    assert b"expected_arrival" in template.payload.read()


def test_it_reads_warnings(depot, call):
    depot.http.params = {"colour": "red"}
    assert "'colour'" in call("operations.me").warnings[0]


def test_errors_and_headers_are_declared_as_they_are_sent(document, depot):
    booked = depot.http.post("/bookings", json={"station_id": "s", "bookings": [car("10:00")]})
    for path, status, reply in [
        ("/bookings", "202", booked),
        ("/bookings", "4XX", depot.http.post("/bookings")),
        ("/schedules/{schedule_id}", "200", depot.http.get(f"/schedules/s_{DAY}")),
        ("/schedules/{schedule_id}", "200", depot.http.get(f"/schedules/s_{DAY}?format=csv")),
    ]:
        declared = document["paths"][path][reply.request.method.lower()]["responses"]
        assert reply.headers["content-type"].partition(";")[0] in declared[status]["content"]
        sent = reply.headers.keys() - {"content-length", "content-type", "vary"}
        assert sent <= {name.lower() for name in declared[status]["headers"]}
        assert list(declared["default"]["content"]) == ["application/problem+json"]


def test_no_two_schemas_share_a_title_and_the_statuses_are_listed_once(document):
    titles = Counter(each["title"] for each in document["components"]["schemas"].values())
    assert titles.most_common(1)[0][1] == 1, titles.most_common(1)
    assert json.dumps(document).count('"enum": ["pending"') == 1


def test_a_field_of_a_request_tells_its_default_in_words(document):
    """Or openapi-typescript would require it."""
    fields = document["components"]["schemas"]["StationBody"]["properties"]
    assert [name for name, field in fields.items() if "default" in field] == []
    assert fields["slot_minutes"]["description"].endswith("By default 10.")
