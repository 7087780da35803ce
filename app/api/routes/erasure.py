from fastapi import APIRouter

from app.api.dependencies import Id, StationId, TheCaller, TheService
from app.domain.records import StoredBooking
from app.services.depot import deleting
from app.services.retention import erasure

router = APIRouter()


@router.post("/bookings/{booking_id}/erase", tags=["Bookings"])
def erase_booking(booking_id: Id, service: TheService, caller: TheCaller) -> StoredBooking:
    """Remove for good what names a person from a booking, its events, jobs and stored replies."""
    return erasure.erase(service, caller, booking_id)


@router.delete("/stations/{station_id}", status_code=204, tags=["Stations"])
def delete_station(station_id: StationId, service: TheService, caller: TheCaller) -> None:
    """Delete a station for good, with all its bookings. Refused while any of them is live."""
    deleting.delete_station(service, caller, station_id)
