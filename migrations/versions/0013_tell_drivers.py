"""Keep the messages that drivers are owed, and the addresses that want none."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade():
    op.add_column("bookings", sa.Column("told", sa.Text()))
    op.create_table(
        "messages",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), nullable=False),
        sa.Column("booking_id", sa.Text(), index=True),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("recipient", sa.Text(), nullable=False),
        sa.Column("test_address", sa.Text()),
        sa.Column("visitor", sa.Text()),
        sa.Column("notice", sa.Text(), nullable=False),
        sa.Column("stale_at", sa.DateTime(), nullable=False, index=True),
        sa.Column("counted_at", sa.DateTime()),
        sa.Column("outcome", sa.Text()),
        sa.Column("ended_at", sa.DateTime()),
        sa.Column("due_at", sa.DateTime(), index=True),
        sa.Column("lease", sa.Text()),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("error", sa.Text()),
        sa.Column("last_attempt_at", sa.DateTime()),
        sa.Column("last_success_at", sa.DateTime()),
    )
    op.create_index("ix_messages_channel_counted_at", "messages", ["channel", "counted_at"])
    op.create_index("ix_messages_station_id_stale_at", "messages", ["station_id", "stale_at"])
    op.create_table("stopped_addresses", sa.Column("recipient", sa.Text(), primary_key=True))
