from typing import Literal

from fastapi import APIRouter

from app.domain.model import Model

router = APIRouter(tags=["Operations"])


class Health(Model):
    status: Literal["ok"] = "ok"


@router.get("/health")
async def health() -> Health:
    """200 once requests can be served."""
    return Health()
