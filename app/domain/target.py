"""What is kept about a shared booking, so that it is simulated and dispatched alike."""

from app.domain.model import Model


class Target(Model):
    seed: int
    """Of its simulated arrivals."""
    start: float | None = None
    """The minute for which the car waits, if its wait limit allows."""
    charger_id: str | None = None
    """Preferred, where it is as good as any other of its kind."""
    room: int = 0
    """A digest of the depot around it when it was last judged, which tells when that changes."""
