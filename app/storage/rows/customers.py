"""A station's customers."""

from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.customers.customer import Customer
from app.storage.columns import SharedDocument
from app.storage.database import Transaction
from app.storage.tables import Row


class CustomerRow(Row):
    __tablename__ = "customers"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    id: Mapped[str] = mapped_column(primary_key=True)
    customer: Mapped[Customer] = mapped_column(SharedDocument(Customer))


def read_customers(db: Transaction, station_id: str) -> dict[str, Customer]:
    """By id. Read once a transaction, since a batch asks for each of its bookings."""
    known: dict[str, dict[str, Customer]] = db.info.setdefault("customers", {})
    if station_id not in known:
        query = select(CustomerRow.id, CustomerRow.customer).filter_by(station_id=station_id)
        known[station_id] = dict(db.connection().execute(query.order_by(CustomerRow.id)).all())
    return known[station_id]
