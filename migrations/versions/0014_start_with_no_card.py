"""Keep the starts and stops that are asked for drivers with no card."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"

SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade():
    op.create_table(
        "remote_commands",
        sa.Column("serial", SERIAL, primary_key=True),
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), nullable=False),
        sa.Column("booking_id", sa.Text(), nullable=False, unique=True),
        sa.Column("charger_id", sa.Text(), nullable=False),
        sa.Column("tag", sa.Text()),
        sa.Column("transaction", SERIAL),
        sa.Column("deed", sa.Text(), nullable=False),
        sa.Column("asked_at", sa.DateTime(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.Column("answer", sa.Text()),
    )
    op.create_index(
        "ix_remote_commands_station_id_charger_id_asked_at",
        "remote_commands",
        ["station_id", "charger_id", "asked_at"],
    )
