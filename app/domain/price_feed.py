"""Where a station's dated prices come from, if they are to arrive by themselves."""

import re
from datetime import datetime, time
from typing import Annotated, Literal, Self

from pydantic import Field, SecretStr, field_validator, model_validator

from app.domain.addresses import Url, WebAddress
from app.domain.errors import field_error
from app.domain.model import Model, Name, Number
from app.domain.patterns import CLOCK_START

Provider = Literal["awattar", "energy_charts", "energinet", "octopus", "entsoe", "url"]

TOKEN_MARK = "{token}"

_NEEDS: dict[Provider, tuple[str, str, str]] = {
    "awattar": ("area", "DE|AT", "DE or AT"),
    "energy_charts": ("area", r"[A-Z]{2}[\w()-]*", "a bidding zone, such as DE-LU"),
    "energinet": ("area", r"[A-Z]{2}\w*", "a price area, such as DK1"),
    "octopus": ("tariff_code", r"E-1R-[A-Z\d-]+-[A-P]", "a code such as E-1R-AGILE-24-10-01-C"),
    "entsoe": ("area", r"\d\d[A-Z\d-]{14}", "a bidding zone's EIC code, such as 10YNL----------L"),
    "url": ("url", ".+", "the address of a price file"),
}
# As their users report. Neither takes a key, so all stations count together.
_SECONDS_BETWEEN_REQUESTS: dict[Provider, int] = {"energinet": 60, "energy_charts": 30}
_EXPORT_TARIFF = re.compile(r"E-1R-[A-Z\d-]*(OUTGOING|EXPORT)")
_SECRET_PARAMETER = re.compile(
    r"[?&][\w-]*(token|api[_-]?key|secret|password|signature)=(?!\{token\}(&|$))[^&]", re.IGNORECASE
)


class PriceFeed(Model):
    provider: Provider = "url"
    area: Name | None = None
    """The provider's name for the market, or one of the areas in a file."""
    tariff_code: Name | None = None
    """For Octopus."""
    url: WebAddress | None = None
    """Of the file, or of a mirror of the provider. `{token}` in it stands for the token."""
    token: SecretStr | None = Field(default=None, exclude=True)
    """Never shown. If absent, the stored one is kept while the server stays. Empty removes it."""
    exchange_rate: Annotated[Number, Field(gt=0, le=1e6)] | None = None
    """What one unit of the feed's currency is worth in the station's."""
    options: dict[Name, Name | list[Name]] = Field(default={}, max_length=10)
    """Those of an upload, such as `series`, `columns` or `timezone`."""
    overdue_at: Annotated[str, Field(pattern=CLOCK_START)] | None = None
    """From then on, the lack of tomorrow's prices is an alert. 18:00, or 20:00 for Octopus."""

    @field_validator("url")
    @classmethod
    def _shows_no_secret(cls, url: str | None) -> str | None:
        if url and _SECRET_PARAMETER.search(url):
            raise ValueError(
                f"is shown to every key, so write {TOKEN_MARK} in place of the secret in it, "
                "and give that as token"
            )
        return url

    @field_validator("token")
    @classmethod
    def _fits_a_header(cls, token: SecretStr | None) -> SecretStr | None:
        if token and not re.fullmatch(r"[!-~]{1,2000}", token.get_secret_value()):
            raise ValueError("must be at most 2,000 ASCII characters, with no space")
        return token

    @model_validator(mode="after")
    def _names_its_prices(self) -> Self:
        field, pattern, wanted = _NEEDS[self.provider]
        if not re.fullmatch(pattern, getattr(self, field) or "", re.ASCII):
            raise field_error(field, f"the provider '{self.provider}' needs {wanted}")
        return self

    @property
    def server(self) -> object:
        """To whom the token goes."""
        return Url.parse(self.url).origin if self.url else self.provider

    @property
    def needs_token(self) -> bool:
        return self.provider == "entsoe" or TOKEN_MARK in (self.url or "")

    @property
    def doubts(self) -> list[str]:
        if not _EXPORT_TARIFF.search(f"{self.tariff_code} {self.url}"):
            return []
        return [
            "This Octopus tariff is for export: it is what you are paid for power, and is taken "
            "as what you pay. Give the code of your import tariff."
        ]

    @property
    def seconds_between_requests(self) -> int:
        return _SECONDS_BETWEEN_REQUESTS.get(self.provider, 0)

    @property
    def deadline(self) -> time:
        usual = "20:00" if self.provider == "octopus" else "18:00"
        return time.fromisoformat(self.overdue_at or usual)


class PriceFeedState(Model):
    status: Literal["fetching", "ok", "failing"]
    """`fetching` while a fetch is due or under way, or none was made; else how the last went."""
    has_token: bool
    last_attempt_at: datetime | None
    last_success_at: datetime | None
    next_attempt_at: datetime | None
    """Null while a fetch is due or under way."""
    failures: int
    """In a row."""
    error: str | None
    warnings: list[str]
    """Of the feed, and of the last reply that was read, with the terms that it states."""
    priced_until: datetime | None
    """How far the station's dated prices reach from now, without a gap."""
    overdue: bool
