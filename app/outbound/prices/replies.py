"""What a provider's reply says besides its prices, in words that an operator can act on."""

import html
import json
import re
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import ParseError, tostring

from defusedxml.ElementTree import fromstring

from app.domain.errors import InvalidInput
from app.formats.prices.entsoe_xml import MAIN_AUCTION, auction_of
from app.formats.tables.text import opening

NO_PRICES = (
    "The source has no prices for these days. Check the area or the code; "
    "if that is right, they are not published yet."
)
CHECK_ADDRESS = "The source may be down for a while; if this lasts, check its address."

_CHECK_TOKEN = "Check the token, and that it is enabled for this service."
_ADVICE = {
    401: _CHECK_TOKEN,
    403: _CHECK_TOKEN,
    404: "Check the area, the code or the address. The prices may also not be published yet.",
    429: "It limits how often it is asked, so the next try waits.",
}
_WEB_PAGE = re.compile(r"(<\?xml[^>]*>|<!--.*?-->)*<(!doctypehtml|html|head|body|h1|title)", re.I)
_TITLE = re.compile(r"<(?:title|h1)\b[^<>]*>([^<]+)", re.I)
_ENTSOE_REASON = re.compile(r"<(?:\w+:)?text>([^<]+)")
_REASON_KEYS = ("detail", "message", "error", "errors", "reason", "msg", "title")
_EMPTY = ("the JSON holds neither", "the file has 0 prices", "the file is empty")
_LOOKED_AT = 20_000


def advice(status: int, body: bytes) -> str:
    usual = "Check the area or the code." if status < 500 else "The fault is the source's."
    return f"{_quoted(body)} {_ADVICE.get(status, usual)}".strip()


def why_no_prices(body: bytes) -> str | None:
    """For a reply that was sent as a success, and plainly is none."""
    if _WEB_PAGE.match(opening(body)):
        return " ".join(filter(None, ["The reply is a web page.", _quoted(body), CHECK_ADDRESS]))
    if body.strip() in (b"", b"[]", b"{}", b"null"):
        return NO_PRICES
    document = _json(body) if len(body) < _LOOKED_AT else None
    is_plain = isinstance(document, dict) and not re.search(rb"\[\s*[{\d]", body)
    if is_plain and (said := _quoted(body)):
        return f"The reply has no prices. {said} Check the area, the code and the token."
    return None


def why_unusable(error: InvalidInput) -> str:
    if any(each in str(error) for each in _EMPTY):
        return NO_PRICES
    cure = f". {NO_PRICES}" if "No matching data" in str(error) else ""
    return f"The reply cannot be used: {str(error).rstrip('.')}{cure}"


def terms_in(body: bytes) -> list[str]:
    """Energy-Charts states them in each reply, as they differ from zone to zone."""
    document = _json(body) if b'"license_info"' in body or b'"deprecated"' in body else None
    if not isinstance(document, dict):
        return []
    told = []
    if isinstance(terms := document.get("license_info"), str) and (terms := _one_line(terms, 500)):
        cure = (
            "Name that source and Energy-Charts.info wherever you pass these prices on."
            if terms.upper().startswith("CC BY ")
            else "They may not allow commercial use: get a licence, or choose another source."
        )
        told.append(f'The source\'s terms are "{terms}". {cure}')
    if document.get("deprecated") is True:
        told.append("The source marks this service as deprecated. Choose another before it ends.")
    return told


def main_auction_only(body: bytes, told: list[str]) -> bytes:
    """ENTSO-E may send another auction's prices for a day whose own are not yet published."""
    try:
        root = fromstring(body.lstrip(), forbid_dtd=True)
    except (ParseError, ValueError, LookupError):
        return body
    every = root.findall("{*}TimeSeries")
    if not (others := [each for each in every if auction_of(each) not in MAIN_AUCTION]):
        return body
    named = ", ".join(sorted({*map(auction_of, others)})[:3])
    cure = "If your contract follows that one, name it as `series` in the feed's options."
    if len(others) == len(every):
        raise InvalidInput.at(
            "series", f"it has only prices of another auction (series {named}). {cure}"
        )
    told.append(f"Prices of another auction (series {named}) were left out. {cure}")
    for each in others:
        root.remove(each)
    return bytes(tostring(root))


def _quoted(body: bytes) -> str:
    """The server's own reason, from XML, a web page, JSON or a line of text."""
    text = body[:_LOOKED_AT].decode(errors="replace").strip()
    if text.startswith("<"):
        found = _ENTSOE_REASON.search(text) or _TITLE.search(text)
        text = html.unescape(found[1]) if found else ""
    elif text.startswith(("{", "[", '"')):
        text = _reason_in(_json(body[:_LOOKED_AT]))
    return f'It says "{line}".' if (line := _one_line(text, 300)) else ""


def _reason_in(value: Any, depth: int = 4) -> str:
    if isinstance(value, dict):
        value = [item for name, item in value.items() if name.lower() in _REASON_KEYS]
    if isinstance(value, list) and depth:
        return " ".join(_reason_in(each, depth - 1) for each in value[:3])
    return value if isinstance(value, str) else ""


def _one_line(text: str, most: int) -> str:
    """Cut at a space, so that a token is either whole, and can be hidden, or absent."""
    line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return (line if len(line) <= most else line[:most].rpartition(" ")[0]).rstrip(".")


def _json(body: bytes) -> Any:
    with suppress(ValueError, RecursionError):
        return json.loads(body)
    return None
