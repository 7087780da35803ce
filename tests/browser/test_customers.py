"""A fleet from its contract to its statement, and an attendant's pages."""

import csv
from datetime import UTC, datetime

from playwright.sync_api import expect

from app.domain.access import Grant
from app.services.access.keys import create_key
from tests.browser.desk import assert_usable
from tests.harness import DAY, car, station


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign_in(page, depot, role):
    key = create_key(depot.database, Grant(role=role, client=f"the {role}"), depot.now)
    page.add_init_script(f"location.host && sessionStorage.setItem('chargeslot.key', '{key}')")
    depot.http.headers["Authorization"] = f"Bearer {key}"


def open_station(depot):
    body = station(2, no_show_minutes=30) | {"driver_price": {"per_kwh": 0.5}}
    depot.send("PUT", "/stations/s", body)


def test_a_fleet_is_made_booked_for_weeks_and_billed(page, clocked):
    open_station(clocked)
    sign_in(page, clocked, "operator")
    clocked.visit("/?page=settings&section=customers")
    press(page, "Add a customer")
    page.get_by_label("Name", exact=True).fill("Parcel vans")
    page.get_by_label("Drivers pay").select_option("per_kwh")
    page.get_by_label("Driver's price per kWh").fill("0.35")
    page.get_by_label("Plates").fill("B-PV 1, B-PV 2")
    assert_usable(page)
    press(page, "Save")
    expect(page.get_by_text("€0.35 a kWh · 2 plates")).to_be_visible()

    clocked.visit(f"/?date={DAY}&task=NewBooking")
    press(page, "Energy")
    page.get_by_label("Plate or name").fill("Van")
    page.get_by_label("Customer").select_option(label="Parcel vans")
    expect(page.get_by_role("status", name="Quote")).to_contain_text("Driver pays €14.00")
    page.get_by_label("Repeat it").check()
    press(page, "Wed")
    page.get_by_label("Until").fill("2027-01-18")
    page.get_by_label("Cars each day").fill("2")
    assert_usable(page)
    press(page, "Book")
    expect(page.get_by_role("dialog")).to_contain_text("CustomerParcel vans")
    booked = clocked.get("/bookings", customer="parcel-vans")["items"]
    assert [(each["vehicle"], each["expected_arrival"][8:10]) for each in booked] == [
        (van, day) for van in ("Van 1", "Van 2") for day in ("12", "14", "15", "18")
    ]

    clocked.visit(f"/?date=2027-01-14&booking={booked[1]['id']}")
    press(page, "Edit")
    page.get_by_label("Energy (kWh)").fill("20")
    page.get_by_label("Change its later days too").check()
    press(page, "Save")
    clocked.visit(f"/?date=2027-01-15&booking={booked[2]['id']}")
    press(page, "Cancel booking")
    press(page, "Cancel this and later days")
    page.get_by_text("Who changed what").click()
    edits = page.locator(".edits > li")
    expect(edits.first).to_contain_text("the operator")
    expect(edits.nth(1)).to_contain_text("Need (kWh): 40 → 20")
    assert [(each["energy_kwh"], each["status"]) for each in map(clocked.fresh, booked[:5])] == [
        (40, "confirmed"),
        (20, "confirmed"),
        *[(20, "cancelled")] * 2,
        (40, "confirmed"),
    ]

    clocked.travel("13:00")
    clocked.report(booked[0], "started", "12:00")
    clocked.send(
        "POST", f"/bookings/{booked[0]['id']}/events", {"type": "finished", "energy_kwh": 30}
    )
    page.clock.set_fixed_time(datetime(2027, 1, 12, 12, tzinfo=UTC))
    clocked.visit("/?page=settings&section=customers")
    press(page, "Statement: Parcel vans")
    expect(page.get_by_role("dialog")).to_contain_text("Total€10.50")
    assert_usable(page)
    with page.expect_download() as saved:
        press(page, "Download the statement as CSV")
    rows = csv.DictReader(saved.value.path().read_text().splitlines())
    assert sum(float(each["total"]) for each in rows) == 10.5


def test_the_audit_shows_a_price_before_and_after(page, clocked):
    open_station(clocked)
    sign_in(page, clocked, "operator")
    clocked.send(
        "PUT", "/stations/s", clocked.get("/stations/s") | {"driver_price": {"per_kwh": 2}}
    )
    clocked.book_all(*(car(f"{hour:02}:00") for hour in range(20)))
    clocked.visit("/?page=settings&section=audit")
    expect(page.locator(".edits > li")).to_have_count(30)
    press(page, "Show older")
    changed = page.get_by_role("listitem").filter(has_text="Settings changed by the operator")
    expect(changed).to_contain_text("Driver price › Per kWh: 0.5 → 2")
    assert_usable(page)
    page.get_by_label("Show").select_option("key")
    expect(page.locator(".edits > li")).to_have_count(1)


def test_an_attendant_has_the_yard_and_the_day_with_no_cost_on_them(page, clocked):
    open_station(clocked)
    booking = clocked.book(car("10:00", vehicle="B-XY 1"))
    clocked.travel("09:55")
    sign_in(page, clocked, "attendant")
    clocked.visit("/?page=settings")
    expect(page.get_by_role("navigation", name="Pages").get_by_role("link")).to_have_text(
        ["Yard", "Day"]
    )
    press(page, "20 kWh")
    expect(page.get_by_role("dialog")).to_be_visible()
    assert len(clocked.get("/bookings")["items"]) == 2
    clocked.visit(f"/?page=day&booking={booking['id']}")
    expect(page.get_by_role("dialog")).to_contain_text("Driver pays€15.00")
    press(page, "Edit")
    expect(page.get_by_role("status", name="Quote")).to_contain_text("Available")
    text = page.locator("body").inner_text()
    assert [word for word in ("Electricity", "ost", "€0.00", "NaN") if word in text] == []
    assert_usable(page)
