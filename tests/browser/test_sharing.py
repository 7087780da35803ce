"""The day at a station whose chargers are shared."""

import re

from playwright.sync_api import expect

from tests.browser.desk import DAY, SHARED, Desk, assert_usable, from_now, zone_at


def test_a_forecast_names_no_charger_and_looks_firm_only_after_check_in(page, server):
    desk = Desk(page, server, settings={"timezone": zone_at(12)}, **SHARED)
    booking = desk.book("van-1", from_now(minutes=1))
    desk.open(None)
    expect(desk.hold("van-1")).to_have_css("border-top-style", "dashed")
    expect(page.get_by_role("img", name="Chance of a long wait")).to_be_visible()
    desk.hold("van-1").click()
    expect(desk.dialog).to_contain_text("The charger is named at check-in.")
    expect(desk.dialog).not_to_contain_text(re.compile(r"Hold|Charger A"))
    assert_usable(page)
    desk.send("POST", f"/bookings/{booking['id']}/events", {"type": "arrived"})
    expect(desk.hold("van-1")).to_have_css("border-top-style", "solid")


def test_a_forecast_that_shifts_with_no_event_moves_on_the_page(page, server):
    def events():
        return server.http.get("/events", params={"station_id": desk.id}).json()["items"]

    desk = Desk(page, server, **SHARED)
    desk.book("van-1", f"{DAY}T10:00", max_wait_minutes=240, arrival_std_minutes=0)
    desk.open()
    expect(desk.hold("van-1")).to_have_accessible_name(re.compile("forecast 10:00"))
    before = events()
    cheap = {"start": f"{DAY}T12:00", "end": f"{DAY}T13:00", "price": 0.05}
    desk.send("POST", f"/stations/{desk.id}/prices", {"prices": [cheap]})
    expect(desk.hold("van-1")).to_have_accessible_name(re.compile("forecast 12:00"))
    assert events() == before


def test_the_chance_of_a_wait_is_given_by_hour_and_the_methods_in_plain_words(page, server):
    desk = Desk(page, server, **SHARED)
    desk.book("first", f"{DAY}T10:00")
    desk.book("second", f"{DAY}T10:55")
    risk = max(each["session"]["wait_risk"] for each in desk.bookings())
    assert risk > 0.01
    desk.open()
    desk.press("Table")
    shown = page.get_by_role("row", name=re.compile("^10:00")).get_by_role("cell").nth(1)
    assert 0 <= float(shown.inner_text().removesuffix(" %")) - risk * 100 < 1
    desk.press("Plan again")
    desk.press("Plan")
    expect(desk.dialog).to_contain_text("Planned.")
    desk.press("Close")
    desk.press("Compare")
    desk.dialog.get_by_role("button", name="Compare").click()
    expect(desk.dialog.get_by_role("row", name="In use here")).to_contain_text("Shared chargers")
    assert "saa" not in desk.dialog.inner_text()
