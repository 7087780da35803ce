"""Settings, read from environment variables that begin with CHARGESLOT_."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import urlsplit

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from app.domain.errors import InvalidInput

DEMO_DATABASE = "sqlite:///chargeslot-demo.db"

_PREFIX = "CHARGESLOT_"
_Level = Annotated[Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)]
_ORIGIN = re.compile(r"\*|[a-z][a-z\d+.-]*://([\w.-]+|\[[\da-f:]+\])(:\d+)?", re.ASCII)


def _origins(value: str | Iterable[str]) -> tuple[str, ...]:
    """As a browser writes them: in lower case, with no path and no default port."""
    given = value.split(",") if isinstance(value, str) else value
    origins = [each.strip().lower().removesuffix("/") for each in given if each.strip()]
    for each in origins:
        if not _ORIGIN.fullmatch(each):
            raise ValueError(f"'{each}' is not an origin, such as https://app.example.com")
    return tuple(re.sub(r"^(http://.*):80$|^(https://.*):443$", r"\1\2", each) for each in origins)


def _hosts(value: str | Iterable[str]) -> tuple[str, ...]:
    given = value.split(",") if isinstance(value, str) else value
    hosts = [each.strip().lower().strip("[].") for each in given if each.strip()]
    for each in hosts:
        if not re.fullmatch(r"[\w.-]+|[\da-f]*:[\da-f]*:[\da-f:]*", each, re.ASCII):
            raise ValueError(f"'{each}' is not a host, such as api.awattar.de")
    return tuple(hosts)


def _sub_path(text: str) -> str:
    path = f"/{text.strip('/')}".removesuffix("/")
    if not re.fullmatch(r"(/[\w~-][\w.~-]*)*", path, re.ASCII):
        raise ValueError("write only a path, such as /chargeslot")
    return path


def _web_address(text: str) -> str:
    if text and not re.fullmatch(r"https?://[\w.:\[\]-]+(/[\w.~-]*)*", text, re.ASCII):
        raise ValueError("write an address, such as https://depot.example.com/chargeslot")
    return text.rstrip("/")


def _smtp_address(text: str) -> str:
    if text and not (re.fullmatch(r"smtps?://[^\s/?#]+/?", text) and urlsplit(text).port != 0):
        raise ValueError("write an address, such as smtp://user:password@host:587")
    return text


def _sender(text: str) -> str:
    if text and not re.fullmatch(r"[^<>\r\n]*<[\w.+-]+@[\w.-]+>|[\w.+-]+@[\w.-]+", text, re.ASCII):
        raise ValueError("write an address, such as Depot <depot@example.com>")
    return text


def _gateway(text: str) -> str:
    if text and not ("://" in text and "{phone}" in text):
        raise ValueError("write an Apprise URL, with {phone} where the driver's number goes")
    return text


def _country_codes(value: str | Iterable[str]) -> tuple[str, ...]:
    given = value.split(",") if isinstance(value, str) else value
    codes = [each.strip().removeprefix("+") for each in given if each.strip()]
    for each in codes:
        if not re.fullmatch(r"[1-9][0-9]{0,6}", each):
            raise ValueError(f"'{each}' is not a country code, such as 44")
    return tuple(codes)


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=_PREFIX, env_ignore_empty=True, frozen=True)

    database_url: str = Field(default="sqlite:///chargeslot.db", repr=False)
    """A SQLAlchemy URL."""
    database_connections: int = Field(default=15, ge=2, le=1_000)
    """The most that one process opens to PostgreSQL, besides the job engine's."""
    models_dir: Path | None = None
    """Where the weights of `bp` are, if not those that ship with the package."""
    keep_days: float = Field(default=30, gt=0, le=36_500)
    """How long finished jobs and events are kept."""
    erase_after_days: float | None = Field(default=None, gt=0, le=36_500)
    """How long after its day a booking is erased. Never, if absent."""
    takeover_seconds: float = Field(default=15, ge=2, le=3_600)
    """A worker that is silent for this long is taken for dead, and its jobs are run again."""
    max_body_bytes: int = Field(default=32 * 2**20, ge=1)
    max_queued_jobs: int = Field(default=20_000, ge=1)
    """For each client."""
    requests_per_minute: int = Field(default=30_000, ge=1)
    """For each key at each API process. A minute's worth may come at once."""
    require_keys: bool = False
    """Never be open, even before the first key is made."""
    cors_origins: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_origins)] = ()
    """The web pages that may call the API from a browser, separated by commas."""
    root_path: Annotated[str, AfterValidator(_sub_path)] = ""
    """The path under which a proxy offers the service."""
    allow_private_urls: bool = False
    """Lets price feeds and webhooks reach loopback and private networks."""
    outbound_hosts: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_hosts)] = ()
    """If any are given, the only hosts that price feeds and webhooks reach."""
    public_url: Annotated[str, AfterValidator(_web_address)] = ""
    """The service's address in drivers' links and QR codes. If absent, that of the request."""
    visitor_bookings: int = Field(default=3, ge=1)
    """How many open bookings one address may have made on a station's page for drivers."""
    mail_from: Annotated[str, AfterValidator(_sender)] = ""
    smtp_url: Annotated[str, AfterValidator(_smtp_address)] = Field(default="", repr=False)
    """The server that takes mail to drivers. None is sent, if absent."""
    text_countries: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_country_codes)] = ()
    """How the numbers that may be sent a text begin, separated by commas."""
    text_url: Annotated[str, AfterValidator(_gateway)] = Field(default="", repr=False)
    """The gateway that takes texts to drivers, as an Apprise URL. None is sent, if absent."""
    messages_per_address: int = Field(default=15, ge=1)
    """In 24 hours, of bookings from the page for drivers."""
    messages_per_visitor: int = Field(default=40, ge=1)
    """In 24 hours on each channel, of the bookings from one network address."""
    mails_per_day: int = Field(default=5_000, ge=1)
    texts_per_day: int = Field(default=500, ge=1)
    """Like `mails_per_day`: for the page for drivers, and as many again for all other bookings."""
    log_level: _Level = "info"
    log_format: Literal["json", "text"] | None = None
    """If absent, text on a terminal and JSON elsewhere."""

    @field_validator("smtp_url", "text_url")
    @classmethod
    def _has_what_it_needs(cls, url: str, info: ValidationInfo) -> str:
        """A link in a message cannot come from a request, whose sender may name any host."""
        needs = "public_url", "mail_from" if info.field_name == "smtp_url" else "text_countries"
        if url and (unset := [each for each in needs if not info.data.get(each, True)]):
            raise ValueError(f"also set {' and '.join(_PREFIX + each.upper() for each in unset)}")
        return url

    def may_call(self, host: str) -> bool:
        return not self.outbound_hosts or host.removesuffix(".") in self.outbound_hosts


def read_settings(demo: bool = False) -> Settings:
    """The demo has a database of its own, so that it can never touch real bookings."""
    try:
        return Settings(database_url=DEMO_DATABASE) if demo else Settings()
    except ValidationError as error:
        named = ({**each, "loc": [f"{_PREFIX}{each['loc'][0]}".upper()]} for each in error.errors())
        raise InvalidInput.from_pydantic(named) from None
