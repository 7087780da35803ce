"""Runs migrations on the service's own connection, or for `alembic` on the configured database."""

from alembic import context

import app.storage.charge_points
import app.storage.chargers
import app.storage.customers
import app.storage.errands
import app.storage.messages
import app.storage.remote
import app.storage.replies
import app.storage.reports
import app.storage.rotations
import app.storage.settled
import app.storage.yard  # noqa: F401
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
