"""Money: the report by week and by month, and demand charges."""

from datetime import date

import openpyxl
from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, assert_usable, from_now, zone_at
from tests.earnings import past_weeks


def test_earnings_show_the_money_and_the_hour_of_refusals_and_download(page, server):
    price = {"driver_price": {"per_kwh": 0.5}}
    desk = Desk(page, server, settings=price, arrival_std_minutes=0, max_wait_minutes=0)
    for name in ("served", "refused", "refused too"):
        desk.book(name, f"{DAY}T17:00")
    desk.visit(f"earnings&date={DAY}")
    # 60 kWh, bought at 0.30 and sold at 0.50.
    expect(page.locator(".figures")).to_contain_text("Margin€0.00and €12.00 to come")
    expect(page.get_by_role("img", name="17:00–18:00: 2 cars")).to_be_visible()
    days = desk.region("Day by day").get_by_role("row")
    expect(days).to_have_count(1 + 7)
    expect(days.nth(1)).to_contain_text("Mon")
    desk.press("Month")
    expect(page.get_by_role("heading", level=1)).to_have_text(f"{DAY:%B %Y}")
    expect(days.nth(DAY.day)).to_contain_text("€12.00")
    assert_usable(page)
    with page.expect_download() as saved:
        desk.press("Download as CSV")
    assert str(DAY.replace(day=28)) in saved.value.path().read_text()
    desk.press("Next month")
    expect(page.get_by_text("Everyone found room.")).to_be_visible()


def test_the_day_shows_what_its_cars_add_to_a_demand_charge(page, server):
    charges = [{"name": "Any hour", "price_per_kw": 2}]
    tariff = {"currency": "EUR", "default_price": 0.3, "demand_charges": charges}
    desk = Desk(page, server, tariff=tariff)
    desk.book("van-1", f"{DAY}T10:00")
    desk.open()
    expect(page.locator(".figures")).to_contain_text("and €120.00 for peak demand")
    desk.press("Table")
    expect(page.get_by_role("row", name="Any hour")).to_contain_text("60€120.00")


def test_an_idle_fee_is_on_the_statement_and_can_be_waived(page, server):
    price = {"driver_price": {"per_kwh": 0.5, "idle_per_minute": 1}}
    desk = Desk(page, server, settings=price | {"timezone": zone_at(12)}, no_show_minutes=30)
    booking = desk.book("van-1", from_now())
    desk.report(booking, "started", at=from_now(minutes=-50), charger_id="A")
    desk.report(booking, "finished", at=from_now(minutes=-7), energy_kwh=20, plugged_in=True)
    desk.report(booking, "left")
    desk.visit("earnings")
    desk.press("Statement…")
    with page.expect_download() as saved:
        desk.press("Download the statement as Excel")
    with saved.value.path().open("rb") as file:
        row = dict(zip(*openpyxl.load_workbook(file).active.values, strict=True))
    assert (row["reference"], row["price"], row["fees"]) == ("van-1", 10, 7)
    desk.open(None)
    desk.hold("van-1").click()
    desk.press("Waive the fee")
    expect(page.get_by_text("Its fee is waived.")).to_be_visible()


def test_past_weeks_show_their_bands_and_peaks_and_are_priced_again(page, clocked):
    def shows(days, start, end):
        sums = past_weeks.total(days, date(2025, *start), date(2025, *end))
        paid, cost = round(sums["revenue"], 2), round(sums["energy_cost"] + sums["demand_cost"], 2)
        margin = f"{'-' * (paid < cost)}€{abs(paid - cost):,.2f}"
        for words in (
            f"Margin{margin}",
            f"Paid by drivers€{paid:,.2f}",
            f"Electricity€{cost:,.2f}€{sums['demand_cost']:,.2f} of it for peak demand",
        ):
            expect(page.locator(".figures")).to_contain_text(words)
        return sums["energy_cost"]

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    past_weeks.live_through(clocked)
    days, true = past_weeks.earned(), past_weeks.earned(lambda _: 0.15)
    clocked.visit("/?station=s&page=earnings&date=2025-10-29")
    shows(days, (10, 27), (11, 2))
    press("Previous week")
    before = shows(days, (10, 20), (10, 26))
    sunday = page.get_by_role("row", name="Sun")
    expect(sunday).to_contain_text(f"160€97.00€{days[date(2025, 10, 26)]['energy_cost']:.2f}")
    press("Price again…")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("No cost would change.")
    press("Go back")

    prices = [{"start": "2025-10-01T00:00", "end": "2025-12-01T00:00", "price": 0.15}]
    clocked.send("POST", "/stations/s/prices", {"prices": prices})
    press("Price again…")
    after = past_weeks.total(true, date(2025, 10, 20), date(2025, 10, 26))["energy_cost"]
    expect(dialog).to_contain_text(f"Energy€{before:.2f}€{after:.2f}")
    assert_usable(page)
    press("Use the new costs")
    shows(true, (10, 20), (10, 26))
    press("Next week")
    shows(days, (10, 27), (11, 2))
