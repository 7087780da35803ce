import pytest

from app.domain import doubts
from app.domain.booking import Booking
from app.domain.problem import Problem
from app.domain.station import Station
from app.domain.tariff import Tariff
from tests.harness import at, car, station

USUAL_PRICES = {"EUR": 0.11, "SEK": 0.8, "DKK": 0.75, "HUF": 45, "JPY": 14, "KRW": 130, "INR": 5}
USUAL_PRICES |= {"IDR": 1400, "PLN": 0.5, "KWD": 0.02, "CZK": 2.5, "USD": 0.03}


@pytest.mark.parametrize(("currency", "price"), USUAL_PRICES.items())
def test_a_price_per_mwh_is_doubted_in_every_currency(currency, price):
    assert doubts.amount_doubts([price, 0, -price], currency) == []
    assert not doubts.cannot_be_per_kwh([price], currency)
    assert "far above" in doubts.amount_doubts([price * 1000], currency)[0]
    assert doubts.cannot_be_per_kwh([price * 1000], currency)
    assert "far below" in doubts.amount_doubts([price / 1000], currency)[0]


def test_a_real_spike_passes_and_one_price_in_another_unit_does_not():
    assert doubts.amount_doubts([0.1] * 23 + [17.5], "AUD") == []
    assert "112.4 EUR" in doubts.amount_doubts([0.1] * 23 + [112.4], "EUR")[0]


def test_free_electricity_and_an_unknown_currency_are_not_doubted():
    assert doubts.amount_doubts([0, 0], "EUR") == doubts.amount_doubts([500], "XTS") == []


def test_one_band_in_cents_is_doubted():
    prices = {"08": 0.2, "09": 0.3, "10": 9}
    bands = [{"start": f"{h}:00", "end": f"{h}:30", "price": price} for h, price in prices.items()]
    assert doubts.tariff_doubts(Tariff(currency="EUR", default_price=0.2, bands=bands))
    assert not doubts.tariff_doubts(Tariff(currency="EUR", default_price=0.2, bands=bands[:2]))


@pytest.mark.parametrize(
    ("fields", "doubt"),
    [
        ({"initial_soc": 0.2, "target_soc": 0.8}, "write 80"),
        ({"initial_soc": 0, "target_soc": 1}, "write 100"),
        ({"initial_soc": 0.2, "target_soc": 80}, "write 20"),
        ({"initial_soc": 5, "target_soc": 80, "battery_kwh": 77_000}, "in Wh"),
        ({"initial_soc": 5, "target_soc": 80, "curve": [[0, 150], [1, 20]]}, "last state"),
        ({"initial_soc": 5, "target_soc": 80, "curve": [[0, 50_000]]}, "peaks"),
        ({"energy_kwh": 80, "battery_kwh": 60}, "more than battery_kwh"),
        ({"duration_minutes": 1.5}, "in hours"),
        ({"duration_minutes": 5400}, "in seconds"),
        ({"energy_kwh": 20, "max_power_kw": 11_000}, "in W,"),
        ({"initial_soc": 0, "target_soc": 80, "battery_kwh": 600, "max_wait_minutes": 0}, None),
    ],
)
def test_a_booking_in_other_units_is_doubted(fields, doubt):
    found = doubts.booking_doubts(Booking.parse({"expected_arrival": at("09:00"), **fields}))
    assert [doubt in each for each in found] == ([True] if doubt else [])


def test_a_large_batch_names_its_first_doubts_and_counts_the_rest():
    found = doubts.batch_doubts([Booking.parse(car("09:00", n)) for n in [30, *[1.5] * 25]])
    assert (found[0][:12], len(found), found[-1][:7]) == ("bookings[1]:", 11, "15 more")


def test_every_part_of_a_problem_is_judged():
    assert doubts.station_doubts(Station.parse(station(site_limit_kw=50))) == []
    tariff, chargers = {"currency": "EUR", "default_price": 30}, [{"id": "A", "power_kw": 22_000}]
    prices = [
        {"start": at("09:00"), "end": at("09:59"), "price": 0.1},
        {"start": at("10:00"), "end": at("11:00"), "price": 0.1},
    ]
    problem = {
        "station": station(chargers, tariff, site_limit_kw=0.5, taper_soc=0.8),
        "prices": prices,
        "calendars": {"A": {"weekly_busy": [{"start": "01:00", "end": "02:00", "load_kw": 9000}]}},
        "bookings": [car("09:00", 2)],
    }
    causes = "30 EUR", "power_kw", "taper_soc", "site_limit_kw", "09:59", "load_kw", "bookings[0]"
    found = doubts.problem_doubts(Problem.parse(problem))
    assert all(cause in each for cause, each in zip(causes, found, strict=True))
