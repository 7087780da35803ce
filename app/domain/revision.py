"""What a station becomes when another is sent in its place.

A program cannot send a field that is newer than itself, so such a field is kept when omitted.
"""

from collections.abc import Mapping
from typing import TypeVar, cast

from app.domain.driver_price import DriverPrice
from app.domain.errors import InvalidInput
from app.domain.site import Cabinet
from app.domain.station import Extended, Station
from app.domain.time import localize

E = TypeVar("E", bound=Extended | DriverPrice)


def revised(stored: Station | None, sent: Station, renamed: Mapping[str, str]) -> Station:
    station = sent
    if stored:
        before = {renamed.get(each.id, each.id): each for each in stored.chargers}
        station = _keeping(stored, sent)
        station = station.replace(
            chargers=[_keeping(before.get(each.id), each) for each in sent.chargers],
            policy=_keeping(stored.policy, sent.policy),
            driver_price=sent.driver_price and _keeping(stored.driver_price, sent.driver_price),
            cabinets=_following_chargers(station, stored, renamed),
            site_limits=localize(station.site_limits, station.zone),
        )
    if flaw := station.cabinet_flaw():
        raise InvalidInput.at(*flaw)
    return station


def _keeping(stored: E | None, sent: E) -> E:
    if stored is None:
        return sent
    omitted = type(sent).model_fields.keys() - sent.RELEASED - sent.model_fields_set
    return cast(E, sent.replace(**{name: getattr(stored, name) for name in omitted}))


def _following_chargers(
    station: Station, stored: Station, renamed: Mapping[str, str]
) -> list[Cabinet]:
    """Also for cabinets that were sent, since an older program sends back what it has read."""
    gone = {each.id for each in stored.chargers} - {each.id for each in station.chargers}
    cabinets = []
    for cabinet in station.cabinets:
        ids = [renamed.get(each, each) for each in cabinet.chargers]
        if ids := [each for each in ids if each not in gone]:
            cabinets.append(cabinet.replace(chargers=ids))
    return cabinets
