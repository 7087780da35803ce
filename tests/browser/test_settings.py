"""An operator with no terminal sets a depot up, on a phone and on a laptop."""

import re
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from app.domain.driver_price import DriverPrice
from tests.browser.desk import DAY, Desk, serious_findings
from tests.server import Server

PATIENCE_MS = 120_000
"""The first station that shares its chargers waits for the method to be compiled."""
API_WORDS = re.compile(r"\b[a-z]+_[a-z]+\b|\w=\w|--\w|\b(saa|adaptive|dmy)\b")


@pytest.fixture(params=[390, 1366])
def page(page, request):
    page.set_viewport_size({"width": request.param, "height": 800})
    page.set_default_timeout(PATIENCE_MS)
    return page


def look(page):
    assert serious_findings(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def fill(within, **values):
    for label, value in values.items():
        within.get_by_label(label, exact=True).fill(str(value))


def group(page, name):
    return page.get_by_role("group", name=name, exact=True)


def visit(page, section):
    page.get_by_role("navigation", name="Settings").get_by_role("link", name=section).first.click()


def saved(page, button="Save"):
    press(page, button)
    expect(page.get_by_text("Not saved yet")).to_be_hidden(timeout=PATIENCE_MS)


def open_settings(desk, section=""):
    desk.page.goto(f"{desk.server.url}/?station={desk.id}&page=settings&section={section}")
    expect(desk.page.get_by_role("heading", name="Settings")).to_be_visible()


def stored(desk, part=""):
    return desk.server.http.get(f"/stations/{desk.id}{part}").json()


@pytest.fixture
def price_file():
    """The address of one on loopback."""

    class Prices(BaseHTTPRequestHandler):
        def do_GET(self):
            rows = f"start,end,price\n{DAY - timedelta(11)} 00:00,{DAY} 00:00,0.11\n".encode()
            self.send_response(200)
            self.send_header("Content-Length", str(len(rows)))
            self.end_headers()
            self.wfile.write(rows)

    with ThreadingHTTPServer(("127.0.0.1", 0), Prices) as source:
        threading.Thread(target=source.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{source.server_port}/prices.csv"
        source.shutdown()


def test_a_first_visit_leads_to_a_booking_a_price_feed_and_keys(page, tmp_path, price_file):
    with Server(tmp_path, allow_private_urls=True) as server:
        page.goto(server.url)
        fill(page, **{"Name": "north", "Time zone": "Europe/Berlin", "Driver's price per kWh": 0.5})
        press(page, "Add a weekly bus")
        for name in ("Sat", "Sun", "A2"):
            press(page, name)
        fill(group(page, "charger 1"), Charger="Gate")
        press(page, "Remove charger 4")
        look(page)
        press(page, "Make the station")
        page.get_by_role("dialog").get_by_label("Expected arrival").fill(f"{DAY}T12:00")
        press(page, "Book")
        expect(page.get_by_role("dialog").get_by_text("Confirmed").first).to_be_visible()
        [booking] = server.http.get("/bookings").json()["items"]
        assert (booking["method"], booking["arrival_std_minutes"]) == ("shared", 25)
        assert booking["session"]["price"] == pytest.approx(0.5 * 60)
        calendars = server.http.get("/stations/north/calendars").json()
        days = {
            id: [len(rule["days"]) for rule in each["weekly_busy"]]
            for id, each in calendars.items()
        }
        assert days == {"Gate": [5], "A2": [], "A3": [5]}

        page.goto(f"{server.url}/?page=settings&section=market")
        page.get_by_label("Fetch prices from").select_option("url")
        fill(page, Address=price_file, Token="s3cret")
        saved(page)
        expect(page.get_by_text("Working", exact=True)).to_be_visible()
        expect(page.get_by_label("Token", exact=True)).to_have_value("")
        look(page)
        visit(page, "Chargers")
        fill(page, **{"Site limit (kW)": 300})
        saved(page)
        assert server.http.get("/stations/north/price-feed").json()["has_token"]

        visit(page, "Keys")
        fill(page, **{"Your name": "office"})
        press(page, "Make the key")
        own = page.get_by_label("Key of office", exact=True).input_value()
        expect(page.get_by_text("In use here")).to_be_visible()
        look(page)
        assert server.http.get("/me").status_code == 401
        press(page, "I have kept it")
        fill(page, **{"Whose key": "wall"})
        press(page, "Make the key")
        wall = page.get_by_label("Key of wall", exact=True).input_value()

        def me(key):
            return server.http.get("/me", headers={"Authorization": f"Bearer {key}"})

        assert (me(wall).json()["role"], me(wall).json()["stations"]) == ("viewer", ["north"])
        page.evaluate("key => sessionStorage.setItem('chargeslot.key', key)", wall)
        page.reload()
        expect(page.get_by_label("Site limit (kW)")).to_be_disabled()
        expect(page.get_by_role("button", name="Add a charger")).to_have_count(0)
        page.evaluate("key => sessionStorage.setItem('chargeslot.key', key)", own)
        page.reload()
        press(page, "Revoke the key of wall")
        press(page, "Revoke it")
        expect(page.get_by_role("button", name="Revoke the key of wall")).to_be_hidden()
        assert me(wall).status_code == 401
        page.goto("about:blank")


def test_chargers_and_buses_change_only_once_it_is_said_who_is_displaced(page, server):
    desk = Desk(page, server, 2)
    page.refusals.append(422)
    block = {"start": f"{DAY}T09:00", "end": f"{DAY}T12:00"}
    desk.send("PUT", f"/stations/{desk.id}/calendars", {"A": {"busy": [block]}})
    desk.book("van-1", f"{DAY}T10:00")
    open_settings(desk)
    press(page, "Remove charger 2")
    press(page, "Save")
    expect(desk.dialog.get_by_role("row", name="van-1")).to_contain_text("Loses its place")
    look(page)
    press(page, "Go back")
    press(page, "Discard")
    fill(group(page, "charger 1"), Charger="North")
    fill(page, **{"Time zone": "Europe/Berlim"})
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("Time zone: .*Europe/Berlin"))
    look(page)
    fill(page, **{"Time zone": "Europe/Berlin"})
    saved(page)
    assert len(stored(desk, "/calendars")["North"]["busy"]) == 1

    visit(page, "Buses")
    press(page, "Add a weekly bus")
    fill(page, From="08:00", Until="00:00")
    look(page)
    press(page, "Save")
    expect(desk.dialog.get_by_role("row", name="van-1")).to_be_visible()
    assert desk.bookings()[0]["status"] == "confirmed"
    saved(page, "Save anyway")
    north = stored(desk, "/calendars")["North"]
    assert (len(north["busy"]), north["weekly_busy"][0]["end"]) == (1, "24:00")


def test_saving_changes_what_was_edited_and_nothing_else(page, server):
    peak = {"price_per_kw": 9, "name": "winter", "months": [1, 12]}
    tariff = {"currency": "EUR", "default_price": 0.2, "demand_charges": [peak]}
    chargers = [{"id": "A", "power_kw": 60, "efficiency": 0.937, "connectors": ["CCS, cooled"]}]
    desk = Desk(page, server, chargers, tariff, method="cantelli", late_risk=0.0123)
    open_settings(desk, "prices")
    press(page, "Add a band")
    fill(group(page, "band 1"), **{"Price per kWh": 0.1})
    press(page, "Add a fee")
    fill(group(page, "fee 1"), **{"From": "17:00", "Until": "20:00", "Fee per kWh": 0.25})
    fill(page, **{"Tax (%)": 20})
    page.get_by_label("Drivers pay").select_option("margin_percent")
    fill(page, **{"Margin (%)": 30})
    expect(page.get_by_role("img", name="A kWh costs €0.12 to €0.54")).to_be_visible()
    expect(page.get_by_title("17:00 to 20:00: €0.54")).to_have_count(7)
    look(page)

    visit(page, "Connections")
    page.get_by_label("A connects").check()
    fill(page, **{"Card numbers": "BUS1, BUS2"})
    expect(page.get_by_text(f"/ocpp/{desk.id}/A")).to_be_visible()
    look(page)
    saved(page)
    visit(page, "Booking")
    assert not API_WORDS.search(page.locator(".settings").inner_text())
    page.get_by_label("Let anyone book").check()
    page.get_by_label("Share the chargers").check()
    saved(page)
    expect(page.get_by_role("img", name="QR code")).to_have_js_property("complete", True)
    look(page)

    before = stored(desk) | {"base_load_kw": 12}
    desk.send("PUT", f"/stations/{desk.id}", before)
    visit(page, "Prices")
    saved(page)
    after = stored(desk)
    edited = {"bands": after["tariff"]["bands"], "surcharges": after["tariff"]["surcharges"]}
    price = DriverPrice(margin_percent=30).model_dump()
    assert after == before | {
        "tariff": before["tariff"] | edited | {"tax_percent": 20},
        "driver_price": price,
    }
    assert [each[0]["price"] for each in edited.values()] == [0.1, 0.25]
    added = {"ocpp": {"identity": "A", "connector": 1}, "public": True, "features": []}
    assert after["chargers"] == [chargers[0] | added]
    assert after["bus_tags"] == ["BUS1", "BUS2"]
    policy = {"method": "shared", "public_booking": True, "late_risk": 0.0123}
    assert after["policy"].items() >= policy.items()


def test_a_list_changed_elsewhere_is_not_overwritten_and_a_station_is_deleted(page, server):
    desk = Desk(page, server, 2)
    open_settings(desk)
    press(page, "Add a charger")
    desk.send(
        "PUT", f"/stations/{desk.id}", stored(desk) | {"chargers": [{"id": "Z", "power_kw": 9}]}
    )
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("changed elsewhere")
    press(page, "Discard")
    expect(page.get_by_label("Charger", exact=True)).to_have_count(1)
    expect(page.get_by_label("Charger", exact=True)).to_have_value("Z")
    page.get_by_text("Advanced").click()
    press(page, "Delete this station")
    with page.expect_response(lambda reply: reply.request.method == "DELETE"):
        press(page, "Delete it for good")
    assert stored(desk)["status"] == 404


def test_an_import_of_buses_replaces_its_own_dates_and_says_what_goes(page, server):
    desk, later = Desk(page, server, 2), DAY + timedelta(7)
    page.refusals.append(422)
    blocks = [{"start": f"{day}T06:00", "end": f"{day}T07:00"} for day in (DAY, later)]
    desk.send("PUT", f"/stations/{desk.id}/calendars", {"A": {"busy": blocks}})
    desk.book("van-1", f"{DAY}T10:00")
    open_settings(desk, "buses")
    press(page, "Import buses")
    unclear = {
        "charger,start,end\nA,03/04/2031 08:00,03/04/2031 09:00": "say which comes first",
        "charger,out,back\nA,2031-01-01 08:00,2031-01-01 09:00": "enter its header for From",
        "start,end\n2031-01-01 08:00,2031-01-01 09:00": "choose the charger above",
        "BEGIN:VCALENDAR\nEND:VCALENDAR": "say which charger",
    }
    for text, cure in unclear.items():
        desk.choose_file("buses.csv", text)
        expect(desk.dialog).to_contain_text(cure)
        assert not API_WORDS.search(desk.dialog.inner_text())

    desk.choose_file("buses.csv", f"charger,out,end\nA,{DAY} 09:00,12:00\nB,{DAY} 09:00,12:00")
    expect(desk.dialog).to_contain_text("enter its header for From")
    fill(group(page, "Headers"), From="out")
    goes = desk.dialog.get_by_role("region", name="What goes")
    expect(goes).to_contain_text("1 future bus block on charger A")
    expect(desk.dialog.get_by_text("This removes")).to_have_count(1)
    expect(desk.dialog.get_by_role("row", name="van-1")).to_be_visible()
    look(page)
    press(desk.dialog, "Import")
    expect(desk.dialog).to_be_hidden()
    starts = [block["start"][:16] for block in stored(desk, "/calendars/A")["busy"]]
    assert starts == [f"{DAY}T09:00", f"{later}T06:00"]

    for section, button, text, row, label, value in (
        ("Buses", "Import buses", "A,Mon-Fri,22:00,05:30", "A Mon, Tue", "Until", "05:30"),
        ("Prices", "Import a tariff", "00:00,07:00,0.12", "Every day", "Price per kWh", "0.12"),
    ):
        visit(page, section)
        press(page, button)
        desk.choose_file("week.csv", text)
        expect(desk.dialog.get_by_role("row", name=row)).to_be_visible()
        press(desk.dialog, "Import")
        expect(desk.dialog).to_be_hidden()
        expect(page.get_by_label(label, exact=True)).to_have_value(value)


def test_the_site_is_described_and_then_shown_to_operators_and_drivers(page, server):
    desk = Desk(page, server, 4, site_limit_kw=200, public_booking=True)
    open_settings(desk)
    fill(group(page, "charger 2"), Features="long bay, step-free")
    group(page, "charger 4").get_by_label("Public").uncheck()
    saved(page)
    visit(page, "Hours and limits")
    for name in ("time to open", "closed date", "cabinet", "cabinet", "limit"):
        press(page, f"Add a {name}")
    for name in ("Sat", "Sun"):
        press(group(page, "time to open 1"), name)
    press(page, "Add one for a date")
    fill(page, **{"Closed on": DAY + timedelta(1)})
    fill(group(page, "limit 1"), **{"Limit (kW)": 90})
    fill(group(page, "limit 2"), From=f"{DAY}T10:00", Until=f"{DAY}T11:00", **{"Limit (kW)": 0})
    look(page)
    saved(page)
    visit(page, "Chargers")
    fill(group(page, "charger 1"), Charger="Gate")
    saved(page)
    assert [each["chargers"] for each in stored(desk)["cabinets"]] == [["Gate", "B"], ["C", "D"]]

    desk.open()
    desk.press("Add booking")
    press(desk.dialog, "long bay")
    fill(desk.dialog, **{"Expected arrival": f"{DAY}T08:00"})
    expect(desk.dialog.get_by_text("the opening hours are 09:00 to 17:00")).to_be_visible()
    fill(desk.dialog, **{"Expected arrival": f"{DAY}T12:00"})
    press(desk.dialog, "Book")
    expect(page.get_by_role("img", name="Cabinet K1 of Gate, B: at most 60 of 60")).to_be_attached()
    [booking] = desk.bookings()
    assert (booking["needs"], booking["session"]["charger_id"]) == (["long bay"], "B")
    desk.open()
    expect(page.get_by_title("Limit 90 kW")).to_be_attached()
    look(page)
    desk.press("Table")
    expect(desk.region("Hours and limits").get_by_text("Buses only")).to_be_visible()

    page.goto(f"{server.url}/book/{desk.id}")
    expect(page.get_by_text("Open every day, 09:00 to 17:00.")).to_be_visible()
    page.get_by_label("Day").select_option(str(DAY + timedelta(1)))
    expect(page.get_by_text("The depot is closed that day")).to_be_visible()
    page.get_by_label("Day").select_option(str(DAY))
    noon = page.get_by_role("button", name="12:00")
    expect(noon).to_be_visible()
    press(page, "step-free")
    expect(noon).to_be_hidden()
    look(page)
