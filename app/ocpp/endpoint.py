"""Lets a charger connect, at /ocpp/{station id}/{identity}."""

import base64
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from starlette.requests import HTTPConnection
from starlette.responses import Response
from starlette.routing import WebSocketRoute
from starlette.websockets import WebSocket

from app.domain.errors import Unavailable
from app.domain.station import Station
from app.ocpp.dialect import Dialect
from app.ocpp.link import Link, on_thread
from app.ocpp.reporter import chargers_of, read_station
from app.ocpp.v16 import V16
from app.ocpp.v201 import V201
from app.services.access import keys
from app.services.context import Caller, Service

_DIALECTS: dict[str, type[Dialect]] = {"ocpp1.6": V16, "ocpp2.0.1": V201}
_CHALLENGE = {"WWW-Authenticate": 'Basic realm="chargers"'}


@dataclass(frozen=True)
class Endpoint:
    service: Service
    problem: Callable[..., Response]
    """Makes the API's reply for a status, a sentence and headers."""
    refusal_while_open: Callable[[HTTPConnection], Response | None]

    def routes(self) -> list[WebSocketRoute]:
        prefixes = dict.fromkeys(["", self.service.settings.root_path])
        return [WebSocketRoute(f"{p}/ocpp/{{station}}/{{identity}}", self._serve) for p in prefixes]

    async def _serve(self, socket: WebSocket) -> None:
        try:
            station = await on_thread(self._admit, socket)
        except Unavailable as error:
            station = self.problem(503, str(error))
        if isinstance(station, Response):
            return await socket.send_denial_response(station)
        offered = [each for each in socket.scope["subprotocols"] if each]
        protocol = next((each for each in offered if each in _DIALECTS), None)
        await socket.accept(protocol)
        if offered and not protocol:
            # As OCPP asks, the handshake is completed first.
            return await socket.close(1002, f"Use {' or '.join(_DIALECTS)}.")
        station_id, identity = socket.path_params["station"], socket.path_params["identity"]
        dialect = _DIALECTS[protocol or "ocpp1.6"](identity)
        allowed = partial(self._still_allowed, socket)
        return await Link(self.service, socket, dialect, station_id, station.zone, allowed).run()

    def _admit(self, socket: WebSocket) -> Station | Response:
        if refusal := self._refusal(socket):
            return refusal
        station_id, identity = socket.path_params["station"], socket.path_params["identity"]
        station = read_station(self.service, station_id) if station_id.isprintable() else None
        if station and chargers_of(station, identity):
            return station
        return self.problem(404, "No charger of this station has this `ocpp.identity`.")

    def _still_allowed(self, socket: WebSocket) -> bool:
        return self._refusal(socket) is None

    def _refusal(self, socket: WebSocket) -> Response | None:
        database = self.service.database
        if not self.service.settings.require_keys and keys.is_open(database):
            return self.refusal_while_open(socket)
        found = (keys.find_grant(database, each) for each in _passwords(socket))
        _, grant = next(filter(None, found), (None, None))
        if grant is None:
            cure = "Use HTTP Basic, with a `charger` key in force as the password."
            return self.problem(401, cure, _CHALLENGE)
        if grant.role != "charger":
            return self.problem(403, f"This key's role is {grant.role}, and OCPP needs charger.")
        if not Caller.of(grant, lambda _: None).sees_station(socket.path_params["station"]):
            return self.problem(404, "There is no such station among those of this key.")
        return None


def _passwords(socket: WebSocket) -> list[str]:
    """An OCPP 1.6 charger is given its key in hexadecimal, and not every one decodes it."""
    scheme, _, encoded = socket.headers.get("authorization", "").partition(" ")
    passwords = []
    with suppress(ValueError):
        if scheme.lower() == "basic":
            passwords.append(base64.b64decode(encoded).decode().rpartition(":")[2])
            passwords.append(bytes.fromhex(passwords[0]).decode())
    return passwords
