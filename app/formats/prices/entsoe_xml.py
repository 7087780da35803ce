"""ENTSO-E's price document, type A44."""

import re
from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from app.domain.errors import Flaw
from app.domain.time import minutes
from app.formats.prices.money import Money
from app.formats.prices.points import Found, Point
from app.formats.reading import FileReport, unreadable
from app.formats.tables.numbers import read_number
from app.formats.tables.table import GAP

_RESOLUTION = re.compile(r"PT([1-9]\d{0,3})([MH])")
_SEQUENCE = "classificationSequence_AttributeInstanceComponent.position"
MAIN_AUCTION = {"", "1"}


def read_a44(text: str, money: Money) -> Found:
    found = Found([], FileReport(format="entsoe_a44", rows=0))
    seen: dict[object, list[object]] = {}
    every = _document(text).findall("{*}TimeSeries")
    for other in sorted({*map(auction_of, every)} - MAIN_AUCTION)[:3]:
        found.report.warnings.append(f"The file has prices of another auction, series {other}.")
    for number, series in enumerate(every, 1):
        try:
            area = _text(series, "in_Domain.mRID")
            unit = "/".join(_text(series, f"{n}_Unit.name") for n in ("currency", "price_Measure"))
            repeats = series.findtext("{*}curveType", "").strip() == "A03"
            for period in series.iterfind("{*}Period"):
                name = f"{_text(period, 'resolution')}/{auction_of(series)}".rstrip("/")
                versions = seen.setdefault((area, name, _time(period, "start")), [])
                if (stretches := [*_stretches(period, repeats=repeats)]) not in versions:
                    versions.append(stretches)
                name += f"/again{n}" if (n := versions.index(stretches)) else ""
                for start, end, amount in stretches:
                    price = None if amount is None else round(amount * money.factor(unit), 10)
                    found.points.append(Point(start, end, price, len(found.points) + 1, area, name))
        except ValueError as error:
            found.flaws.append(Flaw(str(error), f"TimeSeries {number}"))
    return found


def auction_of(series: Element) -> str:
    """Its sequence, and its contract unless that is day-ahead: 2, or 1/A07."""
    names = _SEQUENCE, "contract_MarketAgreement.type"
    parts = (series.findtext("{*}" + name, "").strip()[:9] for name in names)
    return "/".join(each for each in parts if each not in ("", "A01"))


def _document(text: str) -> Element:
    try:
        root = fromstring(text.lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        raise unreadable("the XML declares a DTD or entities, which are off; remove them") from None
    except ParseError as error:
        raise unreadable(f"the XML is damaged or cut short: {error}", error.position[0]) from None
    if reason := root.findtext("{*}Reason/{*}text"):
        raise unreadable(f"the file holds no prices but ENTSO-E's answer: {reason[:300]}")
    if root.findtext("{*}type", "").strip() != "A44":
        raise unreadable("the XML is not an ENTSO-E price document, whose type is A44")
    return root


def _stretches(period: Element, *, repeats: bool) -> Iterator[tuple[float, float, float | None]]:
    """With `repeats`, a point that is left out has the price before it. Otherwise it is a gap."""
    start, end = _time(period, "start"), _time(period, "end")
    resolution = _RESOLUTION.fullmatch(_text(period, "resolution"))
    if not resolution:
        raise ValueError("the resolution must be in minutes or hours, such as PT15M")
    step = int(resolution[1]) * (60 if resolution[2] == "H" else 1)
    amounts: dict[float, float | None] = {}
    for point in period.iterfind("{*}Point"):
        position = _text(point, "position")
        begins = start + (int(position[:9]) - 1) * step if position.isdecimal() else end
        if not start <= begins < end or begins in amounts:
            raise ValueError(f"the position '{position[:20]}' is repeated or outside its period")
        amounts[begins] = _amount(point.findtext("{*}price.amount", "").strip())
    edges = sorted({start, *amounts, end})
    for begins, following in pairwise(edges):
        ends = following if repeats else min(begins + step, following)
        yield begins, ends, amounts.get(begins)
        if ends < following:
            yield ends, following, None


def _amount(text: str) -> float | None:
    amount, unit = (None, "") if text.lower() in GAP else read_number(text, "point")
    if unit:
        raise ValueError(f"'{text[:40]}' is not a number")
    return amount


def _time(period: Element, name: str) -> float:
    time = datetime.fromisoformat(_text(period, f"timeInterval/{{*}}{name}"))
    if time.tzinfo is None:
        raise ValueError(f"the period's {name} has no offset; ENTSO-E ends it with Z")
    return minutes(time)


def _text(element: Element, path: str) -> str:
    if not (text := element.findtext("{*}" + path, "").strip()):
        raise ValueError(f"{path.replace('{*}', '')} is missing")
    return text
