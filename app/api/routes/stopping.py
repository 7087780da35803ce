"""The page on which the recipient of a message stops them. It needs no key and no script."""

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from app.api.dependencies import TheService
from app.domain.driver_link import PREFIX
from app.domain.errors import NotFound
from app.services.messages import limits
from app.services.messages.words import STOP_PAGE

router = APIRouter(include_in_schema=False)

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
    # Under no-referrer a browser would post the form with no origin.
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex",
}
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>{0}</title>
<link rel="icon" href="../../static/icon.svg">
<link rel="stylesheet" href="../../static/css/base.css">
<link rel="stylesheet" href="../../static/driver/driver.css">
<main class="stack"><h1>{0}</h1><p>{1}</p>{form}</main></html>"""
_FORM = '<form method="post" action="?undo={}"><button class="button primary">{}</button></form>'


@router.api_route(PREFIX + "stop/{message_id}", methods=["GET", "POST"])
def stop_messages(
    message_id: str, service: TheService, request: Request, undo: bool = False
) -> HTMLResponse:
    """Only a POST changes anything, since mail filters follow links."""
    request.app.state.visitor_rate.admit(request)
    try:
        if request.method == "POST":
            limits.set_stopped(service, message_id, not undo)
        stopped = limits.is_stopped(service, message_id)
    except NotFound:
        return HTMLResponse(_PAGE.format(*STOP_PAGE["gone"], form=""), 404, _HEADERS)
    *said, button = STOP_PAGE["stopped" if stopped else "on"]
    form = _FORM.format(str(stopped).lower(), button)
    return HTMLResponse(_PAGE.format(*said, form=form), 200, _HEADERS)
