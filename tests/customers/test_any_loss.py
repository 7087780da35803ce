"""Whatever is booked and whatever is lost, lower priorities cost the highest nothing."""

import tempfile
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.customers.conftest import Office
from tests.harness import at, car

CUSTOMERS = [None, "middle", "top"]
CARS = st.tuples(
    st.sampled_from(["10:00", "10:20", "10:40", "11:00"]),
    st.sampled_from([20, 40, 60]),
    st.sampled_from([0, 30]),
    st.sampled_from(CUSTOMERS),
)


def after_the_loss(cars, charger_id):
    """The cars that were confirmed, and those of them that still are."""
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Office(f"sqlite:///{folder}/t")) as office,
    ):
        office.open(3)
        for priority, key in enumerate(CUSTOMERS[1:], 1):
            office.customer(key, priority=priority)
        booked = office.book_all(*(car(*each[:3], customer=each[3]) for each in cars))
        confirmed = [(c, b) for c, b in zip(cars, booked, strict=True) if b["session"]]
        office.send("POST", "/stations/s/outages", {"charger_id": charger_id, "start": at("09:00")})
        return [c for c, _ in confirmed], [c for c, b in confirmed if office.fresh(b)["session"]]


@pytest.mark.slow
@settings(max_examples=10)
@given(st.lists(CARS, min_size=6, max_size=9), st.sampled_from("ABC"))
def test_the_highest_priority_keeps_every_place_if_it_could_with_nobody_else_there(
    cars, charger_id
):
    confirmed, kept = after_the_loss(cars, charger_id)
    if top := [each for each in confirmed if each[3] == "top"]:
        _, alone = after_the_loss(top, charger_id)
        assert len(alone) < len(top) or [each for each in kept if each[3] == "top"] == top
