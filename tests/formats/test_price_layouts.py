"""Prices as markets and people lay them out."""

import json
from pathlib import Path

import pytest

from app.formats import reading
from app.formats.prices import read_prices
from app.formats.prices.market_json import is_market_json
from app.formats.reading import ReadOptions
from tests.formats.samples import lines, refusal, station, warned, workbook

FILES = Path(__file__).parent / "files"
DENMARK, SWEDEN = ("Europe/Copenhagen", "DKK"), ("Europe/Stockholm", "SEK")
BERLIN, LONDON = ("Europe/Berlin", "EUR"), ("Europe/London", "GBP")
NEW_YORK, SYDNEY = ("America/New_York", "USD"), ("Australia/Sydney", "AUD")


def read(data, place=BERLIN, **options):
    if isinstance(data, str):
        data = data.replace("|", "\n").encode() if "|" in data else (FILES / data).read_bytes()
    elif not isinstance(data, bytes):
        data = json.dumps(data).encode()
    return read_prices(data, station(*place), ReadOptions(**options))


def shown(result):
    """On the station's clock."""
    return ", ".join(f"{p.start:%H:%M}-{p.end:%H:%M} {p.price:g}" for p in result.value)


DANISH = "10:00-11:00 0.746, 11:00-12:00 0.82"
GERMAN = "00:00-01:00 0.0015, 01:00-02:00 0.003, 02:00-03:00 0.048"
AUSTRALIAN = "01:00-01:05 0.08, 01:05-01:10 0.09"
SMARD = "Deutschland/Luxemburg [€/MWh] Originalauflösungen"


@pytest.mark.parametrize(
    ("name", "place", "columns", "right"),
    [
        ("kroner-per-mwh.csv", DENMARK, [], DANISH),
        ("kroner-per-mwh.csv", DENMARK, ["start:HourDK", "price:SpotPriceDKK"], DANISH),
        ("kroner-per-mwh.csv", DENMARK, ["start:HourUTC", "price:SpotPriceDKK"], DANISH),
        ("kroner-per-mwh.csv", BERLIN, [], "10:00-11:00 0.1, 11:00-12:00 0.11"),
        (
            "kronor-with-no-unit.csv",
            SWEDEN,
            ["price:SE3 Price (SEK) [SEK/MWh]"],
            "09:00-10:00 0.8055",
        ),
        ("unit-inside-header.csv", BERLIN, [], GERMAN),
        (
            "unit-inside-header.csv",
            BERLIN,
            ["start:Datum von", "end:Datum bis", f"price:{SMARD}"],
            GERMAN,
        ),
        (
            "spring-row-ends-a-day-early.csv",
            BERLIN,
            [],
            "00:00-01:00 0.07, 01:00-03:00 0.06, 03:00-04:00 0.05",
        ),
        ("mwhr.csv", NEW_YORK, [], "00:00-01:00 0.03, 01:00-02:00 0.032"),
        ("stamps-mark-the-end.csv", SYDNEY, [], AUSTRALIAN),
        ("stamps-mark-the-end.csv", SYDNEY, ["end:SETTLEMENTDATE", "price:RRP"], AUSTRALIAN),
        ("unit-row.csv", BERLIN, [], "09:00-10:00 0.08, 10:00-11:00 0.09"),
        ("nord-pool-list.json", SWEDEN, [], "10:00-11:00 0.5"),
        ("octopus-api.json", LONDON, [], "09:00-09:30 0.21"),
        ("unit-in-cell-format.xlsx", BERLIN, [], "09:00-10:00 0.045"),
    ],
)
def test_each_export_gives_its_right_prices(name, place, columns, right):
    assert shown(read(name, place, columns=columns)) == right


def test_what_an_export_leaves_open_or_miswrites_is_named():
    for columns in [], ["price:SE3 Price (SEK)"]:
        error = refusal(read, "kronor-with-no-unit.csv", SWEDEN, columns=columns)
        assert "[SEK/MWh]" in str(error)
    assert warned(read("spring-row-ends-a-day-early.csv"), "row 3, where the clocks change")


@pytest.mark.parametrize(
    ("title", "cell", "currency"),
    [
        *((title, 250, "EUR") for title in (
            "EUR/MWh price", "PriceEURperMWh", "priceEurMwh", "PRICE_EUR_MWH", "spotpriceeurmwh",
            "Price (EUR) per MWh", "Price in euros per megawatt-hour",
            "Preis in € pro Megawattstunde",
            "Prix (€/MW·h) TTC", "Price [€ / MW h] (DE-LU)", "Price/MWh", "Price (EUR/MWHr)",
        )),
        *((title, 25, "EUR") for title in (
            "Preis (Cent/kWh) brutto", "price (c€/kWh)", "Eurocent/kWh", "Price EUR cent per kWh",
            "Hinta snt/kWh", "price_ct_kwh", "Price (ct)",
        )),
        ("Price (incl. VAT)", 0.25, "EUR"),
        ("Price all-in", 0.25, "EUR"),
        ("Unit rate (GBp/kWh)", 25, "GBP"),
        ("price_p", 25, "GBP"),
        ("Price inc VAT p/kWh", 25, "GBP"),
        ("Pris (öre/kWh) inkl moms", 25, "SEK"),
        ("Cena [zł/MWh]", 250, "PLN"),
        ("Cena (Kč/MWh)", 250, "CZK"),
        ("Preis Rp./kWh", 25, "CHF"),
        ("Price (A$/MWh)", 250, "AUD"),
        ("Price (C$/MWh)", 250, "CAD"),
        ("电价（元/兆瓦时）", 250, "CNY"),
        ("Цена, руб/МВт·ч", 250, "RUB"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("mapped", [False, True])
def test_a_unit_counts_wherever_it_stands_in_any_spelling(title, cell, currency, mapped):
    columns = [f"price:{title}"] * (mapped or title in ("Price all-in",))
    data = f"start;end;{title}|2027-01-13 09:00;10:00;{cell}"
    assert shown(read(data, ("UTC", currency), columns=columns)) == "09:00-10:00 0.25"


@pytest.mark.parametrize(
    ("title", "cause"),
    [
        *((f"price ({unit})", "not a unit") for unit in ("EUR/GJ", "mills/kWh", "EUR/100 kWh")),
        ("price (kEUR/MWh)", "not a unit"),
        ("price EUR/MWh (ct/kWh)", "not a unit"),
        ("PriceSEK", "exchange_rate"),
        ("Price in US$ per kWh", "exchange_rate"),
    ],
)
def test_a_unit_that_is_unknown_or_foreign_is_refused_wherever_it_stands(title, cause):
    data = f"start;end;{title}|2027-01-13 09:00;10:00;0.2"
    assert cause in str(refusal(read, data, columns=[f"price:{title}"]))


def test_a_unit_may_stand_above_the_header():
    result = read("Day-ahead prices in EUR/MWh|start,end,price|2027-01-13 09:00,10:00,2")
    assert (shown(result), warned(result, "above")) == ("09:00-10:00 0.002", True)


def test_a_currency_below_the_header_leaves_it_to_say_per_what():
    assert (
        shown(read("start,end,price (EUR/MWh)|,,EUR|2027-01-13 09:00,10:00,2"))
        == "09:00-10:00 0.002"
    )


def test_area_chooses_among_columns_and_an_export_price_is_never_guessed():
    data = f"Datum von;Datum bis;Belgien [€/MWh] Original;{SMARD}|13.01.2027 09:00;10:00;10;20"
    assert "each give price" in str(refusal(read, data))
    assert shown(read(data, area="Deutschland")) == "09:00-10:00 0.02"
    assert "need a column price" in str(refusal(read, "start,Export (ct/kWh)|2027-01-13 09:00,5"))


@pytest.mark.parametrize(
    "data",
    [
        "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr)|"
        "01/02/2027 09:00,W,1,30,1|01/02/2027 10:00,W,1,40,1",
        "datetime_beginning_utc,datetime_beginning_ept,pnode_name,total_lmp_da|"
        "1/2/2027 2:00:00 PM,1/2/2027 9:00:00 AM,X,30|"
        "1/2/2027 3:00:00 PM,1/2/2027 10:00:00 AM,X,40",
        "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag|"
        "01/02/2027,09:00,HB,30,N|01/02/2027,10:00,HB,40,N",
        "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,NODE,LMP_TYPE,MW|"
        "2027-01-02T14:00:00-00:00,2027-01-02T15:00:00-00:00,X,LMP,30|"
        "2027-01-02T15:00:00-00:00,2027-01-02T16:00:00-00:00,X,LMP,40",
        "Date,Hour Ending,LMP ($/MWh)|2027-01-02,10,30|2027-01-02,11,40",
        "Interval Ending (UTC),price|2027-01-02 15:00,0.03|2027-01-02 16:00,0.04",
        "date,hours,price|2027-01-02,09 - 10,0.03|2027-01-02,10 - 11,0.04",
        "start,tz,price|2027-01-02 08:00,CST,0.03|2027-01-02 15:00,UTC,0.04",
        {"unix_seconds": [1798898400, 1798902000], "price": [30, 40], "unit": "USD / MWh"},
        [
            {"USD_per_kWh": 0.03, "EUR_per_kWh": 0.02, "time_start": "2027-01-02T09:00-05:00"},
            {"USD_per_kWh": 0.04, "EUR_per_kWh": 0.03, "time_start": "2027-01-02T10:00-05:00"},
        ],
    ],
    ids=range(10),
)
def test_other_layouts_agree(data):
    result = read(data, NEW_YORK)
    assert shown(result) == "09:00-10:00 0.03, 10:00-11:00 0.04"
    assert f"{result.value[0].start:%F}" == "2027-01-02"


def test_nyisos_real_time_stamps_mark_the_end():
    data = "Time Stamp,PTID,LBMP ($/MWHr)|01/02/2027 00:05:00,1,30|01/02/2027 00:10:00,1,40"
    assert shown(read(data, NEW_YORK)) == "00:00-00:05 0.03, 00:05-00:10 0.04"


@pytest.mark.parametrize(
    ("day", "ends"),
    [("11-07", "1 2 2 3"), ("11-07", "1 1 2 3"), ("03-14", "1 2 4 5"), ("03-14", "1 3 4 5")],
)
def test_ends_run_unbroken_through_a_change_of_the_clocks(day, ends):
    rows = (f"2027-{day} 0{hour}:00,{n / 10}" for n, hour in enumerate(ends.split()))
    result = read(lines("end,price", *rows), NEW_YORK)
    assert [each.price for each in result.value] == [0, 0.1, 0.2, 0.3]
    assert (result.value[0].start.hour, result.report.gaps) == (0, [])


def test_a_market_means_est_to_the_letter_and_cet_as_the_clock():
    result = read("start (EST),end (EST),price|2027-07-13 09:00,10:00,0.1", NEW_YORK)
    assert (shown(result), warned(result, "timezone")) == ("10:00-11:00 0.1", True)
    result = read("start (CET),end (CET),price|2027-07-13 09:00,10:00,0.1")
    assert (shown(result), result.report.warnings) == ("09:00-10:00 0.1", [])


@pytest.mark.parametrize(
    "times",
    [
        "09:00,09:59:59 10:00,10:59:59",
        "09:00,09:59 10:00,10:59",
        "09:00,09:59:59.999 10:00,10:59:59.999",
        "09:00:01,10:00 10:00:01,11:00",
    ],
)
def test_an_end_that_names_the_last_second_leaves_no_hole(times):
    result = read(lines("start,end,price", *(f"2027-01-13 {each},0.1" for each in times.split())))
    assert [each.span[1] - each.span[0] for each in result.value] == [60, 60]
    assert (shown(result), result.report.gaps) == ("09:00-10:00 0.1, 10:00-11:00 0.1", [])


def test_an_odd_end_that_another_price_follows_stays():
    data = "start,end,price|2027-01-13 09:00,09:59,0.1|2027-01-13 09:59,10:30,0.2"
    assert shown(read(data)) == "09:00-09:59 0.1, 09:59-10:30 0.2"


def test_json_records_may_be_energinets_and_name_what_they_lack():
    records = [
        {
            "TimeUTC": f"2027-01-13T09:{m}:00",
            "TimeDK": "x",
            "PriceArea": area,
            "DayAheadPriceDKK": 9,
        }
        for m in ("00", "15")
        for area in ("DK1", "DK2")
    ]
    assert refusal(read, {"records": records}, DENMARK).flaws[0].field == "area"
    result = read({"records": records}, DENMARK, area="DK2")
    assert shown(result) == "10:00-10:15 0.009, 10:15-10:30 0.009"
    page = json.loads((FILES / "octopus-api.json").read_text()) | {"next": "page=2"}
    assert warned(read(page, LONDON), "one page")


def test_a_format_may_not_contradict_its_header():
    rows = [["start", "end", "price (EUR/MWh)"], ["2027-01-13 09:00", "10:00", 45]]
    assert shown(read(workbook({"C2": "#,##0.00\\ [$€-407]"}, data=rows))) == "09:00-10:00 0.045"
    assert "agree" in str(refusal(read, workbook({"C2": '0.0" ct/kWh"'}, data=rows)))


def test_too_many_prices_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.setattr(reading, "ROWS", 3)
    assert "over 3 rows" in str(refusal(read, lines("start,price", *["soon,1"] * 4)))
    assert "not a date" in str(refusal(read, lines("start,price", *["soon,1"] * 3)))


@pytest.mark.parametrize(
    ("name", "place", "right"),
    [
        (
            "blank-time-header.csv",
            ("Europe/Oslo", "NOK"),
            "00:00-01:00 0.41, 01:00-02:00 0.39, 02:00-03:00 0.38",
        ),
        (
            "today-and-tomorrow.json",
            BERLIN,
            "22:00-23:00 0.31, 23:00-00:00 0.29, 00:00-01:00 0.27, 01:00-02:00 0.26",
        ),
        ("list-beside-other-keys.json", BERLIN, "00:00-01:00 0.21, 01:00-02:00 0.22"),
        ("nested-price.json", BERLIN, "01:00-02:00 0.11, 02:00-03:00 0.12"),
    ],
)
def test_a_list_of_prices_is_found_wherever_it_stands(name, place, right):
    assert shown(read(name, place)) == right
    assert name.endswith("csv") or is_market_json(json.loads((FILES / name).read_text()))


def hourly(*prices, day=13):
    return [{"start": f"2027-01-{day}T0{n}:00", "price": each} for n, each in enumerate(prices)]


@pytest.mark.parametrize(
    "document",
    [
        {"links": [{"rel": "self"}] * 3, "rates": hourly(0.1, 0.2)},
        {"today": hourly(0.1, 0.2), "tomorrow": []},
        {"today": hourly(0.1), "tomorrow": hourly(0.1, 0.2)[1:]},
        {"rates": [each | {"parts": [{"tax": 1}]} for each in hourly(0.1, 0.2)]},
        {"rates": hourly(*({"amount": n, "unit": "EUR/MWh", "tax": 7} for n in (100, 200)))},
        {"rates": [each | {"load": {"value": 1, "unit": "MWh"}} for each in hourly(0.1, 0.2)]},
        "Unnamed: 0,price|2027-01-13 00:00,0.1|2027-01-13 01:00,0.2",
    ],
)
def test_what_stands_beside_the_prices_does_not_hide_them(document):
    assert shown(read(document)) == "00:00-01:00 0.1, 01:00-02:00 0.2"


def test_a_time_of_an_unknown_name_may_be_mapped():
    rows = [{"ts": each["start"], "price": each["price"]} for each in hourly(0.1, 0.2)]
    result = read([{"date": "2027-01-13", "prices": rows}], columns=["start:ts"])
    assert shown(result) == "00:00-01:00 0.1, 01:00-02:00 0.2"


def test_lists_for_the_same_hours_need_a_choice():
    document = {"base": hourly(0.1, 0.2), "all_in": hourly(0.3, 0.4)}
    assert "all_in, base" in str(refusal(read, document))
    assert shown(read(document, series="all_in")) == "00:00-01:00 0.3, 01:00-02:00 0.4"
