"""Rotations from a file of any kind that has them."""

from datetime import date
from zoneinfo import ZoneInfo

from app.domain.time import instant_at
from app.formats.buses.feed import is_gtfs
from app.formats.buses.gtfs import read_gtfs
from app.formats.buses.options import RotationOptions
from app.formats.buses.tables import read_table
from app.formats.buses.trips import as_fields
from app.formats.reading import Reading


def read_rotations(
    data: bytes, options: RotationOptions, zone: ZoneInfo, today: date
) -> Reading[list[dict[str, object]]]:
    """The fields of each `Rotation`."""
    if from_feed := is_gtfs(data):
        found, report = read_gtfs(data, options, zone, today)
    else:
        found, report = read_table(data, options, zone)
    if found[0].days:
        report = report.replace(weekly=True)
    else:
        start, end = min(each.leaves for each in found), max(each.returns for each in found)
        report = report.replace(start=instant_at(start, zone), end=instant_at(end, zone))
    rows = [] if from_feed else [each.row for each in found]
    return Reading([as_fields(each, zone) for each in found], report, rows)
