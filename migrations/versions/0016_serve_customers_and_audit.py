"""Add customers and series, and keep every kind of event, the audit's too, in one table."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"

SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade():
    op.create_table(
        "customers",
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), primary_key=True),
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("customer", sa.Text(), nullable=False),
    )
    for name in ("customer", "series_id"):
        op.add_column("bookings", sa.Column(name, sa.Text()))
    op.create_index("ix_bookings_series_id", "bookings", ["series_id"])
    _join_the_events()


def _join_the_events():
    op.execute(
        """CREATE TABLE both_events AS
        SELECT id, station_id, booking_id, client, created_at, change, NULL AS alert FROM events
        UNION ALL
        SELECT id, station_id, NULL, NULL, created_at, NULL, event FROM station_events"""
    )
    op.drop_table("events")
    op.drop_table("station_events")
    op.create_table(
        "events",
        sa.Column("serial", SERIAL, primary_key=True),
        sa.Column("id", sa.BigInteger(), unique=True),
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), nullable=False),
        sa.Column("booking_id", sa.Text()),
        sa.Column("client", sa.Text()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        *(sa.Column(name, sa.Text()) for name in ("change", "alert", "subject", "edit")),
    )
    columns = "id, station_id, booking_id, client, created_at, change, alert"
    op.execute(f"INSERT INTO events ({columns}) SELECT {columns} FROM both_events ORDER BY id")
    op.drop_table("both_events")
    for index in (["station_id", "id", "serial"], ["booking_id", "id"], ["client", "id"]):
        op.create_index(f"ix_events_{'_'.join(index)}", "events", index)
