"""Keep what each charge point has said of its connectors, from one connection to the next."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade():
    op.create_table(
        "charge_points",
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), primary_key=True),
        sa.Column("identity", sa.Text(), primary_key=True),
        sa.Column("state", sa.Text(), nullable=False),
    )
