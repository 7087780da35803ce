"""Make the tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade():
    op.create_table(
        "feed",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("last_event", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_feed"),
    )
    op.create_table(
        "stations",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("station", sa.Text(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.Column("improve_at", sa.DateTime(), nullable=True),
        sa.Column("proof", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_stations"),
    )
    op.create_index("ix_stations_improve_at", "stations", ["improve_at"])

    op.create_table(
        "arrivals",
        sa.Column("serial", SERIAL, nullable=False),
        sa.Column("station_id", sa.Text(), nullable=False),
        sa.Column("deviation_minutes", sa.Double(), nullable=False),
        sa.Column("upload", sa.Text(), nullable=True),
        sa.Column("wait_risk", sa.Double(), nullable=True),
        sa.Column("late_risk", sa.Double(), nullable=True),
        sa.Column("waited_too_long", sa.Boolean(), nullable=True),
        sa.Column("came_too_late", sa.Boolean(), nullable=True),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_arrivals_station_id"),
        sa.PrimaryKeyConstraint("serial", name="pk_arrivals"),
    )
    op.create_index("ix_arrivals_station_id_serial", "arrivals", ["station_id", "serial"])
    op.create_index("ix_arrivals_station_id_upload", "arrivals", ["station_id", "upload"])

    op.create_table(
        "bookings",
        sa.Column("serial", SERIAL, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("station_id", sa.Text(), nullable=False),
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("reference", sa.Text(), nullable=True),
        sa.Column("sent", sa.Text(), nullable=False),
        sa.Column("terms", sa.Text(), nullable=False),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("session", sa.Text(), nullable=True),
        sa.Column("rejection", sa.Text(), nullable=True),
        sa.Column("alert", sa.Text(), nullable=True),
        sa.Column("job_id", sa.Text(), nullable=True),
        sa.Column("arrived_at", sa.DateTime(), nullable=True),
        sa.Column("started_at", sa.DateTime(), nullable=True),
        sa.Column("finished_at", sa.DateTime(), nullable=True),
        sa.Column("promised_until", sa.DateTime(), nullable=True),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("charger_id", sa.Text(), nullable=True),
        sa.Column("busy_from", sa.DateTime(), nullable=True),
        sa.Column("busy_until", sa.DateTime(), nullable=True),
        sa.Column("peak_kw", sa.Double(), nullable=True),
        sa.Column("provisional", sa.Boolean(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_bookings_station_id"),
        sa.PrimaryKeyConstraint("serial", name="pk_bookings"),
        sa.UniqueConstraint("id", name="uq_bookings_id"),
        sa.UniqueConstraint(
            "station_id", "client", "reference", name="uq_bookings_station_id_client_reference"
        ),
    )
    op.create_index("ix_bookings_client_serial", "bookings", ["client", "serial"])
    op.create_index("ix_bookings_due_at", "bookings", ["due_at"])
    op.create_index("ix_bookings_station_id_busy_until", "bookings", ["station_id", "busy_until"])
    op.create_index("ix_bookings_station_id_day", "bookings", ["station_id", "day"])
    op.create_index("ix_bookings_station_id_due_at", "bookings", ["station_id", "due_at"])
    op.create_index("ix_bookings_station_id_serial", "bookings", ["station_id", "serial"])
    op.create_index(
        "ix_bookings_station_id_status_serial", "bookings", ["station_id", "status", "serial"]
    )

    op.create_table(
        "calendars",
        sa.Column("station_id", sa.Text(), nullable=False),
        sa.Column("charger_id", sa.Text(), nullable=False),
        sa.Column("calendar", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_calendars_station_id"),
        sa.PrimaryKeyConstraint("station_id", "charger_id", name="pk_calendars"),
    )
    op.create_table(
        "events",
        sa.Column("id", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("station_id", sa.Text(), nullable=False),
        sa.Column("booking_id", sa.Text(), nullable=False),
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("change", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_events_station_id"),
        sa.PrimaryKeyConstraint("id", name="pk_events"),
    )
    op.create_index("ix_events_booking_id_id", "events", ["booking_id", "id"])
    op.create_index("ix_events_client_id", "events", ["client", "id"])
    op.create_index("ix_events_station_id_id", "events", ["station_id", "id"])

    op.create_table(
        "jobs",
        sa.Column("serial", SERIAL, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("station_id", sa.Text(), nullable=True),
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("request", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("started_at", sa.DateTime(), nullable=True),
        sa.Column("finished_at", sa.DateTime(), nullable=True),
        sa.Column("progress", sa.Text(), nullable=True),
        sa.Column("result", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_jobs_station_id"),
        sa.PrimaryKeyConstraint("serial", name="pk_jobs"),
        sa.UniqueConstraint("id", name="uq_jobs_id"),
    )
    op.create_index("ix_jobs_client_serial", "jobs", ["client", "serial"])
    op.create_index("ix_jobs_finished_at", "jobs", ["finished_at"])
    op.create_index("ix_jobs_station_id_serial", "jobs", ["station_id", "serial"])
    op.create_index("ix_jobs_status_station_id", "jobs", ["status", "station_id"])

    op.create_table(
        "outages",
        sa.Column("serial", SERIAL, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("station_id", sa.Text(), nullable=False),
        sa.Column("outage", sa.Text(), nullable=False),
        sa.Column("ends_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_outages_station_id"),
        sa.PrimaryKeyConstraint("serial", name="pk_outages"),
        sa.UniqueConstraint("id", name="uq_outages_id"),
    )
    op.create_index("ix_outages_station_id_ends_at", "outages", ["station_id", "ends_at"])

    op.create_table(
        "prices",
        sa.Column("station_id", sa.Text(), nullable=False),
        sa.Column("ends_at", sa.DateTime(), nullable=False),
        sa.Column("starts_at", sa.DateTime(), nullable=False),
        sa.Column("price", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_prices_station_id"),
        sa.PrimaryKeyConstraint("station_id", "ends_at", name="pk_prices"),
    )
    op.create_table(
        "schedules",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("station_id", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_schedules_station_id"),
        sa.PrimaryKeyConstraint("id", name="pk_schedules"),
        sa.UniqueConstraint("station_id", "day", name="uq_schedules_station_id_day"),
    )
    op.create_index("ix_schedules_day", "schedules", ["day"])

    op.create_table(
        "keys",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("grant", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("revoked_at", sa.DateTime(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_keys"),
        sa.UniqueConstraint("digest", name="uq_keys_digest"),
    )
    op.create_table(
        "pruned",
        sa.Column("station_id", sa.Text(), nullable=False),
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("last_event", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("station_id", "client", name="pk_pruned"),
    )
    op.create_index("ix_pruned_last_event", "pruned", ["last_event"])

    op.create_table(
        "workers",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("alive_until", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_workers"),
    )
    op.execute("INSERT INTO feed (id, last_event) VALUES (1, 0)")
