"""What a key allows."""

from typing import Literal

from app.domain.model import Identifier, Model

Role = Literal["operator", "app", "viewer", "charger", "attendant"]


class Grant(Model):
    role: Role
    client: Identifier
    """The key's name. Keys of one name are one client."""
    stations: list[Identifier] | None = None
    """The only stations that it may use, if it is limited."""
