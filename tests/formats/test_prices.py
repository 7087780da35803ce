import json

import pytest

from app.domain.tariff import resolve_prices
from app.formats.prices import read_prices
from app.formats.prices.urdb import read_urdb
from app.formats.reading import ReadOptions
from tests.formats.samples import PLAIN, at, lines, places, refusal, station, warned


def read(*rows, currency="EUR", **options):
    result = read_prices(lines(*rows), station(currency=currency), ReadOptions(**options))
    assert resolve_prices(result.value, station().zone) == result.value
    return result


def hours(result):
    """(start, end, price), with the times as hours of UTC."""
    return [(*(each / 60 % 24 for each in row.span), row.price) for row in result.value]


def a44(curve, *points):
    body = "".join(
        f"<Point><position>{n}</position><price.amount>{p}</price.amount></Point>"
        for n, p in points
    )
    return (
        '<Publication_MarketDocument xmlns="urn:x"><type>A44</type><TimeSeries>'
        "<in_Domain.mRID>X</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name>"
        f"<price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>{curve}</curveType>"
        "<Period><timeInterval><start>2027-01-13T00:00Z</start><end>2027-01-13T04:00Z</end>"
        f"</timeInterval><resolution>PT60M</resolution>{body}</Period>"
        "</TimeSeries></Publication_MarketDocument>"
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("price", "0.25"),
        ("Price (EUR/MWh)", "250"),
        ("price_eur_per_mwh", "250"),
        ("Price ct/kWh", "25"),
        ("price", "€0.25"),
        ("price [€/MWh]", "250 €"),
        ("price,unit", "250,EUR/MWh"),
        ("Price [Currency/MWh],currency", "250,EUR"),
    ],
)
def test_every_unit_becomes_the_price_per_kwh(header, cells):
    assert hours(read(f"start,end,{header}", f"2027-01-13 9:00,10:00,{cells}")) == [(8, 9, 0.25)]


@pytest.mark.parametrize(
    ("header", "price", "currency"),
    [("price", 85, "EUR"), ("price (kr)", 805, "NOK"), ("price", 35_000, "HUF")],
)
def test_prices_that_cannot_be_per_kwh_need_their_unit(header, price, currency):
    rows = f"start,end,{header}", f"2027-01-13 9:00,10:00,{price}"
    cure = str(refusal(read, *rows, currency=currency)).partition("columns=")[2]
    assert read(*rows, currency=currency, columns=[cure]).value[0].price == price / 1000
    insisted = read(*rows, currency=currency, columns=[cure.replace("MWh", "kWh")])
    assert insisted.value[0].price == price
    assert warned(insisted, "far above")


@pytest.mark.parametrize(
    ("header", "cells"), [("price (SEK/kWh)", "2"), ("price,currency", "2,SEK")]
)
def test_another_currency_needs_a_rate(header, cells):
    rows = f"start,end,{header}", f"2027-01-13 9:00,10:00,{cells}"
    error = refusal(read, *rows)
    assert error.flaws[0].field == "exchange_rate"
    assert "SEK" in str(error)
    assert read(*rows, exchange_rate=0.09).value[0].price == 0.18


@pytest.mark.parametrize("gap", ["", "-", "n/e", "N/A", "NaN"])
def test_a_missing_price_is_a_gap_and_zero_is_a_price(gap):
    result = read(
        "time,price", "2027-01-13 9:00,0", f"2027-01-13 10:00,{gap}", "2027-01-13 11:00,-0.1"
    )
    assert hours(result) == [(8, 9, 0), (10, 11, -0.1)]
    assert [each.start for each in result.report.gaps] == [at("2027-01-13T09:00Z")]


def test_a_word_in_the_first_row_is_not_taken_for_a_currency():
    assert places(refusal(read, "start,end,price", "2027-01-13 9:00,10:00,inf")) == [(2, "price")]


def test_without_ends_a_missing_row_is_a_gap_and_the_step_may_change():
    times = ["1:00", "2:00", "3:00", "5:00", "6:00", "6:15", "6:30"]
    result = read("start,price", *(f"2027-01-13 {time},1" for time in times))
    assert [row[1] - row[0] for row in hours(result)] == [1, 1, 1, 1, 0.25, 0.25, 0.25]
    assert "'end'" in str(refusal(read, "start,price", "2027-01-13 1:00,1"))


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("header", ["start,end,price", "start,unused,price"])
def test_order_tells_the_repeated_hours_apart(header, direction):
    rows = [f"2027-10-31 0{h}:00,2027-10-31 0{h + 1}:00,{n}" for n, h in enumerate([1, 2, 2, 3])]
    assert hours(read(header, *rows[::direction])) == [(23, 0, 0), (0, 1, 1), (1, 2, 2), (2, 3, 3)]


def test_a_long_price_may_begin_in_the_repeated_hour():
    rows = "2027-10-31 02:00,03:00,1", "2027-10-31 02:00,06:00,2"
    assert hours(read("start,end,price", *rows)) == [(0, 1, 1), (1, 5, 2)]


def test_every_flaw_of_a_price_table_comes_at_once():
    error = refusal(
        read,
        "From,To,Price",
        "2027-01-13 9:00,11:00,1",
        "2027-01-13 10:00,11:00,2",
        "2027-01-13 12:00,2027-01-13 11:00,2",
        "2027-01-13 13:00,14:00,free",
        "2027-03-28 02:00,03:00,1",
        "2027-10-31 02:00,03:00,1",
    )
    assert places(error) == [(3, "From"), (4, "To"), (5, "Price"), (6, "From"), (7, "From")]


def test_several_areas_and_series_need_a_choice():
    rows = [
        "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh)",
        *(
            f"03/04/2027 00:00:00 - 03/04/2027 01:00:00,BZN|{area},Sequence {n},{price}"
            for area, n, price in [("AT", 1, 10), ("DE-LU", 1, 20), ("DE-LU", 2, 30)]
        ),
    ]
    assert refusal(read, *rows).flaws[0].field == "area"
    assert refusal(read, *rows, area="FR").flaws[0].field == "area"
    assert refusal(read, *rows, area="DE-LU").flaws[0].field == "series"
    (price,) = read(*rows, area="de-lu", series="2").value
    assert (price.start, price.price) == (at("2027-04-03T00:00Z"), 0.03)


def test_a44_repeats_an_omitted_point_only_where_its_curve_says_so():
    assert hours(read(a44("A03", (1, 10), (3, 20)))) == [(0, 2, 0.01), (2, 4, 0.02)]
    assert hours(read(a44("A01", (1, 10), (3, 20)))) == [(0, 1, 0.01), (2, 3, 0.02)]


def test_a44_warns_of_another_auction():
    intraday = "<contract_MarketAgreement.type>A07</contract_MarketAgreement.type><Period>"
    assert warned(read(a44("A03", (1, 10)).replace("<Period>", intraday)), "another auction")
    assert not warned(read(a44("A03", (1, 10))), "another auction")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE x [<!ENTITY e "1">]>' + a44("A03", (1, "&e;")), "entities"),
        (a44("A03", (1, 10))[:-9], "cut short"),
        (a44("A03", (5, 10)), "outside its period"),
        (a44("A03", (1, 10)).replace("A44", "A65"), "A44"),
        ("<a><Reason><text>No matching data</text></Reason></a>", "No matching data"),
        ('{"results": []}', "neither"),
        ('{"data": [{"marketprice": 1}]}', "start_timestamp"),
        ('{"data": [', "is not JSON"),
    ],
)
def test_a_faulty_market_file_names_its_cause(text, cause):
    assert cause in str(refusal(read, text))


def test_nord_pools_null_is_a_gap():
    entries = [
        {
            "deliveryStart": f"2027-01-13T0{n}:00:00Z",
            "deliveryEnd": f"2027-01-13T0{n + 1}:00:00Z",
            "entryPerArea": {"SE3": price},
        }
        for n, price in enumerate([21.5, None])
    ]
    result = read(json.dumps({"currency": "EUR", "multiAreaEntries": entries}))
    assert hours(result) == [(0, 1, 0.0215)]
    assert len(result.report.gaps) == 1


def urdb(**changes):
    return {
        "label": "x",
        "energyratestructure": [[{"rate": 0.1, "adj": 0.02}], [{"rate": 0.4}]],
        "energyweekdayschedule": [[0] * 20 + [int(month == 6)] * 4 for month in range(12)],
        "energyweekendschedule": [[0] * 24] * 12,
        **changes,
    }


def test_a_urdb_tariff_becomes_bands_and_names_what_is_not_priced():
    result = read_urdb({"items": [urdb(flatdemandstructure=[[{"rate": 9}]])]}, "USD", PLAIN)
    (band,) = result.value.bands
    assert result.value.default_price == 0.12
    assert (band.start, band.end, band.price, band.months) == ("20:00", "24:00", 0.4, [7])
    assert band.days == ["mon", "tue", "wed", "thu", "fri"]
    assert warned(result, "demand charges")


@pytest.mark.parametrize(
    ("document", "currency", "cause"),
    [
        (urdb(energyratestructure=[[{"rate": 1, "max": 5}, {"rate": 2}]]), "USD", "tiers"),
        (urdb(energyratestructure=[[{"rate": 1}]]), "USD", "no period 1"),
        (urdb(energyweekendschedule=[[0] * 23] * 12), "USD", "energyweekendschedule"),
        ({"items": [urdb(), urdb(label="y")]}, "USD", "series"),
        (urdb(), "EUR", "exchange_rate"),
    ],
)
def test_a_urdb_tariff_that_cannot_be_used_names_its_cause(document, currency, cause):
    assert cause in str(refusal(read_urdb, document, currency, PLAIN))
