from datetime import timedelta

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from app.domain.errors import ChargeslotError
from app.services.retention.pruning import prune
from app.storage.database import Database
from app.storage.tables import Row
from tests.harness import car


def test_the_migrations_make_exactly_the_tables(depot):
    with depot.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Row.metadata) == []


def test_a_database_of_a_newer_release_is_refused_by_name(depot):
    with depot.database.write() as db:
        db.execute(text("UPDATE alembic_version SET version_num = 'later'"))
    with pytest.raises(ChargeslotError, match="a newer Chargeslot"):
        depot.database.migrate()


@pytest.mark.parametrize("url", ["mysql://u:secret@db/x", "secret", "sqlite://", "sqlite:////no/x"])
def test_an_unusable_url_names_the_setting_and_not_the_password(url):
    with pytest.raises(ChargeslotError, match="CHARGESLOT_DATABASE_URL") as refusal:
        Database(url)
    assert "secret" not in str(refusal.value)


def test_old_jobs_and_events_are_pruned_and_bookings_never(depot):
    depot.put_station()
    booking = depot.book(car("10:00"))
    first, last = (event["id"] for event in depot.events())
    depot.now += timedelta(days=29)
    prune(depot.service)
    assert (len(depot.get("/jobs")["items"]), len(depot.events())) == (2, 2)

    depot.now += timedelta(days=2)
    prune(depot.service)
    assert (depot.get("/jobs")["items"], depot.events()) == ([], [])
    assert depot.fresh(booking) == booking
    behind = depot.http.get("/events", params={"after": first})
    assert (behind.status_code, behind.json()["after"]) == (410, last)
    assert depot.events(after=last) == []
