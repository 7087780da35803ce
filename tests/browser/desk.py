"""A station on a running server, and its day in the browser."""

import re
import uuid
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

from playwright.sync_api import expect

from tests.harness import station

DAY = date.today() + timedelta(days=9)
_AXE = Path(__file__).parent / "vendor" / "axe-core" / "axe.min.js"


SHARED = {"method": "shared", "no_show_minutes": 60}


def zone_at(hour):
    """One in which it is that hour now."""
    ahead = (hour - datetime.now(UTC).hour + 12) % 24 - 12
    return f"Etc/GMT{-ahead:+d}"


def from_now(**span):
    return (datetime.now(UTC) + timedelta(**span)).isoformat()


class Desk:
    def __init__(self, page, server, *args, settings=None, **kwargs):
        self.page, self.server, self.id = page, server, f"desk-{uuid.uuid4().hex[:8]}"
        self.send("PUT", f"/stations/{self.id}", station(*args, **kwargs) | (settings or {}))

    def send(self, method, path, body=None):
        reply = self.server.http.request(method, path, params={"wait": 60}, json=body)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def book(self, reference, arrival, **fields):
        booking = {"reference": reference, "expected_arrival": arrival, "duration_minutes": 60}
        batch = {"station_id": self.id, "bookings": [booking | fields]}
        return self.send("POST", "/bookings", batch)["bookings"][0]

    def report(self, booking, event, **more):
        return self.send("POST", f"/bookings/{booking['id']}/events", {"type": event} | more)

    def charger_says(self, kind, charger_id="A", **more):
        report = {"type": kind, "charger_id": charger_id, "at": from_now()} | more
        return self.send("POST", f"/stations/{self.id}/reports", {"reports": [report]})

    def charger(self, name):
        return self.page.get_by_role("listitem", name=f"Charger {name}")

    def bookings(self):
        return self.server.http.get("/bookings", params={"station_id": self.id}).json()["items"]

    def open(self, day=DAY):
        self.page.goto(f"{self.server.url}/?station={self.id}&date={day or ''}")
        expect(self.page.get_by_role("region", name="The day")).to_be_visible()

    def visit(self, name):
        self.page.goto(f"{self.server.url}/?station={self.id}&page={name}")

    def region(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def hold(self, reference):
        return self.page.get_by_role("button", name=re.compile(f"^{re.escape(reference)}, "))

    @property
    def dialog(self):
        return self.page.get_by_role("dialog")

    def choose_file(self, name, text):
        file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
        self.dialog.locator("input[type=file]").set_input_files(file)


def serious_findings(page):
    """Of axe. It is evaluated, since the page's policy would refuse it as a script."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text())
    found = page.evaluate("axe.run({resultTypes: ['violations']}).then(all => all.violations)")
    return [
        (each["id"], [node["html"] for node in each["nodes"]])
        for each in found
        if each["impact"] in ("serious", "critical")
    ]


def assert_usable(page):
    """On a phone in the dark theme, and on a laptop in the light one."""
    before = page.viewport_size
    for width, height, scheme in (390, 844, "dark"), (1366, 768, "light"):
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(color_scheme=scheme)
        assert serious_findings(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.set_viewport_size(before)
