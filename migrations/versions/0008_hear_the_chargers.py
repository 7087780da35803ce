"""Keep what chargers report, their connections, and what they are yet to be told."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade():
    op.create_table(
        "chargers",
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), primary_key=True),
        sa.Column("charger_id", sa.Text(), primary_key=True),
        sa.Column("judged_at", sa.DateTime()),
        sa.Column("outage_id", sa.Text()),
        sa.Column("link", sa.Text(), index=True),
        sa.Column("alive_until", sa.DateTime(), index=True),
    )
    times = "ended_at", "busy_from", "busy_until", "held_until", "limit_expires", "stop_expires"
    flags = "has_start", "has_end", "steered", "may_wait", "stop_due"
    op.create_table(
        "transactions",
        sa.Column("serial", sa.BigInteger().with_variant(sa.Integer, "sqlite"), primary_key=True),
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), nullable=False),
        sa.Column("charger_id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("booking_id", sa.Text(), index=True),
        sa.Column("started_at", sa.DateTime(), nullable=False),
        sa.Column("heard_at", sa.DateTime(), nullable=False),
        *(sa.Column(name, sa.DateTime()) for name in times),
        *(sa.Column(name, sa.Boolean(), nullable=False) for name in flags),
        *(sa.Column(name, sa.Double()) for name in ("first_kwh", "last_kwh", "stated_kwh")),
        sa.Column("due_at", sa.DateTime(), index=True),
        sa.Column("depot_stamp", sa.Text()),
        sa.Column("booking_sequence", sa.Integer()),
        sa.UniqueConstraint("station_id", "charger_id", "name"),
    )
    for columns in (["station_id", "charger_id", "started_at"], ["ended_at", "station_id"]):
        op.create_index(f"ix_transactions_{'_'.join(columns)}", "transactions", columns)
