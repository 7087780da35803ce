from typing import Literal

from fastapi import APIRouter, Request

from app.domain.access import Role
from app.domain.model import Model

router = APIRouter(tags=["Operations"])


class Health(Model):
    status: Literal["ok"] = "ok"


class Me(Model):
    role: Role
    client: str
    stations: list[str] | None
    """The only stations that the key may use. Null: all of them."""
    open: bool
    """No key has been made yet, so none is needed."""


@router.get("/me")
async def me(request: Request) -> Me:
    """What the request's key may do."""
    if grant := request.state.grant:
        return Me(**vars(grant), open=False)
    return Me(role="operator", client="", stations=None, open=True)


@router.get("/health")
async def health() -> Health:
    """200 once requests can be served."""
    return Health()
