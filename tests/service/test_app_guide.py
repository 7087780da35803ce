import json
import re

from app.domain.access import Grant
from app.services.access.keys import create_key
from tests.harness import station
from tests.server import CHECKOUT

EXCHANGE = re.compile(r"```http\n(\w+) (\S+)\n(.*?)```\n```json\n(.*?)```", re.DOTALL)


def shortened(actual, shown):
    """`actual`, with only the fields and first items that `shown` has."""
    if isinstance(shown, dict):
        return {name: shortened(actual[name], part) for name, part in shown.items()}
    if isinstance(shown, list):
        return [shortened(*pair) for pair in zip(actual, shown, strict=False)]
    return actual


def test_every_request_of_the_guide_gets_the_reply_that_it_shows(depot):
    depot.send("PUT", "/stations/depot", station())
    key = create_key(depot.database, Grant(role="app", client="guide"), depot.now)
    headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
    guide, booking_id = (CHECKOUT / "docs" / "apps.md").read_text(), None
    exchanges = EXCHANGE.findall(guide)
    assert len(exchanges) == guide.count("```http")
    with depot.working():
        for method, path, body, shown in exchanges:
            reply = depot.http.request(
                method, path.format(id=booking_id), content=body, headers=headers
            )
            assert reply.status_code == 200, reply.text
            assert shortened(reply.json(), json.loads(shown)) == json.loads(shown)
            booking_id = booking_id or reply.json().get("bookings", [{}])[0].get("id")
