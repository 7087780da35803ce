from fastapi import APIRouter

from app.api.dependencies import Id, TheCaller, TheService
from app.domain.yard.remote import RemoteControl
from app.services.chargers import remote

router = APIRouter(prefix="/bookings/{booking_id}/charge", tags=["Bookings"])


@router.get("")
def get_remote_control(booking_id: Id, service: TheService, caller: TheCaller) -> RemoteControl:
    """Whether its charge can be started or stopped from here, and what became of the last try."""
    return remote.get_control(service, caller, booking_id)


@router.post("/start")
def start_charge(booking_id: Id, service: TheService, caller: TheCaller) -> RemoteControl:
    """For a called car that is plugged in at a connected charger. It needs no card."""
    return remote.ask(service, caller, booking_id, "start")


@router.post("/stop")
def stop_charge(booking_id: Id, service: TheService, caller: TheCaller) -> RemoteControl:
    """For a charge that began here, or under the booking's own card."""
    return remote.ask(service, caller, booking_id, "stop")
