"""All that is stored about one station, found from the tables' own definitions."""

from sqlalchemy import ColumnElement, Table, or_, select

from app.storage.tables import Row, StationRow


def rows_of_station(station_id: str) -> dict[Table, ColumnElement[bool]]:
    """The condition on each table that has any. A table comes after those that it refers to."""
    found: dict[Table, ColumnElement[bool]] = {}
    for table in Row.metadata.sorted_tables:
        if table.name == StationRow.__tablename__:
            found[table] = table.c.id == station_id
        elif "station_id" in table.c:
            found[table] = table.c.station_id == station_id
        elif keys := [key for key in table.foreign_keys if key.column.table in found]:
            found[table] = or_(
                *(key.parent.in_(select(key.column).where(found[key.column.table])) for key in keys)
            )
    return found
