from typing import Annotated

from fastapi import APIRouter, Request, Response

from app.api import examples
from app.api.dependencies import Id, TheCaller, TheService
from app.domain.access import Grant
from app.domain.model import Model
from app.services.access import managing
from app.services.access.managing import Key, NewKey

router = APIRouter(prefix="/keys", tags=["Keys"])


class Keys(Model):
    items: list[Key]
    """Oldest first, revoked ones too."""
    own_id: str | None
    """Of the key that asked."""


@router.get("")
def list_keys(request: Request, service: TheService, caller: TheCaller) -> Keys:
    """A key that is limited to stations sees only those that reach no further.

    A viewer sees only its own.
    """
    items, own_id = managing.keys_in_reach(service, caller), request.state.key_id
    if own_id and request.state.grant.role != "operator":
        items = [key for key in items if key.id == own_id]
    return Keys(items=items, own_id=own_id or None)


@router.post("", status_code=201)
def make_key(
    grant: Annotated[Grant, examples.example({"role": "operator", "client": "office"})],
    request: Request,
    response: Response,
    service: TheService,
    caller: TheCaller,
) -> NewKey:
    """The first key closes an open service, so keep it: every later request needs a key."""
    response.headers["Cache-Control"] = "no-store"
    return managing.make_key(service, caller, request.state.key_id, grant)


@router.delete("/{key_id}")
def revoke_key(key_id: Id, request: Request, service: TheService, caller: TheCaller) -> Key:
    """Refuse a key from now on. No key can revoke itself."""
    return managing.withdraw_key(service, caller, request.state.key_id, key_id)
