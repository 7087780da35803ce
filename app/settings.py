"""Settings, read from environment variables that begin with CHARGESLOT_."""

from pathlib import Path

from pydantic_settings import BaseSettings, SettingsConfigDict

DEMO_DATABASE = "sqlite:///chargeslot-demo.db"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="CHARGESLOT_", env_ignore_empty=True, frozen=True)

    database_url: str = "sqlite:///chargeslot.db"
    """A SQLAlchemy URL."""
    models_dir: Path | None = None
    """Where the weights of `bp` are, if not those that ship with the package."""


def read_settings(demo: bool = False) -> Settings:
    """The demo has a database of its own, so that it can never touch real bookings."""
    return Settings(database_url=DEMO_DATABASE) if demo else Settings()
