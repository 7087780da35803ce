"""Keep a transaction's readings, the day on which a booking earned, and a waiver of its fees."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade():
    op.add_column("transactions", sa.Column("power_kw", sa.Double()))
    readings = sa.Column("readings", sa.Text(), nullable=False, server_default="")
    op.add_column("transactions", readings)
    op.add_column("bookings", sa.Column("earned_on", sa.Date()))
    waived = sa.Column("fees_waived", sa.Boolean(), nullable=False, server_default=sa.false())
    op.add_column("bookings", waived)
    op.create_index("ix_bookings_station_id_earned_on", "bookings", ["station_id", "earned_on"])
