"""API keys. Only their digests are stored."""

import hashlib
import secrets
from datetime import datetime
from string import ascii_letters, digits

from sqlalchemy import bindparam, select

from app.domain.access import Grant
from app.domain.errors import Conflict, NotFound
from app.services.events.audit import audit_key
from app.storage.database import Database, Transaction
from app.storage.tables import KeyRow

# OCPP 1.6 takes 16 to 20 bytes, and 2.0.1 takes 16 to 40 characters.
_OCPP_PASSWORD = 20

# Built once, since every request asks one of them.
_IN_FORCE = select(KeyRow.id, KeyRow.grant).filter_by(digest=bindparam("digest"), revoked_at=None)
_ANY = select(KeyRow.id).limit(1)


def create_key(database: Database, grant: Grant, now: datetime, by: str | None = None) -> str:
    """The key begins with its id, so that its holder can find it. A charger's has no room."""
    key_id = f"cs_{secrets.token_hex(6)}"
    key = f"{key_id}_{secrets.token_hex(24)}"
    if grant.role == "charger":
        key = "".join(secrets.choice(ascii_letters + digits) for _ in range(_OCPP_PASSWORD))
    with database.write() as db:
        db.add(row := KeyRow(id=key_id, digest=_digest(key), grant=grant, created_at=now))
        audit_key(db, row, by, now)
    return key


def list_keys(database: Database) -> list[KeyRow]:
    with database.read() as db:
        return list(db.scalars(select(KeyRow).order_by(KeyRow.created_at)))


def revoke_key(database: Database, which: str, now: datetime, by: str | None = None) -> KeyRow:
    """`which` is the key, its id, or the name of a client that has one key in force."""
    with database.write() as db:
        keys = db.scalars(select(KeyRow)).all()
        found = [key for key in keys if key.id == which or key.digest == _digest(which)]
        found = found or [key for key in keys if key.grant.client == which and not key.revoked_at]
        if not found:
            raise NotFound("There is no such key. `chargeslot keys list` shows their ids.")
        if len(found) > 1:
            ids = ", ".join(key.id for key in found)
            raise Conflict(f"'{which}' has {len(found)} keys. Give one of their ids: {ids}.")
        revoke(db, found[0], by, now)
        return found[0]


def revoke(db: Transaction, key: KeyRow, by: str | None, now: datetime) -> None:
    if key.revoked_at is None:
        key.revoked_at = now
        audit_key(db, key, by, now)


def find_grant(database: Database, key: str) -> tuple[str, Grant] | None:
    """The key's id and grant. Never cached, so a revocation holds at once in every process."""
    found = database.glance(_IN_FORCE, digest=_digest(key))
    return next(((key_id, grant) for key_id, grant in found), None)


def is_open(database: Database) -> bool:
    """No key has ever been made."""
    return not database.glance(_ANY)


def _digest(key: str) -> str:
    # A key is at least 119 random bits, so a slow, salted hash would add nothing.
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
