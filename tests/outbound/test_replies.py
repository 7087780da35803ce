"""What a reply says besides its prices reaches the operator."""

import gzip
import json
import re

import pytest

from tests.harness import station
from tests.outbound.test_price_feeds import ENTSOE, TOKEN, follow, prices
from tests.outbound.test_providers import AGILE, ENERGINET, REPLIES

A44 = REPLIES["entsoe"].decode()
SERIES = re.search("<TimeSeries>.*</TimeSeries>", A44, re.DOTALL)[0]
TOMORROW = SERIES.replace("01-12", "01-13").replace("87.31", "500")
OTHERS = {
    "A07": TOMORROW.replace("Agreement.type>A01", "Agreement.type>A07"),
    "2": TOMORROW.replace("position>1</class", "position>2</class"),
}
AWATTAR = {"provider": "awattar", "area": "DE"}
CHARTS = {"provider": "energy_charts", "area": "FI"}
ENTSOE = ENTSOE | {"token": TOKEN}
PAGE = b"<!DOCTYPE html>\n<html><head><title>Back at noon</title></head><body></body></html>"


def document(*series):
    return A44.replace(SERIES, "".join(series)).encode()


def reason(text):
    return f"<Acknowledgement><Reason><text>{text}</text></Reason></Acknowledgement>".encode()


@pytest.mark.parametrize("name", OTHERS)
def test_another_auction_is_left_out_unless_it_is_asked_for(lite, remote, name):
    remote.answer = document(OTHERS[name])
    assert "only prices of another auction" in follow(lite, remote, **ENTSOE)["error"]
    remote.answer = document(SERIES, OTHERS[name], OTHERS[name])
    [warning] = follow(lite, remote, **ENTSOE, exchange_rate=1)["warnings"]
    assert (f"{name}) were left out" in warning, prices(lite)) == (True, [0.08731, -0.0042])
    follow(lite, remote, **ENTSOE, options={"series": name})
    assert 0.5 in prices(lite)


def test_a_day_that_is_given_twice_is_read_once_if_the_two_agree(lite, remote):
    remote.answer = document(SERIES, SERIES.replace("87.31", "12"))
    assert "series" in follow(lite, remote, **ENTSOE)["error"]
    remote.answer = document(SERIES, SERIES)
    assert follow(lite, remote, **ENTSOE, exchange_rate=1)["error"] is None
    assert prices(lite) == [0.08731, -0.0042]


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"license_info": "CC BY 4.0 from SMARD.de"}, ["CC BY 4.0 from SMARD.de", "Name that"]),
        ({"license_info": "For private use only."}, ["For private use only", "commercial"]),
        ({"license_info": None, "deprecated": True}, ["deprecated"]),
    ],
)
def test_the_terms_of_energy_charts_are_shown(lite, remote, fields, said):
    remote.answer = json.dumps(json.loads(REPLIES["energy_charts"]) | fields).encode()
    warning = follow(lite, remote, **CHARTS)["warnings"][0]
    assert [each for each in said if each in warning] == said


@pytest.mark.parametrize(
    ("product", "doubted"),
    [("AGILE-OUTGOING-19-05-13", True), ("FLUX-EXPORT-23-02-14", True), ("AGILE-24-10-01", False)],
)
def test_an_export_tariff_is_questioned(depot, product, doubted):
    feed = AGILE | {"tariff_code": f"E-1R-{product}-C", "exchange_rate": 1.2}
    saved = depot.send("PUT", "/stations/s", station() | {"price_feed": feed})
    for reply in (saved, depot.get("/stations/s/price-feed")):
        assert ("for export" in str(reply.get("warnings"))) == doubted


def test_a_reply_with_no_prices_says_what_to_do(lite, remote):
    none, zipped = "no prices for these days. Check the area", {"Content-Encoding": "gzip"}
    cases = [
        (AWATTAR, b'{"object": "list", "data": []}', none),
        (CHARTS, b'{"unix_seconds": [], "price": [], "unit": "EUR/MWh"}', none),
        (CHARTS, b'{"unix_seconds": [1799744400, 1799745300], "price": [null, null]}', none),
        (ENERGINET, b'{"total": 0, "records": []}', none),
        (ENTSOE, reason("No matching data found"), none),
        ({}, b"[]", none),
        ({}, b"", none),
        ({}, b"start,end,price\n", none),
        *((feed, PAGE, 'web page. It says "Back at noon"') for feed in (ENTSOE, ENERGINET, {})),
        (AWATTAR, b'{"error": {"message": "Quota used"}}', 'It says "Quota used"'),
        (AWATTAR, (503, {}, PAGE), '503 Service Unavailable. It says "Back at noon"'),
        (ENTSOE, (400, {}, reason("Bad &apos;in_Domain&apos;")), "says \"Bad 'in_Domain'\". Check"),
        (ENTSOE, (401, zipped, gzip.compress(reason(f"Not {TOKEN}!"))), '...!". Check the token'),
        (CHARTS, (422, {}, b'{"detail": [{"msg": "No such zone"}]}'), 'says "No such zone"'),
        (CHARTS, (404, {}, b"no content available"), 'says "no content available". Check'),
    ]
    for number, (feed, remote.answer, said) in enumerate(cases):
        assert said in follow(lite, remote, **feed, url=f"{remote.url}/{number}")["error"]
