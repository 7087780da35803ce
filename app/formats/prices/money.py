"""From a file's unit of price to the station's currency per kWh."""

import re
from functools import lru_cache
from typing import NamedTuple

from app.domain.currencies import UNITS_PER_EURO
from app.domain.errors import InvalidInput
from app.formats.tables.words import brackets, words

_PER = {"kwh": 1.0, "mwh": 1e-3, "wh": 1e3, "gwh": 1e-6}
_HOUR = r" ?(?:hours?|hrs?|h|stunden?|heures?|horas?|ora|uur|tim(?:e|me|mar)|ч|час|год)\b"
_SPELLINGS = {
    "kwh": re.compile(rf"\b(?:kilo ?wat+|квт|к вт){_HOUR}|千瓦时|度"),
    "mwh": re.compile(rf"\b(?:m[eé]ga ?wat+|мвт|м вт){_HOUR}|兆瓦时"),
    "gwh": re.compile(r"\bg wh\b"),
    "/": re.compile(r"\b(?:per|pro|par|por|pr|je|za)\b(?= (?:1 )?[kmg]?w)|\bper\b|每"),
}
_DOLLARS = "USD AUD CAD HKD MXN NZD SGD TWD"
_CROWNS = "SEK NOK DKK ISK"
_SIGNS = {
    sign: (worth, tuple(currencies.split()))
    for signs, worth, currencies in [
        ("currency", 1, ""),
        ("€ euro euros", 1, "EUR"),
        ("$ dollar dollars", 1, _DOLLARS),
        ("£ pound pounds", 1, "GBP"),
        ("¥ 元 rmb yuan", 1, "CNY JPY"),
        ("円 yen", 1, "JPY"),
        ("kr kroner kronor", 1, _CROWNS),
        ("fr franken francs", 1, "CHF"),
        ("zł zl", 1, "PLN"),
        ("kč", 1, "CZK"),
        ("ft", 1, "HUF"),
        ("lei", 1, "RON"),
        ("₺ tl", 1, "TRY"),
        ("₹ rs", 1, "INR PKR LKR NPR"),
        ("₩ 원", 1, "KRW"),
        ("₽ руб", 1, "RUB"),
        ("₴ грн", 1, "UAH"),
        ("₪", 1, "ILS"),
        ("฿", 1, "THB"),
        ("c ct cts cent cents centimes centimos céntimos ¢", 0.01, f"EUR {_DOLLARS} ZAR CHF"),
        ("eurocent eurocents ceur snt", 0.01, "EUR"),
        ("p pence gbx", 0.01, "GBP"),
        ("öre øre ore oere", 0.01, _CROWNS),
        ("rp rappen", 0.01, "CHF"),
        ("gr", 0.01, "PLN"),
        ("paise", 0.01, "INR"),
    ]
    for sign in signs.split()
}
"""Each sign's worth, and the currencies that it may mean."""
_KINDS_OF_DOLLAR = {"us": "usd", "a": "aud", "au": "aud", "c": "cad", "ca": "cad", "nz": "nzd"}
_KINDS_OF_DOLLAR |= {"r": "brl", "s": "sgd", "hk": "hkd", "nt": "twd"}
_ALSO_WORDS = frozenset(
    {"c", "p", "fr", "ft", "gr", "kr", "rp", "rs", "tl", "ore", "all", "top", "try", "cup", "pen"}
)
"""Money only at the end, before a slash, or beside other money."""
_MULTIPLES = frozenset({"k", "m", "t", "thousand", "1000", "100", "000", "01"})
_CODE = re.compile(r"(?!net|vat|tax|avg|min|max|old|new|day|buy)[a-z]{3}")


class PriceUnit(NamedTuple):
    money: tuple[str, ...] = ()
    """Its signs and codes, such as "eur" and "cent"."""
    per: str = ""

    def __str__(self) -> str:
        signs = (sign if sign in _SIGNS else sign.upper() for sign in self.money)
        return " ".join(signs) + (f"/{self.per[:-2].upper()}Wh" if self.per else "").replace(
            "K", "k"
        )

    @property
    def scale(self) -> float:
        """The factor to whole money per kWh."""
        worths = [_SIGNS[sign][0] for sign in self.money if sign in _SIGNS]
        return min(worths, default=1) * _PER[self.per or "kwh"]

    @property
    def currencies(self) -> tuple[str, ...]:
        """Those that it may mean. None, if it does not say or contradicts itself."""
        meant = [_SIGNS[sign][1] if sign in _SIGNS else (sign.upper(),) for sign in self.money]
        first, *others = list(filter(None, meant)) or [()]
        return tuple(code for code in first if all(code in each for each in others))

    def filled_from(self, other: "PriceUnit") -> "PriceUnit":
        return PriceUnit(self.money or other.money, self.per or other.per)


@lru_cache(maxsize=256)
def price_unit(unit: str) -> PriceUnit:
    """Raises ValueError unless the text is empty or gives one unit of price."""
    found = _unit_in(unit[:200], is_unit=True)
    if found == PriceUnit() and _CODE.fullmatch(unit.lower()):
        return PriceUnit((unit.lower(),))
    if found is None or (found == PriceUnit() and unit.strip()):
        raise ValueError(f"'{unit[:40]}' is not a unit of price; use one like EUR/MWh or ct/kWh")
    return found


def price_unit_in(title: str) -> str:
    """Wherever it stands in a header. One that cannot be read comes back as it is written."""
    found = _unit_in(title, is_unit=False)
    if found is None:
        return next((each for each in brackets(title)[0] if _unit_in(each, True) is None), title)
    return str(found)


def _unit_in(text: str, is_unit: bool) -> PriceUnit | None:
    inside, outside = brackets(text)
    money: list[str] = []
    pers, per_other = set(), False
    for part, whole in [*((each, True) for each in inside), (outside, is_unit and not inside)]:
        found = ["", *_plain_words(part), "", ""]
        for before, word, after, last in zip(found, found[1:], found[2:], found[3:], strict=False):
            if word in _PER:
                pers.add(word)
            elif _is_money(word, after):
                money.append(word)
                if before in _MULTIPLES or (after == "/" and last in _MULTIPLES):
                    return None
                per_other |= after == "/" and last not in _PER and last != "1"
            elif whole and word and after == "/" and last in _PER and not before:
                if _CODE.fullmatch(word):
                    money.append(word)
                elif word not in ("price", "cost", "preis"):
                    return None
    unit = PriceUnit(tuple(dict.fromkeys(money)), min(pers, default=""))
    contradicts = not unit.currencies and set(money) - {"currency"}
    return None if len(pers) > 1 or contradicts or (per_other and not pers) else unit


def _plain_words(text: str) -> list[str]:
    plain = " ".join(words(text))
    for word, spellings in _SPELLINGS.items():
        plain = spellings.sub(f" {word} ", plain)
    return re.sub(r"\b(\w+) \$", lambda m: _KINDS_OF_DOLLAR.get(m[1], m[0]), plain).split()


def _is_money(word: str, after: str) -> bool:
    if word not in _SIGNS and word.upper() not in UNITS_PER_EURO:
        return False
    if word not in _ALSO_WORDS or after == "/" or after in _PER:
        return True
    is_last = not after and word not in ("fr", "gr", "rs", "all", "top")
    return is_last or (word == "c" and after in ("€", "eur"))


class Money:
    """Converts one file's prices."""

    def __init__(self, currency: str, exchange_rate: float | None) -> None:
        self._currency, self._rate = currency, exchange_rate
        self._factors: dict[str, float] = {}
        self._foreign: str | None = None

    def factor(self, unit: str) -> float:
        """Raises ValueError for an unknown unit. A foreign currency refuses the file at once."""
        if unit not in self._factors:
            stated = price_unit(unit)
            self._factors[unit] = stated.scale * self._rate_from(stated.currencies)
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
