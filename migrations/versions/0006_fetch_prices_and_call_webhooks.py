"""Keep the state of price feeds, and webhooks."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def errand_columns():
    return [
        sa.Column("due_at", sa.DateTime()),
        sa.Column("lease", sa.Text()),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("error", sa.Text()),
        sa.Column("last_attempt_at", sa.DateTime()),
        sa.Column("last_success_at", sa.DateTime()),
    ]


def upgrade():
    op.create_table(
        "price_feeds",
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), primary_key=True),
        sa.Column("token", sa.Text(), nullable=False),
        sa.Column("warnings", sa.JSON(), nullable=False),
        *errand_columns(),
    )
    op.create_index("ix_price_feeds_due_at", "price_feeds", ["due_at"])
    op.create_table(
        "webhooks",
        sa.Column("serial", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        sa.Column("id", sa.Text(), nullable=False, unique=True),
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("grant", sa.Text()),
        sa.Column("own_only", sa.Boolean(), nullable=False),
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id")),
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("after", sa.BigInteger(), nullable=False),
        sa.Column("missed_until", sa.BigInteger()),
        *errand_columns(),
    )
    op.create_index("ix_webhooks_client", "webhooks", ["client"])
    op.create_index("ix_webhooks_due_at", "webhooks", ["due_at"])
