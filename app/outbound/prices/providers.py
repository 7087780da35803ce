"""How each provider is asked for prices. `formats.prices` reads what it sends."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from typing import Any
from urllib.parse import quote, urlencode, urljoin

from pydantic import AwareDatetime

from app.domain.addresses import Url
from app.domain.errors import InvalidInput
from app.domain.price_feed import TOKEN_MARK, PriceFeed, Provider
from app.domain.station import Station
from app.domain.tariff import Price
from app.formats.prices import read_prices
from app.formats.prices.foreign_json import Amount, Foreign
from app.formats.reading import Reading
from app.formats.tables.text import unpack
from app.outbound import calls
from app.outbound.calls import CallFailed, Calls
from app.outbound.prices import replies
from app.services.depot.prices.price_feeds import read_options

_MOST_PAGES = 50
# Germany with Luxembourg, and Austria, have a second auction, which comes earlier. Other zones
# give nothing if they are asked for a sequence.
_TWO_AUCTIONS = ("10Y1001A1001A82H", "10YAT-APG------L")
# Anything shorter might be a part of a price or a time.
_DISTINCT_TOKEN = 12


class _Rate(Foreign):
    valid_from: AwareDatetime | None
    valid_to: AwareDatetime | None
    value_exc_vat: Amount
    value_inc_vat: Amount
    payment_method: str | None = None


class _Rates(Foreign):
    results: list[_Rate]
    next: str | None = None


class _Records(Foreign):
    records: list[dict[str, Any]]
    total: int = 0


@dataclass(frozen=True)
class Fetch:
    """Asks for yesterday, today and the two days after it."""

    calls: Calls
    station: Station
    feed: PriceFeed
    token: str
    now: datetime

    def prices(self) -> Reading[list[Price]]:
        """Raises CallFailed. Neither that nor a warning holds the token."""
        try:
            data = unpack(_ASKING[self.feed.provider](self))
            if len(data) > calls.MOST_BYTES:
                raise calls.too_large()
            data = self._without_token(data)
            told = replies.terms_in(data)
            if "series" not in self.feed.options:
                data = replies.main_auction_only(data, told)
            read = read_prices(data, self.station, read_options(self.feed))
        except InvalidInput as error:
            raise CallFailed(self._hidden(replies.why_unusable(error))) from None
        # That a provider states no ends is nothing that its user could mend.
        told += [each for each in read.report.warnings if not each.startswith("The table gives no")]
        return Reading(read.value, read.report.replace(warnings=list(map(self._hidden, told))))

    @property
    def span(self) -> tuple[datetime, datetime]:
        zone = self.station.zone
        today = datetime.combine(self.now.astimezone(zone), time(), zone)
        return (today - timedelta(1)).astimezone(UTC), (today + timedelta(3)).astimezone(UTC)

    def address(self, usual: str, query: dict[str, object]) -> str:
        own = (self.feed.url or usual).partition("#")[0]
        own = own.replace(TOKEN_MARK, quote(self.token, safe=""))
        return (
            f"{own}{'&' if '?' in own else '?'}{urlencode(query, quote_via=quote)}"
            if query
            else own
        )

    def get(self, address: str) -> bytes:
        as_header = self.token and not self.feed.needs_token
        try:
            data = self.calls.get(
                address, {"Authorization": f"Bearer {self.token}"} if as_header else {}
            )
        except CallFailed as failure:
            if not failure.status:
                raise
            advice = replies.advice(failure.status, self._without_token(failure.body))
            message = self._hidden(f"{failure} {advice}".strip())
            raise CallFailed(message, failure.status, failure.retry_after) from None
        if cause := replies.why_no_prices(self._without_token(data)):
            raise CallFailed(self._hidden(cause))
        return data

    def _without_token(self, data: bytes) -> bytes:
        """A server may repeat it, and a message may quote a part of what the server said."""
        for form in self._forms_of_token() if len(self.token) >= _DISTINCT_TOKEN else []:
            data = data.replace(form.encode(), b"...")
        return data

    def _forms_of_token(self) -> list[str]:
        return [self.token, quote(self.token, safe="")] if self.token else []

    def _hidden(self, text: str) -> str:
        for form in self._forms_of_token():
            text = text.replace(form, "...")
        return text.encode(errors="replace").decode().replace("\0", "")[:1000]


def _awattar(fetch: Fetch) -> bytes:
    start, end = (int(each.timestamp()) * 1000 for each in fetch.span)
    usual = f"https://api.awattar.{str(fetch.feed.area).lower()}/v1/marketdata"
    return fetch.get(fetch.address(usual, {"start": start, "end": end}))


def _energy_charts(fetch: Fetch) -> bytes:
    start, end = (int(each.timestamp()) for each in fetch.span)
    query: dict[str, object] = {"bzn": fetch.feed.area, "start": start, "end": end - 1}
    return fetch.get(fetch.address("https://api.energy-charts.info/price", query))


def _entsoe(fetch: Fetch) -> bytes:
    """Its pages hold 100 series, and a day is one."""
    area, (start, end) = fetch.feed.area, fetch.span
    query: dict[str, object] = {
        "documentType": "A44",
        "contract_MarketAgreement.type": "A01",
        "in_Domain": area,
        "out_Domain": area,
        "periodStart": f"{start:%Y%m%d%H%M}",
        "periodEnd": f"{end:%Y%m%d%H%M}",
        "securityToken": fetch.token,
    }
    if area in _TWO_AUCTIONS and "series" not in fetch.feed.options:
        query["classificationSequence_AttributeInstanceComponent.position"] = 1
    return fetch.get(fetch.address("https://web-api.tp.entsoe.eu/api", query))


def _energinet(fetch: Fetch) -> bytes:
    usual = "https://api.energidataservice.dk/dataset/DayAheadPrices"
    start, end = (each.astimezone(fetch.station.zone).date() for each in fetch.span)
    area = json.dumps({"PriceArea": [fetch.feed.area]}, separators=(",", ":"))
    query = {"start": start, "end": end, "filter": area, "sort": "TimeUTC asc", "limit": 1000}
    other = "DayAheadPriceEUR" if fetch.station.tariff.currency == "DKK" else "DayAheadPriceDKK"
    records: list[dict[str, Any]] = []
    for _ in range(_MOST_PAGES):
        address = fetch.address(usual, {**query, "offset": len(records)})
        page = _Records.parse(_document(fetch.get(address)))
        records += [{name: each[name] for name in each if name != other} for each in page.records]
        if not page.records or len(records) >= page.total:
            return _as_file("records", records)
    raise _endless()


def _octopus(fetch: Fetch) -> bytes:
    code = str(fetch.feed.tariff_code)
    product = code.removeprefix("E-1R-").rpartition("-")[0]
    usual = f"https://api.octopus.energy/v1/products/{product}/electricity-tariffs/{code}"
    start, end = (f"{each:%Y-%m-%dT%H:%M:%SZ}" for each in fetch.span)
    query = {"period_from": start, "period_to": end, "page_size": 1500}
    address = fetch.address(f"{usual}/standard-unit-rates/", query)
    return _all_rates(fetch, address, fetch.get(address))


def _file(fetch: Fetch) -> bytes:
    address = fetch.address("", {})
    data = fetch.get(address)
    is_octopus = all(name in data for name in (b'"results"', b'"value_exc_vat"'))
    return _all_rates(fetch, address, data) if is_octopus else data


def _all_rates(fetch: Fetch, address: str, first_page: bytes) -> bytes:
    pages = [_Rates.parse(_document(first_page))]
    while following := pages[-1].next:
        if len(pages) == _MOST_PAGES:
            raise _endless()
        address = _on_the_same_server(address, following)
        pages.append(_Rates.parse(_document(fetch.get(address))))
    rates = [rate for page in pages for rate in page.results]
    if "series" not in fetch.feed.options:
        rates = [each for each in rates if each.payment_method != "NON_DIRECT_DEBIT"] or rates
    # The tariff's own tax would otherwise come on top of the VAT.
    value = "value_exc_vat" if fetch.station.tariff.tax_percent else "value_inc_vat"
    rows = [
        rate.model_dump(include={value, "payment_method"})
        | {"valid_from": start.isoformat(), "valid_to": end.isoformat()}
        for rate in rates
        for start, end in [_closed(rate, *fetch.span)]
        if start < end
    ]
    return _as_file("results", rows)


def _closed(rate: _Rate, first: datetime, last: datetime) -> tuple[datetime, datetime]:
    """A fixed tariff's rate may be years old, and have no end."""
    if rate.valid_from and rate.valid_to:
        return rate.valid_from, rate.valid_to
    return max(rate.valid_from or first, first), rate.valid_to or last


def _on_the_same_server(address: str, following: str) -> str:
    """So that the token goes nowhere else."""
    try:
        following = urljoin(address, following)
        if Url.parse(following).origin == Url.parse(address).origin:
            return following
    except ValueError:
        pass
    raise CallFailed("The reply's next page is not on the same server.")


def _document(data: bytes) -> Any:
    try:
        return json.loads(data)
    except (ValueError, RecursionError):
        raise CallFailed(f"The reply is not the provider's JSON. {replies.CHECK_ADDRESS}") from None


def _as_file(name: str, rows: list[dict[str, Any]]) -> bytes:
    if not rows:
        raise CallFailed(replies.NO_PRICES)
    return json.dumps({name: rows}).encode()


def _endless() -> CallFailed:
    return CallFailed(f"The reply has more than {_MOST_PAGES} pages.")


_ASKING: dict[Provider, Callable[[Fetch], bytes]] = {
    "awattar": _awattar,
    "energy_charts": _energy_charts,
    "energinet": _energinet,
    "octopus": _octopus,
    "entsoe": _entsoe,
    "url": _file,
}
