"""Settings that could lose a bus, a key or money are asked about, or refused with the reason."""

from datetime import timedelta
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, assert_usable
from tests.browser.test_settings import fill, group, open_settings, press, saved, stored, visit
from tests.server import Server

STAYS = Path(__file__).parents[2] / "examples" / "stays.csv"


def test_past_sessions_are_imported_and_what_was_learnt_is_said(page, server):
    desk = Desk(page, server)
    open_settings(desk, "booking")
    expect(page.get_by_text("No stay is on record yet.")).to_be_visible()
    press(page, "Import past sessions")
    with page.expect_download():
        press(page, "Download an empty table")
    desk.choose_file("export.csv", STAYS.read_text())
    expect(desk.dialog.get_by_role("row")).to_have_count(1 + 12)
    assert_usable(page)
    press(desk.dialog, "Import")
    expect(desk.dialog).to_be_hidden()
    ratio = stored(desk, "/risk")["stays"]["ratio"]
    said = f"Cars here stay {ratio:.1f} times as long as their charge. From 12 stays."
    expect(page.get_by_role("main")).to_contain_text(said)
    press(page, "Forget imported ones")
    press(page, "Forget them")
    expect(page.get_by_text("No stay is on record yet.")).to_be_visible()


def test_drafts_follow_a_renamed_charger(page, server):
    desk = Desk(page, server, 2)
    open_settings(desk, "buses")
    press(page, "Add a weekly bus")
    press(group(page, "On chargers"), "B")
    press(page, "Add a dated bus")
    fill(page, Comes=f"{DAY}T09:00", Leaves=f"{DAY}T10:00")
    assert_usable(page)
    visit(page, "Connections")
    page.get_by_label("B connects").check()
    visit(page, "Chargers")
    fill(group(page, "charger 1"), **{"Charger": "Gate", "Power (kW)": 90})
    saved(page)
    for section in ("Buses", "Connections"):
        visit(page, section)
        saved(page)
    calendars = stored(desk, "/calendars")
    assert {key: (len(c["weekly_busy"]), len(c["busy"])) for key, c in calendars.items()} == {
        "Gate": (1, 1),
        "B": (0, 0),
    }
    gate, other = stored(desk)["chargers"]
    assert (gate["id"], gate["power_kw"], other["ocpp"]["identity"]) == ("Gate", 90, "B")


def test_a_price_in_cents_is_asked_about_and_its_correction_reaches_the_bookings(page, server):
    desk = Desk(page, server, settings={"driver_price": {"per_kwh": 0.1}})
    page.goto(f"{server.url}/?station={desk.id}&date={DAY}&task=NewBooking")
    quote = "Costs the depot €18.00, which is more than the driver pays."
    expect(page.get_by_label("Quote")).to_contain_text(quote)
    open_settings(desk, "prices")
    fill(page, **{"Driver's price per kWh": 59})
    press(page, "Save")
    expect(desk.dialog).to_contain_text("If that is in cents, write 0.59.")
    saved(page, "Save anyway")
    booking = desk.book("van-1", f"{DAY}T10:00", duration_minutes=20)
    fill(page, **{"Driver's price per kWh": 0.59})
    saved(page)
    press(page, "Price them again")
    expect(page.get_by_text("1 booking priced again.")).to_be_visible()
    told = server.http.get("/events", params={"booking_id": booking["id"]}).json()["items"]
    assert [each["session"]["price"] for each in told[-2:]] == [1180, 11.8]


def test_an_import_keeps_the_night_before_and_asks_again_if_a_driver_has_booked(page, server):
    desk, later = Desk(page, server, 2), DAY + timedelta(1)
    night = {"start": f"{DAY}T00:30", "end": f"{DAY}T05:00"}
    noon = {"start": f"{DAY}T09:00", "end": f"{DAY}T15:00"}
    desk.send(
        "PUT", f"/stations/{desk.id}/calendars", {"A": {"busy": [night]}, "B": {"busy": [noon]}}
    )
    open_settings(desk, "buses")
    press(page, "Import buses")
    rows = [f"A,{day} 09:00,{day} 15:00" for day in (DAY, later)]
    desk.choose_file("buses.csv", "\n".join(["charger,start,end", *rows]))
    expect(desk.dialog).to_contain_text("keep the buses that they have on its dates: B.")
    expect(desk.region("What goes")).to_be_visible()
    page.get_by_label("It replaces").select_option(label="Only from its first bus to its last")
    expect(desk.region("What goes")).to_be_hidden()
    expect(desk.dialog).to_contain_text("Nobody would lose a place.")
    desk.book("van-1", f"{DAY}T11:00")
    press(desk.dialog, "Import")
    expect(desk.dialog.get_by_role("row", name="van-1")).to_contain_text("Loses its place")
    assert desk.bookings()[0]["status"] == "confirmed"
    press(desk.dialog, "Import")
    expect(desk.dialog).to_be_hidden()
    assert len(stored(desk, "/calendars/A")["busy"]) == 3


def test_a_removed_charger_has_one_row_for_its_buses_and_leaves_no_outage_behind(page, server):
    desk = Desk(page, server, 2)
    weekly = {"weekly_busy": [{"start": "22:00", "end": "05:00"}]}
    desk.send("PUT", f"/stations/{desk.id}/calendars/B", weekly)
    desk.send(
        "POST",
        f"/stations/{desk.id}/outages",
        {"charger_id": "B", "start": f"{DAY}T08:00", "end": f"{DAY}T09:00"},
    )
    open_settings(desk)
    press(page, "Remove charger 2")
    press(page, "Save")
    expect(desk.dialog.locator("tbody tr")).to_contain_text(["Buses on B"])
    expect(desk.dialog.locator("tbody tr")).to_have_count(1)
    saved(page, "Save anyway")
    desk.open()
    expect(page.get_by_text("Out of order:")).to_be_hidden()


def test_a_first_visit_keeps_its_bus_its_night_price_and_its_key(page, tmp_path):
    with Server(tmp_path) as server:
        page.refusals.append(401)
        page.goto(server.url)
        fill(page, **{"Name": "north", "Night price per kWh": 0.12})
        press(page, "Add a weekly bus")
        for name in ("A1", "A2", "A3", "Remove charger 4", "Make the station"):
            press(page, name)
        expect(page.get_by_role("alert")).to_contain_text("Weekly bus 1 is on a charger that is no")
        press(page, "A1")
        press(page, "Make the station")
        expect(page.get_by_role("dialog")).to_be_visible(timeout=120_000)
        [band] = server.http.get("/stations/north").json()["tariff"]["bands"]
        assert (band["start"], band["end"], band["price"]) == ("22:00", "06:00", 0.12)

        page.goto(f"{server.url}/?page=settings&section=keys")
        fill(page, **{"Your name": "office"})
        press(page, "Make the key")
        own = page.get_by_label("Key of office", exact=True).input_value()
        page.reload()
        expect(page.get_by_label("Key of office", exact=True)).to_have_value(own)
        press(page, "Sign out")
        expect(page.get_by_role("dialog")).to_contain_text("Without it you cannot get back in.")
        press(page, "Go back")

        expect(page.get_by_label("Station", exact=True)).to_contain_text("New station…")
        asked = {"client": "gate", "role": "operator", "stations": ["north"]}
        made = server.http.post("/keys", json=asked, headers={"Authorization": f"Bearer {own}"})
        page.evaluate("key => sessionStorage.setItem('chargeslot.key', key)", made.json()["key"])
        page.reload()
        expect(page.get_by_label("Station", exact=True)).to_have_text("north")
        page.goto("about:blank")
