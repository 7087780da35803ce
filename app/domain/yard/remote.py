"""Starting and stopping a charge from afar, for a driver with no card."""

from typing import Literal

from app.domain.model import Model

Deed = Literal["start", "stop"]
Answer = Literal["accepted", "refused", "silent", "no_cable", "in_use"]
"""With the last two, nothing was sent to the charger."""


class RemoteControl(Model):
    may_start: bool
    """The car is called to a connected charger. Whether a cable is in shows only at the start."""
    may_stop: bool
    deed: Deed | None
    """The latest that was asked for, until it has come about."""
    state: Literal["asked", Answer, "no_effect"] | None
    """`asked` and `accepted` are under way. `no_effect`: it accepted, and then did nothing."""
    detail: str | None
    """The state in a driver's words."""
