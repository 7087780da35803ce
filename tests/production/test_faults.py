"""A short form of `python -m benchmarks.service.faults`."""

import pytest

from benchmarks.service.faults import findings
from benchmarks.service.faults.run import fault_run
from tests.harness import car
from tests.postgres import Cluster

pytestmark = pytest.mark.slow


def test_nothing_is_lost_when_the_server_on_sqlite_is_killed(tmp_path):
    counts, faults = fault_run(tmp_path, 12, None)
    assert faults == []
    assert min(counts["kills"], counts["booked"]) > 0


@pytest.mark.usefixtures("postgres")
def test_nothing_is_lost_when_the_api_the_workers_and_postgresql_are_killed(tmp_path):
    with Cluster(durable=True) as cluster:
        counts, faults = fault_run(tmp_path, 9, cluster)
    assert faults == []
    assert min(counts["kills"], counts["booked"], counts["restarts"]) > 0


def test_a_lost_doubled_or_untold_booking_would_be_found(depot, database_url):
    depot.put_station(no_show_minutes=30)
    told, events = depot.book_all(car("10:00"), car("11:00")), depot.events()
    assert findings.wrong_bookings(told, told) == findings.wrong_feed(told, events) == []
    came = [told[0] | {"arrived_at": "2027-01-12T10:00:00+01:00"}, told[1]]
    for stored in (told[:1], [*told, told[0] | {"id": "twin"}], came):
        assert findings.wrong_bookings(stored, told)
    assert findings.wrong_feed(told, events[:-1])
    assert findings.wrong_feed(told, events[1:])
    assert findings.wrong_records(database_url, came)
