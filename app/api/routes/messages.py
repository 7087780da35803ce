from typing import Annotated

from fastapi import APIRouter

from app.api import examples
from app.api.dependencies import StationId, TheCaller, TheService
from app.domain.messages import ChannelState, Contact
from app.domain.model import Model
from app.services.depot import channels

router = APIRouter(prefix="/stations/{station_id}/messages", tags=["Messages"])


class Channels(Model):
    items: list[ChannelState]


@router.get("")
def list_channels(station_id: StationId, service: TheService, caller: TheCaller) -> Channels:
    """Whether mail and texts to drivers are set up, and how they are doing."""
    return Channels(items=channels.channel_states(service, caller, station_id))


@router.post("/test")
def send_test_message(
    station_id: StationId,
    contact: Annotated[Contact, examples.example({"email": "you@example.com"})],
    service: TheService,
    caller: TheCaller,
) -> Channels:
    """It is queued like any other, so read the channels again to see what became of it."""
    channels.send_test(service, caller, station_id, contact)
    return list_channels(station_id, service, caller)
