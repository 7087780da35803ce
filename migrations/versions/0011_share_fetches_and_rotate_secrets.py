"""Let stations share a price fetch, and a webhook filter its events and rotate its secret."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade():
    op.create_table(
        "price_replies",
        sa.Column("request", sa.Text(), primary_key=True),
        sa.Column("server", sa.Text(), nullable=False),
        sa.Column("asked_at", sa.DateTime(), nullable=False),
        sa.Column("free_at", sa.DateTime(), nullable=False),
        sa.Column("is_answered", sa.Boolean(), nullable=False),
        sa.Column("body", sa.LargeBinary()),
    )
    at_once = sa.Column("at_once", sa.Boolean(), nullable=False, server_default=sa.false())
    op.add_column("price_feeds", at_once)
    op.add_column("webhooks", sa.Column("types", sa.JSON()))
    op.add_column("webhooks", sa.Column("old_secrets", sa.JSON()))
