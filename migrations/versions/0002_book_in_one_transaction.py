"""Add what quick bookings, quick lists and shared chargers need."""

import json
import uuid

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

INDEXES = [
    ("bookings", "station_id", "day", "serial"),
    ("bookings", "day", "serial"),
    ("bookings", "reference", "serial"),
    ("bookings", "status", "serial"),
    ("bookings", "client", "status", "serial"),
    ("bookings", "station_id", "busy_until", "busy_from"),
    ("arrivals", "booking_id"),
]
TALLY = """SELECT count(*) AS arrivals,
    coalesce(sum(wait_risk), 0.0) AS wait_risk, coalesce(sum(late_risk), 0.0) AS late_risk,
    count(CASE WHEN waited_too_long THEN 1 END) AS long_waits,
    count(CASE WHEN came_too_late THEN 1 END) AS too_late
    FROM arrivals WHERE station_id = :id AND upload IS NULL"""


def upgrade():
    add("stations", "depot_stamp", sa.Text(), "")
    add("stations", "history_stamp", sa.Text(), "")
    add("stations", "forecast_until", sa.DateTime())
    add("stations", "tally", sa.Text(), "{}")
    add("bookings", "simulated", sa.Text())
    add("bookings", "sequence", sa.Integer(), "0")
    add("bookings", "last_session", sa.Text())
    add("bookings", "learns", sa.Boolean(), sa.false())
    add("arrivals", "no_show", sa.Boolean(), sa.false())
    add("arrivals", "booking_id", sa.Text())

    # Calendars were sent their day's version as the SEQUENCE, so each booking goes on from there.
    op.execute(
        """UPDATE bookings SET learns = terms LIKE '%"distribution"\\:"history"%',
        sequence = coalesce((SELECT version FROM schedules
            WHERE station_id = bookings.station_id AND day = bookings.day), 0)"""
    )
    db = op.get_bind()
    for station in db.scalars(sa.text("SELECT id FROM stations")).all():
        tally = db.execute(sa.text(TALLY), {"id": station}).mappings().one()
        db.execute(
            sa.text(
                "UPDATE stations SET depot_stamp = :stamp, history_stamp = :stamp, tally = :tally "
                "WHERE id = :id"
            ),
            {"id": station, "stamp": uuid.uuid4().hex, "tally": json.dumps(dict(tally))},
        )

    op.drop_index("ix_bookings_station_id_day", "bookings")
    op.drop_index("ix_bookings_station_id_busy_until", "bookings")
    for table, *columns in INDEXES:
        op.create_index("_".join(["ix", table, *columns]), table, columns)


def add(table, name, kind, default=None):
    op.add_column(table, sa.Column(name, kind, nullable=default is None, server_default=default))
