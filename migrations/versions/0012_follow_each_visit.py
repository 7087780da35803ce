"""Keep each car's visit as facts, the buses and strangers on the chargers, and the stays."""

import json
from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"

_SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")
_TIMES = "arrived_at", "started_at", "finished_at", "due_at", "ready_at"
_BOOKINGS = sa.table(
    "bookings",
    sa.column("serial", sa.BigInteger),
    *(sa.column(name, sa.Text) for name in ("status", "session", "unreported", "facts", "stage")),
    *(sa.column(name, sa.DateTime) for name in _TIMES),
)


def upgrade():
    _add("stations", _document("habits"), _flag("yard_in_use"))
    _add("stations", sa.Column("unlearnt", sa.Integer(), nullable=False, server_default="0"))
    _add("bookings", _document("facts"), sa.Column("stage", sa.Text()), _flag("unsettled"))
    _add("bookings", sa.Column("ready_at", sa.DateTime()))
    _index("bookings", ["station_id", "stage", "busy_until"], ["station_id", "unsettled"])
    _add("chargers", sa.Column("reported_at", sa.DateTime()))
    _add("transactions", *map(_flag, ("plugged_in", "cut_short", "is_bus")))
    _add("transactions", *(sa.Column(name, sa.DateTime()) for name in ("charging_from", "gone_at")))
    _index("transactions", ["gone_at", "station_id"])
    for name in ("busy_from", "busy_until"):
        op.drop_column("transactions", name)
    _make_tables()
    op.execute(
        sa.table("stations", sa.column("yard_in_use")).update().values(yard_in_use=sa.true())
    )
    op.execute(
        """UPDATE transactions SET gone_at = ended_at,
        due_at = CASE WHEN ended_at IS NULL THEN started_at ELSE due_at END,
        charging_from = (SELECT started_at FROM bookings WHERE id = transactions.booking_id)"""
    )
    op.execute(
        """UPDATE chargers SET reported_at = (SELECT max(heard_at) FROM transactions
        WHERE station_id = chargers.station_id AND charger_id = chargers.charger_id)"""
    )
    _write_visits(op.get_bind())


def _make_tables():
    op.create_table(
        "vehicles",
        sa.Column("serial", _SERIAL, primary_key=True),
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), nullable=False),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("charger_id", "kind")),
        sa.Column("bus", sa.Text()),
        sa.Column("transaction", _SERIAL, index=True),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("came_at", sa.DateTime(), nullable=False),
        *(sa.Column(name, sa.DateTime()) for name in ("left_at", "frees_until", "cleared_at")),
        *(sa.Column(name, sa.Double()) for name in ("energy_kwh", "late_minutes")),
        sa.Column("booking_id", sa.Text(), index=True),
    )
    _index("vehicles", ["station_id", "left_at"], ["station_id", "day"])
    _index("vehicles", ["station_id", "charger_id", "came_at"])
    op.create_table(
        "stays",
        sa.Column("serial", _SERIAL, primary_key=True),
        sa.Column("station_id", sa.Text(), sa.ForeignKey("stations.id"), nullable=False),
        *(sa.Column(name, sa.Double(), nullable=False) for name in ("length", "minutes")),
        sa.Column("cut_short", sa.Boolean(), nullable=False),
        sa.Column("turnover_minutes", sa.Double()),
        sa.Column("booking_id", sa.Text(), index=True),
        sa.Column("upload", sa.Text()),
    )
    _index("stays", ["station_id", "serial"], ["station_id", "upload"])


def _write_visits(connection):
    """From the times and the session, which is all that was kept of a visit."""
    columns, last = _BOOKINGS.c, 0
    reported = sa.or_(*(columns[name].is_not(None) for name in _TIMES[:3]))
    query = sa.select(_BOOKINGS).where(reported).order_by(columns.serial).limit(2_000)
    change = _BOOKINGS.update().where(columns.serial == sa.bindparam("key"))
    while rows := connection.execute(query.where(columns.serial > last)).all():
        connection.execute(change, [{"key": row.serial, **_visit(row)} for row in rows])
        last = rows[-1].serial


def _visit(row):
    session = json.loads(row.session or "null") or {}
    stays = [*session.get("earlier", []), session] if session else []
    facts = [_fact("arrived", row.arrived_at)] if row.arrived_at else []
    stage, ready_at, promise = "left", None, row.unreported
    if row.started_at:
        first = stays[0]["charger_id"] if stays else None
        facts.append(_fact("started", row.started_at, charger_id=first))
        facts += [_fact("started", _utc(s["start"]), charger_id=s["charger_id"]) for s in stays[1:]]
    elif session and row.status != "cancelled":
        ready_at = _utc(session["start"])
        if row.status != "arrived" or ready_at <= row.arrived_at.replace(microsecond=999_999):
            place = {"charger_id": session["charger_id"], "start": session["start"]}
            facts += [_fact("called", row.arrived_at, **place)] if row.arrived_at else []
    if row.finished_at:
        metered = session["energy_kwh"] if session.get("energy_source") == "metered" else None
        place = {"charger_id": session.get("charger_id"), "corrected": metered is not None}
        facts.append(_fact("finished", row.finished_at, energy_kwh=metered, **place))
    elif row.status == "completed" and session:
        facts.append(_fact("presumed", _utc(session["hold_until"])))
    elif row.status == "charging":
        stage = "charging"
    elif row.status in ("arrived", "displaced"):
        stage = "called" if facts[-1]["type"] == "called" else "waiting"
        if session and not promise:
            answer = session | {"reference": None}
            promise = json.dumps({"status": "confirmed", "answer": answer, "simulated": None})
    elif row.status == "cancelled":
        stage = None
    else:
        stage = "gave_up"
        facts.append(_fact("gave_up", row.arrived_at or row.started_at))
    is_here = stage in ("waiting", "called", "charging")
    return {
        "facts": json.dumps({"items": facts}, separators=",:", ensure_ascii=False),
        "stage": stage,
        "unreported": promise,
        "ready_at": ready_at,
        # So that the clock looks at it at once.
        "due_at": datetime(2000, 1, 1) if is_here else None,
    }


def _fact(kind, at, **more):
    return {"type": kind, "at": at.replace(tzinfo=UTC).isoformat(), **more}


def _utc(text):
    return datetime.fromisoformat(text).astimezone(UTC).replace(tzinfo=None)


def _document(name):
    return sa.Column(name, sa.Text(), nullable=False, server_default="{}")


def _flag(name):
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())


def _add(table, *columns):
    for column in columns:
        op.add_column(table, column)


def _index(table, *indexes):
    for columns in indexes:
        op.create_index(f"ix_{table}_{'_'.join(columns)}", table, columns)
