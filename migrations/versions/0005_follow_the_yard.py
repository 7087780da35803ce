"""Add what searching bookings and undoing their events need."""

import unicodedata

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

NAMED = """SELECT serial, reference FROM bookings
    WHERE serial > :after AND reference IS NOT NULL ORDER BY serial LIMIT 5000"""


def upgrade():
    op.add_column("bookings", sa.Column("search", sa.Text(), nullable=False, server_default=""))
    op.add_column("bookings", sa.Column("unreported", sa.Text()))
    # Their time has passed, so the clock ends them when it next looks.
    op.execute(
        "UPDATE bookings SET due_at = promised_until WHERE status = 'displaced' AND due_at IS NULL"
    )
    db, after = op.get_bind(), 0
    while rows := db.execute(sa.text(NAMED), {"after": after}).all():
        db.execute(
            sa.text("UPDATE bookings SET search = :search WHERE serial = :serial"),
            [{"serial": serial, "search": searchable(name)} for serial, name in rows],
        )
        after = rows[-1].serial


def searchable(name):
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))
