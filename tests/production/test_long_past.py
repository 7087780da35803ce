"""Reads do no more work as the past grows. Work is counted by the database, and not timed."""

import itertools
from datetime import date, timedelta

import pytest
from sqlalchemy import event, func, select, text, update

from app.domain import limits
from app.services.context import ANYONE, Caller
from app.services.lookup import list_bookings
from app.services.views.days import get_day
from app.services.views.schedules import get_schedule
from app.services.yard.follow_up import advance_all
from app.storage.pages import PageRequest
from app.storage.tables import BookingRow
from benchmarks.service.past import add_past
from tests.harness import DAY, car, station

pytestmark = pytest.mark.slow

TODAY = date.fromisoformat(DAY)
A_DAY, DAYS = 30, 600
OLD_DAY = TODAY - timedelta(DAYS)
CALLERS = {
    "operator": ANYONE,
    "large app": Caller("large", own_only=True),
    "new app": Caller("new", own_only=True),
    "operator of s": Caller("staff", stations=frozenset({"s"})),
    "operator of a new station": Caller("staff", stations=frozenset({"t"})),
    "app at both": Caller("large", own_only=True, stations=frozenset({"s", "t"})),
}


def give_past(depot, analyze=False):
    """Station s and the large app have it all. Station t and the new app have one booking."""
    if not depot.database.is_sqlite:
        with depot.database.write() as db:
            db.execute(text("ALTER TABLE bookings SET (autovacuum_enabled = off)"))
    depot.put_station(3)
    depot.send("PUT", "/stations/t", station())
    cars = [car(f"{n % 20:02}:00", reference=f"r{n}") for n in range(A_DAY)]
    depot.send("DELETE", f"/bookings/{depot.book_all(*cars)[0]['id']}")
    with depot.database.write() as db:
        db.execute(update(BookingRow).values(client="large"))
    add_past(depot.database.url.render_as_string(), TODAY, DAYS)
    depot.send("POST", "/bookings", {"station_id": "t", "bookings": [car("10:00", reference="r1")]})
    with depot.database.write() as db:
        db.execute(update(BookingRow).filter_by(station_id="t").values(client="new"))
        if analyze:
            db.execute(text("ANALYZE"))
    depot.database.engine.dispose()  # SQLite reads its statistics when it connects.


def share_visited(depot, read):
    """The work of the queries on bookings that `read` makes, as a share of one pass over them."""
    engine, queries = depot.database.engine, []

    def note(_connection, _cursor, statement, parameters, *_):
        if "FROM bookings" in statement:
            queries.append((statement, parameters))

    event.listen(engine, "before_cursor_execute", note)
    read()
    event.remove(engine, "before_cursor_execute", note)
    assert queries
    work = steps if depot.database.is_sqlite else rows
    with engine.connect() as connection:
        if "one pass" not in connection.info:
            whole = "SELECT id FROM bookings WHERE method = 'none'"
            connection.info["one pass"] = work(connection, whole, ())
        return sum(work(connection, *query) for query in queries) / connection.info["one pass"]


def steps(connection, statement, parameters):
    driver, taken = connection.connection.driver_connection, []
    driver.set_progress_handler(lambda: taken.append(1), 10)
    connection.exec_driver_sql(statement, parameters).all()
    driver.set_progress_handler(None, 0)
    return len(taken)


def rows(connection, statement, parameters):
    def visited(node):
        here = (node["Actual Rows"] + node.get("Rows Removed by Filter", 0)) * node["Actual Loops"]
        # What an index passes over is not counted as rows, but its pages are.
        pages = node["Shared Hit Blocks"] + node["Shared Read Blocks"]
        passed = 100 * max(0, pages - here) if "Index Name" in node else 0
        return max([here + passed, *map(visited, node.get("Plans", []))])

    explain = f"EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) {statement}"
    return visited(connection.exec_driver_sql(explain, parameters).scalar()[0]["Plan"])


@pytest.mark.parametrize("analyze", [False, True])
def test_lists_and_old_days_visit_little_of_a_long_past(depot, analyze):
    give_past(depot, analyze)
    service, page, shares = depot.service, PageRequest(limit=5), {}
    statuses = [{"status": each} for each in ("confirmed", "completed", "cancelled", "no_show")]
    asked = [{"reference": "r1"}, {"day": TODAY}, {"day": OLD_DAY}, *statuses]
    asked += [{"day": TODAY, "status": "completed"}, {"reference": "r1", "status": "completed"}]
    for (who, caller), station_id, filters in itertools.product(
        CALLERS.items(), (None, "s"), asked
    ):
        if station_id and not caller.sees_station(station_id):
            continue
        shares[f"{who}, {station_id}, {filters}"] = share_visited(
            depot,
            lambda: list_bookings(service, caller, page, station_id=station_id, **filters),  # noqa: B023
        )
    slow = [f"{name}: {share:.2f}" for name, share in shares.items() if share > 0.02]
    assert not slow, "\n".join(slow)
    assert share_visited(depot, lambda: get_schedule(service, ANYONE, f"s_{OLD_DAY}")) < 0.02
    # A day looks through the index as far as the longest hold reaches, which is a month.
    assert share_visited(depot, lambda: get_day(service, ANYONE, "s", OLD_DAY)) < 0.2


def test_a_list_holds_exactly_what_its_filters_and_its_key_allow(depot):
    depot.put_station(2)
    depot.send("PUT", "/stations/t", station(2))
    for name in "st":
        cars = [car("10:00", reference=f"r{n}") for n in range(3)]
        depot.send("POST", "/bookings", {"station_id": name, "bookings": cars})
    with depot.database.write() as db:
        client = func.replace(func.replace(BookingRow.reference, "r1", "large"), "r2", "new")
        db.execute(update(BookingRow).values(client=client))
        stored = db.scalars(select(BookingRow).order_by(BookingRow.serial)).all()
    choices = {
        "station_id": (None, "s", "t"),
        "status": (None, "confirmed", "rejected"),
        "reference": (None, "r1"),
        "day": (None, TODAY, OLD_DAY),
    }
    for caller, values in itertools.product(CALLERS.values(), itertools.product(*choices.values())):
        filters = dict(zip(choices, values, strict=True))
        listed = list_bookings(depot.service, caller, PageRequest(), **filters).items
        assert [each.id for each in listed] == [
            row.id
            for row in stored
            if all(value in (None, getattr(row, name)) for name, value in filters.items())
            and caller.sees_station(row.station_id)
            and (row.client == caller.client or not caller.own_only)
        ]


def test_a_day_shows_a_hold_from_the_day_before_and_a_car_that_overstays_for_months(depot):
    depot.put_station(2, no_show_minutes=15)
    late, stays = depot.book_all(car("23:30", minutes=60), car("10:00"))
    depot.travel("10:00")
    depot.report(stays, "started")

    def shown(days):
        return [
            each.id
            for each in get_day(depot.service, ANYONE, "s", TODAY + timedelta(days)).bookings
        ]

    assert (shown(0), shown(1), shown(2)) == ([stays["id"], late["id"]], [late["id"]], [])
    depot.now += timedelta(minutes=2 * limits.HOLD_MINUTES)
    advance_all(depot.service)
    assert (shown(-1), shown(2), shown(60)) == ([], [stays["id"]], [stays["id"]])
