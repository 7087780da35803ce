"""Runs migrations on the service's own connection, or for `alembic` on the configured database."""

from alembic import context

import app.storage.rows.charge_points
import app.storage.rows.chargers
import app.storage.rows.closed_days
import app.storage.rows.customers
import app.storage.rows.messages
import app.storage.rows.outbox
import app.storage.rows.remote
import app.storage.rows.replies
import app.storage.rows.rotations
import app.storage.rows.settled
import app.storage.rows.yard  # noqa: F401
from app.settings import Settings
from app.storage.database import Database
from app.storage.tables import Row


def is_ours(name, kind, _parents):
    """On SQLite the job engine keeps its tables beside ours."""
    return kind != "table" or name in Row.metadata.tables


def run(connection):
    context.configure(
        connection=connection,
        target_metadata=Row.metadata,
        include_name=is_ours,
        render_as_batch=True,
    )
    context.run_migrations()


if "connection" in context.config.attributes:
    run(context.config.attributes["connection"])
else:
    with Database(Settings().database_url).write() as db:
        run(db.connection())
