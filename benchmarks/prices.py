"""How much CPU a price file takes to read, and how that grows: python -m benchmarks.prices

The baseline is the least that any reader must do: split the file into its values, with no checks.
"""

import argparse
import csv
import io
import json
import random
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

from openpyxl import Workbook, load_workbook

from app.domain.station import Station
from app.formats.prices import read_prices
from app.formats.reading import ReadOptions

YEAR = 365 * 96
STEP = timedelta(minutes=15)
STATION = Station.parse(
    {
        "timezone": "Europe/Berlin",
        "chargers": [{"id": "A", "power_kw": 60}],
        "tariff": {"currency": "EUR", "default_price": 0.3},
    }
)

Rows = list[tuple[datetime, float]]


def make_rows(count: int) -> Rows:
    draw, first = random.Random(0), datetime(2025, 1, 1, tzinfo=UTC)
    return [(first + n * STEP, round(draw.gauss(90, 60), 2)) for n in range(count)]


def own_csv(rows: Rows) -> bytes:
    lines = (f"{at.isoformat()},{(at + STEP).isoformat()},{price / 1000:.5f}" for at, price in rows)
    return "\n".join(["start,end,price", *lines]).encode()


def entsoe_csv(rows: Rows) -> bytes:
    def local(at: datetime) -> str:
        return f"{at.astimezone(ZoneInfo('Europe/Brussels')):%d.%m.%Y %H:%M}"

    lines = (f'"{local(at)} - {local(at + STEP)}","{price}","EUR"' for at, price in rows)
    header = '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|DE-LU"'
    return "\n".join([header, *lines]).encode()


def entsoe_xml(rows: Rows) -> bytes:
    points = "".join(
        f"<Point><position>{n}</position><price.amount>{price}</price.amount></Point>"
        for n, (_, price) in enumerate(rows, 1)
    )
    return (
        "<Publication_MarketDocument><type>A44</type><TimeSeries><in_Domain.mRID>X</in_Domain.mRID>"
        "<currency_Unit.name>EUR</currency_Unit.name>"
        "<price_Measure_Unit.name>MWH</price_Measure_Unit.name><Period><timeInterval>"
        f"<start>{rows[0][0].isoformat()}</start><end>{(rows[-1][0] + STEP).isoformat()}</end>"
        f"</timeInterval><resolution>PT15M</resolution>{points}</Period>"
        "</TimeSeries></Publication_MarketDocument>"
    ).encode()


def nord_pool(rows: Rows) -> bytes:
    entries = [
        {
            "deliveryStart": at.isoformat(),
            "deliveryEnd": (at + STEP).isoformat(),
            "entryPerArea": {"GER": price},
        }
        for at, price in rows
    ]
    return json.dumps({"currency": "EUR", "multiAreaEntries": entries}).encode()


def xlsx(rows: Rows) -> bytes:
    book, stream = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    sheet.append(["Start (UTC)", "End (UTC)", "Price (EUR/MWh)"])
    for at, price in rows:
        sheet.append([at.replace(tzinfo=None), at.replace(tzinfo=None) + STEP, price])
    book.save(stream)
    return stream.getvalue()


def split_csv(data: bytes) -> object:
    return list(csv.reader(io.StringIO(data.decode())))


def split_xlsx(data: bytes) -> object:
    return list(load_workbook(io.BytesIO(data), read_only=True).worksheets[0].values)


FORMATS = {
    "csv": (own_csv, split_csv),
    "entsoe_csv": (entsoe_csv, split_csv),
    "entsoe_a44": (entsoe_xml, ElementTree.fromstring),
    "nordpool": (nord_pool, json.loads),
    "xlsx": (xlsx, split_xlsx),
}


def seconds(work: Callable[[bytes], object], data: bytes, runs: int) -> float:
    times = []
    for _ in range(runs):
        started = time.process_time()
        work(data)
        times.append(time.process_time() - started)
    return min(times)


def read(data: bytes) -> None:
    report = read_prices(data, STATION, ReadOptions()).report
    assert (report.rows % YEAR, report.gaps) == (0, [])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=list(FORMATS))
    parser.add_argument("--years", type=int, default=10, help="of the longer file")
    arguments = parser.parse_args()
    print(f"| format | baseline, 1 year | 1 year | {arguments.years} years | ratio |")
    print("|---|---|---|---|---|")
    for name in arguments.formats:
        write, split = FORMATS[name]
        year = write(make_rows(YEAR))
        baseline, one = seconds(split, year, 3), seconds(read, year, 3)
        more = seconds(read, write(make_rows(arguments.years * YEAR)), 1)
        print(f"| {name} | {baseline:.2f} s | {one:.2f} s | {more:.1f} s | {more / one:.1f} |")


if __name__ == "__main__":
    main()
