"""Which method a request may ask for."""

from app.domain.errors import InvalidInput
from app.domain.station import Method, Station
from app.uncertainty.net.net_store import require_method


def method_at(station: Station, asked: Method | None) -> Method:
    """The station's, unless another is asked for."""
    method = asked or station.policy.method
    if method == "shared" != station.policy.method:
        raise InvalidInput.at(
            "method", "shared is chosen for a station and not for a booking: set its policy.method"
        )
    require_method(method)
    return method
