"""What is kept about a shared booking beside its forecast."""

from app.domain.model import Model


class Simulated(Model):
    seed: int
    """Of its simulated arrivals."""
    room: int
    """A digest of the depot around it when it was last judged, which tells when that changes."""
