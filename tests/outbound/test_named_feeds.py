"""From the station's setting to a driver's quote, with a mock in the place of each provider."""

import pytest

from tests.harness import at, car, station
from tests.outbound.remote import empty_outboxes
from tests.outbound.test_providers import AGILE, ENERGINET, REPLIES, TOKEN

ENTSOE = {"provider": "entsoe", "area": "10Y1001A1001A82H", "token": TOKEN}
FEEDS = [
    ({"provider": "awattar", "area": "DE"}, "EUR", {}, [0.08731] * 3),
    (
        {"provider": "energy_charts", "area": "DE-LU"},
        "EUR",
        {"bzn": "DE-LU"},
        [0.08731, -0.0042, 0.061],
    ),
    (ENERGINET, "DKK", {"filter": '{"PriceArea":["DK1"]}'}, [0.65133, -0.03133, 0.45506]),
    (ENERGINET | {"exchange_rate": 11}, "SEK", {}, [0.96041, -0.0462, 0.671]),
    (AGILE, "GBP", {"period_from": "2027-01-09T23:00:00Z"}, [0.184, 0.184, -0.02]),
    (ENTSOE, "EUR", {"securityToken": TOKEN, "in_Domain": ENTSOE["area"]}, [0.08731] * 3),
]
"""With the currency, what the provider must be asked, and the three quarters from 10:00."""


@pytest.mark.parametrize(("feed", "currency", "asked", "quarters"), FEEDS)
def test_a_providers_prices_reach_a_quote_and_outlast_its_failure(
    lite, remote, feed, currency, asked, quarters
):
    def quoted():
        quote = lite.send("POST", "/quotes", {"station_id": "s", "booking": car("10:00", 45)})[
            "session"
        ]
        assert quote["start"] == at("10:00")
        return quote["cost"], quote["price"]

    def answer(request):
        understood = asked.items() <= request.query.items()
        return REPLIES[feed["provider"]] if understood else (400, {}, b"")

    tariff = {
        "currency": currency,
        "default_price": 2,
        "surcharges": [{"price": 0.1}],
        "tax_percent": 25,
    }
    settings = {"price_feed": feed | {"url": remote.url}, "driver_price": {"margin_percent": 50}}
    lite.send("PUT", "/stations/s", station(tariff=tariff) | settings)
    assert quoted()[0] == pytest.approx(45 * 2.1 * 1.25)
    remote.answer = answer
    empty_outboxes(lite)
    assert lite.get("/stations/s/price-feed")["status"] == "ok"
    cost = sum(15 * (price + 0.1) * 1.25 for price in quarters)
    assert quoted() == pytest.approx((cost, 1.5 * cost), abs=1e-4)

    remote.answer = 503, {}, b"Down for maintenance"
    lite.travel("06:00")
    empty_outboxes(lite)
    assert "503" in lite.get("/stations/s/price-feed")["error"]
    assert quoted() == pytest.approx((cost, 1.5 * cost), abs=1e-4)
