"""Starting and stopping the charge of the booking that a driver's link opens."""

from app.domain.remote import Deed, RemoteControl
from app.services.chargers import remote
from app.services.context import Service
from app.services.drivers.own_booking import _find


def get_control(service: Service, secret: str) -> RemoteControl:
    linked = _find(service, secret)
    return remote.get_control(service, linked.caller, linked.row.id)


def ask(service: Service, secret: str, deed: Deed) -> RemoteControl:
    linked = _find(service, secret)
    return remote.ask(service, linked.caller, linked.row.id, deed)
