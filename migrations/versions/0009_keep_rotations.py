"""Keep the buses' rotations, and where the buses park."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade():
    op.create_table(
        "rotations",
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), primary_key=True),
        sa.Column("rotations", sa.Text(), nullable=False),
        sa.Column("parking", sa.Text(), nullable=False),
    )
