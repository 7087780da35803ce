"""From a file's unit of price to the station's currency per kWh."""

import re

from app.domain.errors import InvalidInput

_PER = {"kwh": 1.0, "mwh": 1e-3}
_DOLLARS = ("USD", "AUD", "CAD", "HKD", "MXN", "NZD", "SGD", "TWD")
_CROWNS = ("SEK", "NOK", "DKK", "ISK")
_SIGNS: dict[str, tuple[float, tuple[str, ...]]] = {
    **dict.fromkeys(("", "currency"), (1, ())),
    **dict.fromkeys(("€", "euro", "euros"), (1, ("EUR",))),
    **dict.fromkeys(("¥", "元", "rmb", "yuan"), (1, ("CNY", "JPY"))),
    **dict.fromkeys(("c", "ct", "cent", "cents", "¢"), (0.01, ("EUR", *_DOLLARS))),
    **dict.fromkeys(("p", "pence"), (0.01, ("GBP",))),
    **dict.fromkeys(("öre", "øre", "ore"), (0.01, _CROWNS)),
    "£": (1, ("GBP",)),
    "$": (1, _DOLLARS),
    "kr": (1, _CROWNS),
    "rp": (0.01, ("CHF",)),
}
"""Each sign's worth, and the currencies that it may mean."""
_UNIT = re.compile(r"(?P<money>[^\s/_]*?)[\s/_]*(?:per[\s_]*)?(?P<per>[km]wh)?")
_CODE = re.compile(r"(?!net|vat|tax|avg|min|max|old|new|day|buy)[a-z]{3}")


def price_unit(unit: str) -> tuple[float, tuple[str, ...]]:
    """The factor to whole money per kWh, and the currencies that the unit may mean."""
    parts = _UNIT.fullmatch(unit.strip().lower()[:40])
    if not parts or not (parts["money"] in _SIGNS or _CODE.fullmatch(parts["money"])):
        raise ValueError(f"'{unit[:40]}' is not a unit of price; use one like EUR/MWh or ct/kWh")
    worth, currencies = _SIGNS.get(parts["money"], (1, (parts["money"].upper(),)))
    return worth * _PER[parts["per"] or "kwh"], currencies


class Money:
    """Converts one file's prices."""

    def __init__(self, currency: str, exchange_rate: float | None) -> None:
        self._currency, self._rate = currency, exchange_rate
        self._factors: dict[str, float] = {}
        self._foreign: str | None = None

    def factor(self, unit: str) -> float:
        """Raises ValueError for an unknown unit. A foreign currency refuses the file at once."""
        if unit not in self._factors:
            scale, currencies = price_unit(unit)
            self._factors[unit] = scale * self._rate_from(currencies)
        return self._factors[unit]

    def _rate_from(self, currencies: tuple[str, ...]) -> float:
        ours = self._currency
        if not currencies:
            return self._rate or 1
        if ours in currencies:
            if self._rate not in (None, 1):
                raise InvalidInput.at("exchange_rate", f"leave it out, as the file is in {ours}")
            return 1
        theirs = currencies[0]
        if self._rate is None:
            raise InvalidInput.at(
                "exchange_rate",
                f"the file's currency is {theirs} and the station's is {ours}; "
                f"give exchange_rate, the worth of 1 {theirs} in {ours}",
            )
        if self._foreign not in (None, theirs):
            message = f"the file has both {self._foreign} and {theirs}; send one currency at a time"
            raise InvalidInput.at("exchange_rate", message)
        self._foreign = theirs
        return self._rate

    @property
    def warnings(self) -> list[str]:
        if self._rate in (None, 1):
            return []
        return [f"Prices were converted to {self._currency} at a rate of {self._rate:g}."]
