from playwright.sync_api import expect

from tests.browser.desk import assert_usable, from_now


def test_readings_that_were_set_aside_are_shown_and_can_be_overruled(page, yard):
    desk = yard(2)
    for charger in "AB":
        desk.book(f"van-{charger}", from_now(), id_tag=charger)
        for kind, ago, kwh in ("started", 30, 500), ("metered", 20, 508), ("finished", 10, 560):
            read = {"at": from_now(minutes=-ago), "meter_kwh": kwh, "id_tag": charger}
            desk.charger_says(kind, charger, **read)
    desk.open(None)
    notice = page.get_by_text("A reading was set aside: 560 kWh")
    desk.hold("van-A").click()
    expect(notice).to_contain_text("The others give 8 kWh.")
    assert_usable(page)
    desk.press("Count 60 kWh…")
    desk.press("Save")
    expect(desk.dialog.first).to_contain_text("Energy60 kWh, metered")
    expect(notice).to_have_count(0)
    desk.press("Close")
    desk.hold("van-B").click()
    desk.press("8 kWh is right")
    expect(notice).to_have_count(0)
    assert sorted(each["session"]["price"] for each in desk.bookings()) == [4, 30]
