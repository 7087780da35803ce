"""Each reply in `replies/` has its provider's shape, with numbers that are made up."""

import gzip
import json
from datetime import UTC, datetime
from pathlib import Path

import pytest

from app.domain.station import Station
from app.outbound import calls
from app.outbound.calls import CallFailed, Calls
from app.outbound.prices.providers import Fetch
from app.settings import Settings
from tests.harness import station

REPLIES = {each.stem: each.read_bytes() for each in Path(__file__).with_name("replies").iterdir()}
NOW = datetime(2027, 1, 11, 12, tzinfo=UTC)
AGILE = {"provider": "octopus", "tariff_code": "E-1R-AGILE-24-10-01-C"}
ENERGINET = {"provider": "energinet", "area": "DK1"}
TOKEN = "0f3c-made/up+token-9a71"


def fetch(feed, currency="EUR", tax=0, through=None, token=""):
    tariff = {"currency": currency, "default_price": 0.3, "tax_percent": tax}
    depot = Station.parse(station(tariff=tariff) | {"price_feed": feed})
    if through is None:
        through = Calls(Settings(allow_private_urls=True, outbound_hosts="127.0.0.1"), 30)
    read = Fetch(through, depot, depot.price_feed, token, NOW).prices()
    return [(f"{each.start:%d %H:%M}-{each.end:%H:%M}", each.price) for each in read.value]


class Recorded(list):
    def __init__(self, provider):
        self.reply = REPLIES[provider]

    def get(self, address, credentials):
        self.append((address, credentials))
        return self.reply


QUARTERS = [("12 10:00-10:15", 0.08731), ("12 10:15-10:30", -0.0042), ("12 10:30-10:45", 0.061)]
RATES = [("12 10:00-10:30", 0.1932), ("12 10:30-11:00", -0.021), ("12 11:00-11:30", 0.315)]


@pytest.mark.parametrize(
    ("feed", "address", "prices"),
    [
        (
            {"provider": "awattar", "area": "AT"},
            "https://api.awattar.at/v1/marketdata?start=1799535600000&end=1799881200000",
            [("12 10:00-11:00", 0.08731), ("12 11:00-12:00", -0.0042)],
        ),
        (
            {"provider": "energy_charts", "area": "DE-LU"},
            "https://api.energy-charts.info/price?bzn=DE-LU&start=1799535600&end=1799881199",
            QUARTERS,
        ),
        (
            ENERGINET,
            "https://api.energidataservice.dk/dataset/DayAheadPrices?start=2027-01-10"
            "&end=2027-01-14&filter=%7B%22PriceArea%22%3A%5B%22DK1%22%5D%7D&sort=TimeUTC%20asc"
            "&limit=1000&offset=0",
            QUARTERS,
        ),
        (
            AGILE,
            "https://api.octopus.energy/v1/products/AGILE-24-10-01/electricity-tariffs"
            "/E-1R-AGILE-24-10-01-C/standard-unit-rates/?period_from=2027-01-09T23%3A00%3A00Z"
            "&period_to=2027-01-13T23%3A00%3A00Z&page_size=1500",
            RATES,
        ),
        (
            {"provider": "entsoe", "area": "10Y1001A1001A82H"},
            "https://web-api.tp.entsoe.eu/api?documentType=A44&contract_MarketAgreement.type=A01"
            "&in_Domain=10Y1001A1001A82H&out_Domain=10Y1001A1001A82H&periodStart=202701092300"
            "&periodEnd=202701132300&securityToken=key"
            "&classificationSequence_AttributeInstanceComponent.position=1",
            [("12 10:00-10:45", 0.08731), ("12 10:45-11:00", -0.0042)],
        ),
    ],
    ids=["awattar", "energy_charts", "energinet", "octopus", "entsoe"],
)
def test_a_provider_is_asked_in_its_own_words_and_read_per_kwh(feed, address, prices):
    name = feed["provider"]
    asked, currency = Recorded(name), "GBP" if name == "octopus" else "EUR"
    assert fetch(feed, currency, through=asked, token="key" * (name == "entsoe")) == prices
    assert asked == [(address, {})]


def test_a_zone_with_one_auction_is_not_asked_for_a_sequence():
    asked = Recorded("entsoe")
    fetch({"provider": "entsoe", "area": "10YNL----------L"}, through=asked, token="key")
    assert "Sequence" not in asked[0][0]


def test_energinet_is_read_in_kroner_or_converted_from_euros():
    assert fetch(ENERGINET, "DKK", through=Recorded("energinet"))[0][1] == 0.65133
    converted = fetch(ENERGINET | {"exchange_rate": 10}, "SEK", through=Recorded("energinet"))
    assert converted[0][1] == 0.8731


def test_energinets_pages_are_joined(remote):
    whole = json.loads(REPLIES["energinet"])

    def one_record(request):
        records = whole["records"][int(request.query["offset"]) :][:1]
        return json.dumps(whole | {"records": records}).encode()

    remote.answer = one_record
    assert fetch(ENERGINET | {"url": remote.url}) == QUARTERS
    assert len(remote.requests) == 3


@pytest.mark.parametrize("feed", [AGILE, {}])
def test_octopus_pages_are_joined_but_not_without_end_or_across_servers(remote, feed):
    whole, feed = json.loads(REPLIES["octopus"]), feed | {"url": remote.url}

    def one_rate(request):
        page = int(request.query.get("page", 1))
        following = f"{remote.url}/?page={page + 1}" if page < 3 else None
        return json.dumps({"next": following, "results": [whole["results"][page - 1]]}).encode()

    remote.answer = one_rate
    assert fetch(feed, "GBP") == RATES
    for following, cause in ((remote.url, "50 pages"), ("http://other.test/", "same server")):
        remote.answer = json.dumps(whole | {"next": following}).encode()
        with pytest.raises(CallFailed, match=cause):
            fetch(feed, "GBP")


def test_vat_is_not_counted_twice():
    assert fetch(AGILE, "GBP", tax=20, through=Recorded("octopus"))[0][1] == 0.184


def test_a_fixed_rate_with_no_end_holds_for_the_days_asked_for():
    asked, since = Recorded("octopus"), {"valid_from": "2024-04-01T00:00:00Z", "valid_to": None}
    rates = [
        since | {"value_exc_vat": 1, "value_inc_vat": pence, "payment_method": method}
        for pence, method in ((26, "NON_DIRECT_DEBIT"), (24, "DIRECT_DEBIT"))
    ]
    asked.reply = json.dumps({"results": rates}).encode()
    assert fetch(AGILE, "GBP", through=asked) == [("10 00:00-00:00", 0.24)]


def test_any_file_is_read_with_the_options_of_an_upload(remote):
    remote.answer = b"start;end;ours\n12/01/2027 09:00;12/01/2027 10:00;87,5\n"
    options = {"columns": ["price:ours [EUR/MWh]"], "date_order": "dmy", "timezone": "UTC"}
    assert fetch({"url": remote.url, "options": options}) == [("12 10:00-11:00", 0.0875)]
    own = {"start": "2027-01-12T10:00", "end": "2027-01-12T11:00", "price": 0.2}
    remote.answer = json.dumps({"prices": [own]}).encode()
    assert fetch({"url": remote.url}) == [("12 10:00-11:00", 0.2)]


def test_a_packed_file_counts_at_its_full_size(remote, monkeypatch):
    monkeypatch.setattr(calls, "MOST_BYTES", 1000)
    remote.answer = gzip.compress(REPLIES["awattar"] + b" " * 1000)
    with pytest.raises(CallFailed, match="over 1,000"):
        fetch({"url": remote.url})


def test_a_token_goes_where_the_address_marks_it_or_else_into_a_header(remote):
    remote.answer = REPLIES["awattar"]
    fetch({"url": remote.url + "/?apikey={token}"}, token=TOKEN)
    fetch({"url": remote.url}, token=TOKEN)
    sent = [(each.query, each.headers.get("Authorization")) for each in remote.requests]
    assert sent == [({"apikey": TOKEN}, None), ({}, f"Bearer {TOKEN}")]


@pytest.mark.parametrize(("token", "before"), [(TOKEN, 0), (TOKEN, 285), ("0f3c-made", 0)])
def test_a_token_that_the_server_repeats_is_not_passed_on_even_in_part(remote, token, before):
    remote.answer = f"<A><Reason><text>{'.' * before}{token}</text></Reason></A>".encode()
    with pytest.raises(CallFailed, match="ENTSO-E's answer") as failure:
        fetch({"url": remote.url}, token=token)
    assert "0f3c" not in str(failure.value)
