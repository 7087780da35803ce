"""A dispatcher imports the rotations on a phone, and prints who parks where."""

from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, assert_usable

TABLE = f"id,date,leaves,returns,km,bus\n101,{DAY},06:00,18:00,100,<b>E7</b>"


def test_rotations_are_imported_printed_downloaded_and_removed(page, server):
    desk = Desk(page, server, 2)
    page.refusals.append(422)
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(f"{server.url}/?station={desk.id}&page=settings&section=buses")
    desk.press("Import rotations")
    desk.choose_file("week.csv", TABLE)
    expect(desk.dialog).to_contain_text("Say what a bus uses: enter it above")
    page.get_by_label("Use (kWh a km)").fill("1.2")
    page.get_by_label("Usable battery (kWh)").fill("100")
    expect(desk.dialog.get_by_role("row", name="needs 120.0 kWh")).to_be_visible()
    page.get_by_label("Usable battery (kWh)").fill("300")
    page.get_by_text("Which trips, and when").click()
    page.get_by_label("Days to repeat on").fill("daily")
    expect(desk.dialog).to_contain_text("1, every week")
    assert_usable(page)
    desk.press("Import")
    expect(desk.dialog).to_be_hidden()

    desk.press("Who parks where")
    page.get_by_label("Day", exact=True).fill(str(DAY))
    row = desk.dialog.get_by_role("row", name="<b>E7</b> A 18:00 18:00 20:00")
    expect(row).to_be_visible()
    assert_usable(page)
    with page.expect_download() as saved:
        desk.press("CSV")
    assert f"<b>E7</b>,A,{DAY}T18:00" in saved.value.path().read_text()
    page.emulate_media(media="print")
    expect(row).to_be_visible()
    expect(page.get_by_text("From rotations")).to_be_hidden()
    page.emulate_media(media="screen")
    desk.press("Close")

    desk.press("Park anew")
    expect(page.get_by_text("The buses were parked anew.")).to_be_visible()
    desk.press("Remove the rotations")
    desk.press("Remove")
    expect(page.get_by_role("button", name="Who parks where")).to_be_hidden()
    assert server.http.get(f"/stations/{desk.id}/rotations").json()["blocks"] == []
