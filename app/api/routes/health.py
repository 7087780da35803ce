from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from app.api.dependencies import TheService
from app.domain.access import Role
from app.domain.model import Model
from app.services.jobs.metrics import measure_queue
from app.services.yard.follow_up import check_clocks
from app.storage.rows.workers import live_workers

router = APIRouter(tags=["Operations"])


class Health(Model):
    status: Literal["ok"] = "ok"


class Readiness(Health):
    workers: int
    """How many are alive. With none, jobs are stored and wait."""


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


@router.get("/ready")
def ready(service: TheService) -> Readiness:
    """200 while the database takes writes and every station's clock runs, and otherwise 503."""
    service.database.check_writable()
    check_clocks(service)
    return Readiness(workers=len(live_workers(service.database)))


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(service: TheService) -> Response:
    """For Prometheus: this process's counts, and the depth of the queue that all share."""
    measure_queue(service)
    return Response(generate_latest(), media_type=CONTENT_TYPE_PLAIN_0_0_4)
