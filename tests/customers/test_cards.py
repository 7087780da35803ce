from tests.harness import car


def test_any_card_of_a_fleet_starts_its_booking_on_that_charger(office):
    office.open(3)
    office.customer(cards=["c1", "c2"])
    vans = office.book_all(*[car("10:00", customer="vans")] * 2)
    places = [each["session"]["charger_id"] for each in vans]
    [spare] = {*"ABC"} - {*places}
    office.hear("started", "10:00", places[1], id_tag="C1")
    assert [office.fresh(each)["status"] for each in vans] == ["confirmed", "charging"]
    office.hear("started", "10:01", spare, id_tag="C2")
    assert office.fresh(vans[0])["session"]["charger_id"] == spare


def test_one_customers_card_never_charges_on_anothers_booking(office):
    office.customer(cards=["c1"])
    office.customer("taxis", cards=["c2"])
    van = office.book(car("10:00", customer="vans"))
    assert office.hear("started", "10:00", id_tag="C2")["reports"] == [{"booking_id": None}]
    assert office.fresh(van)["started_at"] is None
