"""Keep a station's own alerts, and which bookings have been erased."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade():
    op.create_table(
        "alerts",
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), primary_key=True),
        sa.Column("type", sa.Text(), primary_key=True),
        sa.Column("subject", sa.Text(), primary_key=True),
        sa.Column("alert", sa.Text(), nullable=False),
    )
    op.create_table(
        "station_events",
        sa.Column("id", sa.BigInteger(), primary_key=True, autoincrement=False),
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("event", sa.Text(), nullable=False),
    )
    op.create_index("ix_station_events_station_id_id", "station_events", ["station_id", "id"])
    erased = sa.Column("erased", sa.Boolean(), nullable=False, server_default=sa.false())
    op.add_column("bookings", erased)
    op.create_index("ix_bookings_erased_day", "bookings", ["erased", "day"])
