"""ENTSO-E's price document, type A44."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from app.domain.errors import Flaw
from app.domain.time import minutes
from app.formats.money import Money
from app.formats.numbers import read_number
from app.formats.prices.points import Found, Point
from app.formats.reading import FileReport, unreadable
from app.formats.table import GAP

_RESOLUTION = re.compile(r"PT([1-9]\d{0,3})([MH])")


def read_a44(text: str, money: Money) -> Found:
    found = Found([], FileReport(format="entsoe_a44", rows=0))
    seen: Counter[tuple[str, str, float]] = Counter()
    for number, series in enumerate(_document(text).iterfind("{*}TimeSeries"), 1):
        try:
            area = _text(series, "in_Domain.mRID")
            unit = (
                f"{_text(series, 'currency_Unit.name')}/{_text(series, 'price_Measure_Unit.name')}"
            )
            sequence = series.findtext(
                "{*}classificationSequence_AttributeInstanceComponent.position"
            )
            repeats = series.findtext("{*}curveType", "").strip() == "A03"
            for period in series.iterfind("{*}Period"):
                name = _text(period, "resolution") + (f"/{sequence.strip()}" if sequence else "")
                key = area, name, _time(period, "start")
                seen[key] += 1
                name += f"/again{seen[key] - 1}" if seen[key] > 1 else ""
                for start, end, amount in _stretches(period, repeats=repeats):
                    price = None if amount is None else round(amount * money.factor(unit), 10)
                    found.points.append(Point(start, end, price, len(found.points) + 1, area, name))
        except ValueError as error:
            found.flaws.append(Flaw(str(error), f"TimeSeries {number}"))
    return found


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
    if text.lower() in GAP:
        return None
    amount, unit = read_number(text, "point")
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
