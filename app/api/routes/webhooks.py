from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api import examples
from app.api.dependencies import Id, TheCaller, ThePage, TheService
from app.outbound.webhooks import subscriptions
from app.outbound.webhooks.subscriptions import MadeWebhook, NewWebhook, Webhook
from app.storage.pages import Page

router = APIRouter(prefix="/webhooks", tags=["Events"])

NOT_TO_BE_KEPT = {"Cache-Control": "no-store"}


@router.post("", status_code=201)
def add_webhook(
    body: Annotated[NewWebhook, examples.example({"url": "https://app.example/chargeslot"})],
    service: TheService,
    caller: TheCaller,
    request: Request,
    response: Response,
) -> MadeWebhook:
    """From now on, POST to `url` each event that `GET /events` would give this key.

    They come in order and at least once, signed as Standard Webhooks specifies.
    """
    response.headers.update(NOT_TO_BE_KEPT)
    return subscriptions.add_webhook(service, caller, request.state.grant, body)


@router.get("")
def list_webhooks(service: TheService, caller: TheCaller, page: ThePage) -> Page[Webhook]:
    """This client's own."""
    return subscriptions.list_webhooks(service, caller, page)


@router.get("/{webhook_id}")
def get_webhook(webhook_id: Id, service: TheService, caller: TheCaller) -> Webhook:
    return subscriptions.get_webhook(service, caller, webhook_id)


@router.post("/{webhook_id}/retry")
def retry_webhook(webhook_id: Id, service: TheService, caller: TheCaller) -> Webhook:
    """Try now, and not after the backoff. A webhook that was disabled is switched on."""
    return subscriptions.retry_webhook(service, caller, webhook_id)


@router.post("/{webhook_id}/rotate", status_code=201)
def rotate_webhook_secret(
    webhook_id: Id,
    service: TheService,
    caller: TheCaller,
    response: Response,
    overlap_hours: Annotated[float, Query(ge=0, le=720)] = 24,
) -> MadeWebhook:
    """Make a new secret. For `overlap_hours` the old one signs too; give 0 if it has leaked."""
    response.headers.update(NOT_TO_BE_KEPT)
    return subscriptions.rotate_secret(service, caller, webhook_id, overlap_hours)


@router.delete("/{webhook_id}", status_code=204)
def delete_webhook(webhook_id: Id, service: TheService, caller: TheCaller) -> None:
    subscriptions.delete_webhook(service, caller, webhook_id)
