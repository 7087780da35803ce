"""Give bookings a rate and a driver's link, and keep the report's past."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

RANDOM_HEX = {
    "sqlite": "lower(hex(randomblob(16)))",
    "postgresql": "replace(CAST(gen_random_uuid() AS text), '-', '')",
}


def upgrade():
    for name in ("rate", "driver_url", "visitor"):
        op.add_column("bookings", sa.Column(name, sa.Text()))
    secret = RANDOM_HEX[op.get_bind().dialect.name]
    op.execute(f"UPDATE bookings SET driver_url = '/my/drv_' || {secret}")
    op.create_index("ix_bookings_driver_url", "bookings", ["driver_url"])
    op.create_table(
        "closed_days",
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), primary_key=True),
        sa.Column("day", sa.Date(), primary_key=True),
        sa.Column("room", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("sums", sa.Text(), nullable=False),
    )
    op.create_table(
        "past_tariffs",
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), primary_key=True),
        sa.Column("ends_at", sa.DateTime(), primary_key=True),
        sa.Column("tariff", sa.Text(), nullable=False),
        sa.Column("base_load_kw", sa.Double(), nullable=False),
    )
