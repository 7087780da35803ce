"""A page's download has the page's rows, names and figures."""

import csv
from datetime import datetime

import icalendar
import openpyxl
from playwright.sync_api import expect

from tests.browser.desk import DAY, Desk, from_now


def saved(desk, *buttons):
    with desk.page.expect_download() as download:
        for name in buttons:
            desk.press(name)
    return download.value.path()


def test_the_days_file_has_the_tables_names_and_stages(page, yard):
    desk = yard(3, max_wait_minutes=0, arrival_std_minutes=0)
    names = ("B-DONE 1", "B-GONE 2", "B-OFF 3", "B-NEXT 4", "B-WAITS 5")
    cars = [desk.book(None, from_now(minutes=40 * n), vehicle=name, duration_minutes=20)
            for n, name in enumerate(names)]  # fmt: skip
    desk.book(None, from_now(hours=-5), vehicle="B-PAST 6")
    desk.report(cars[0], "started", charger_id="A")
    desk.report(cars[0], "finished", energy_kwh=10, plugged_in=True)
    for event in ("arrived", "left"):
        desk.report(cars[1], event)
    desk.send("DELETE", f"/bookings/{cars[2]['id']}")
    desk.report(cars[4], "arrived")
    desk.open(None)
    desk.press("Table")
    rows = desk.region("Bookings").locator("tbody tr")
    expect(rows).to_have_count(6)
    shown = [row.get_by_role("cell").all_inner_texts()[:3] for row in rows.all()]
    filed = [*csv.DictReader(saved(desk, "Download", "CSV table").read_text().splitlines())]
    assert [[each["Booking"], each["Status"], each["Expected"][11:]] for each in filed] == shown
    assert {each["Booking"]: each["Driver pays (EUR)"] for each in filed}["B-DONE 1"] == "5.00"
    text = saved(desk, "Download", "Calendar (iCalendar)").read_text()
    assert "B-NEXT 4 (forecast)" in [
        e["summary"] for e in icalendar.Calendar.from_ical(text).events
    ]


def test_the_earnings_add_up_on_the_page_and_in_a_workbook_with_real_dates(page, server):
    tariff = {"currency": "EUR", "default_price": 0.3}
    desk = Desk(page, server, tariff=tariff, settings={"driver_price": {"per_kwh": 0.6}})
    # Paid 25.87, and bought for 12.934: 12.936 would be shown as a cent less than the difference.
    desk.book("van-1", f"{DAY}T10:00", duration_minutes=None, energy_kwh=43.113)
    desk.visit(f"earnings&date={DAY}")
    expect(page.locator(".figures")).to_contain_text("€12.94 to comePaid by drivers€0.00and €25.87")
    with saved(desk, "Download as Excel").open("rb") as file:
        header, *days = openpyxl.load_workbook(file).active.values
    [day] = [dict(zip(header, each, strict=True)) for each in days[:-1] if each[7]]
    assert (day["Day"], day["Margin to come"]) == (datetime(DAY.year, DAY.month, DAY.day), 12.94)
