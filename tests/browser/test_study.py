"""The page What if."""

from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, assert_usable

_PATIENCE = 120_000


def test_a_change_is_studied_and_applied_after_its_preview(page, server):
    desk = Desk(page, server, 2, settings={"driver_price": {"per_kwh": 0.5}})
    desk.book("late van", f"{DAY}T21:00")
    desk.visit("study")
    page.get_by_label("Cars a day").fill("8")
    page.get_by_label("Days to live").fill("2")
    desk.press("A change of my own")
    page.get_by_label("Open every day from").fill("08:00")
    desk.press("Run the study")
    expect(page.get_by_role("alert")).to_contain_text("both the opening and the closing time")
    page.get_by_label("Until").fill("12:00")
    desk.press("Run the study")
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    page.reload()
    expect(desk.region("In short")).to_contain_text("'With the change' loses", timeout=_PATIENCE)
    expect(page.get_by_role("row", name="As it is")).to_contain_text("16")
    assert_usable(page)

    desk.press("Apply With the change")
    expect(desk.dialog).to_contain_text("Every day, 08:00 to 12:00")
    expect(desk.dialog).to_contain_text("late van")
    assert server.http.get(f"/stations/{desk.id}").json()["opening_hours"] == []
    desk.press("Apply")
    expect(page.get_by_text("The station has changed since this study.")).to_be_visible()
    [hours] = server.http.get(f"/stations/{desk.id}").json()["opening_hours"]
    assert (hours["start"], hours["end"]) == ("08:00", "12:00")

    page.get_by_label("Days to live").fill("300")
    desk.press("Run the study")
    desk.press("Cancel")
    expect(page.get_by_text("Cancelled. Nothing changed.")).to_be_visible()
