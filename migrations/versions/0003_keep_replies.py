"""Keep the replies to requests that have an Idempotency-Key."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade():
    op.create_table(
        "replies",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.Column("attempt", sa.Text(), nullable=False),
        sa.Column("busy_until", sa.Double(), nullable=False),
        sa.Column("made", sa.Text(), nullable=False),
        sa.Column("status", sa.Integer()),
        sa.Column("headers", sa.Text()),
        sa.Column("body", sa.LargeBinary()),
    )
    op.create_index("ix_replies_expires_at", "replies", ["expires_at"])
    reply = sa.ForeignKey("replies.id", ondelete="CASCADE")
    op.create_table(
        "reply_mentions",
        sa.Column("booking_id", sa.Text(), primary_key=True),
        sa.Column("reply_id", sa.Text(), reply, primary_key=True),
    )
    op.create_index("ix_reply_mentions_reply_id", "reply_mentions", ["reply_id"])
