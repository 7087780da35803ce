"""Keys as an operator lists, makes and revokes them, never beyond the reach of its own."""

from datetime import datetime

from sqlalchemy import select

from app.domain.access import Grant
from app.domain.errors import Conflict, InvalidInput, NotFound
from app.services.access.keys import create_key, find_grant, list_keys, revoke
from app.services.context import Caller, Service
from app.storage.tables import KeyRow


class Key(Grant):
    id: str
    created_at: datetime
    revoked_at: datetime | None


class NewKey(Key):
    key: str
    """Shown this once. Only its hash is stored."""


def keys_in_reach(service: Service, caller: Caller) -> list[Key]:
    return [_shown(row) for row in list_keys(service.database) if _reaches(caller, row.grant)]


def make_key(service: Service, caller: Caller, own_id: str, grant: Grant) -> NewKey:
    """`own_id` is that of the caller's key, and empty while the service is open."""
    rows = list_keys(service.database)
    if rows:
        _refuse_if_not_in_force(rows, own_id)
    elif grant.role != "operator" or grant.stations is not None:
        raise Conflict(
            "The first key closes the service to everyone who has none, so it must be an "
            "operator's, for all stations. Make that one first."
        )
    if grant.stations == []:
        raise InvalidInput.at("stations", "name at least one, or leave it out for all")
    if not _reaches(caller, grant):
        own = ", ".join(sorted(caller.stations or []))
        raise InvalidInput.at("stations", f"must be among those of your own key: {own}")
    # Keys of one name are one client, and see what the others have made.
    namesakes = [row.grant for row in rows if row.grant.client == grant.client != caller.client]
    if not all(_reaches(caller, each) for each in namesakes):
        raise Conflict(f"The name '{grant.client}' is in use beyond your stations. Choose another.")
    now = service.clock()
    key = create_key(service.database, grant, now, caller.name or None)
    key_id, _ = find_grant(service.database, key) or ("", None)
    return NewKey(**vars(grant), id=key_id, created_at=now, revoked_at=None, key=key)


def withdraw_key(service: Service, caller: Caller, own_id: str, key_id: str) -> Key:
    """No key revokes itself, so one that can make keys is always left."""
    with service.database.write() as db:
        # Locked, or two keys could revoke each other at once.
        both = select(KeyRow).where(KeyRow.id.in_([own_id, key_id])).order_by(KeyRow.id)
        rows = list(db.scalars(both.with_for_update()))
        row = next((row for row in rows if row.id == key_id), None)
        if row is None or not _reaches(caller, row.grant):
            raise NotFound("There is no such key.")
        if key_id == own_id:
            raise Conflict("A key cannot revoke itself. Make another, and revoke this one with it.")
        _refuse_if_not_in_force(rows, own_id)
        revoke(db, row, caller.name, service.clock())
        return _shown(row)


def _refuse_if_not_in_force(rows: list[KeyRow], own_id: str) -> None:
    """Keys may have changed since the request was let in."""
    if not any(row.id == own_id and not row.revoked_at for row in rows):
        raise Conflict("The keys changed just now. Sign in with one that is in force.")


def _reaches(caller: Caller, grant: Grant) -> bool:
    if caller.stations is None:
        return True
    return grant.stations is not None and caller.stations.issuperset(grant.stations)


def _shown(row: KeyRow) -> Key:
    return Key(**vars(row.grant), id=row.id, created_at=row.created_at, revoked_at=row.revoked_at)
