"""The same days through the real services and through the study."""

from contextlib import closing

import pytest

from app.planning.study.figures import live_case
from benchmarks.depot.services import through_the_services
from tests.harness import MORNING_PEAK, Harness
from tests.study.support import body, cases

slow = pytest.mark.slow
PEAKS = MORNING_PEAK | {"demand_charges": [{"price_per_kw": 4}]}
ONE_BAY = [{"id": name, "power_kw": 60, "public": name == "A"} for name in "AB"]
SESSIONS = [
    {
        "start": f"2026-03-0{2 + n % 5}T{6 + n * 7 % 16:02}:{n * 13 % 60:02}",
        "energy_kwh": 10 + n % 23,
    }
    | {"minutes": 20 + n % 23 + n * 11 % 25}
    for n in range(70)
]


@pytest.mark.parametrize(
    ("days", "cars", "changes"),
    [
        pytest.param(30, 2, {"tariff": PEAKS, "chargers": ONE_BAY}, marks=slow),
        pytest.param(2, 25, {"settings": {"driver_price": {"margin_percent": 40}}}, marks=slow),
        (2, None, {"policy": {"stays": "learnt"}}),
        (2, 12, {"policy": {"method": "adaptive"}}),
    ],
    ids=["a month with demand charges", "crowded", "own sessions, learnt", "holds"],
)
def test_the_services_give_the_same_cars_waits_and_money(tmp_path, days, cars, changes):
    demand = {"cars_per_day": cars} if cars else {"sessions": SESSIONS}
    policy = {"no_show_minutes": 60} | changes.get("policy", {})
    asked = body(**changes | {"policy": policy}, days=days, demand=demand, bus_std_minutes=0)
    [case] = cases(asked)
    study = live_case(case, lambda: None)
    with closing(Harness(f"sqlite:///{tmp_path / 'test.db'}")) as depot:
        real = through_the_services(depot, case)["totals"]

    assert study.served > 0 < study.turned_away
    assert (study.booked, study.served) == (real["booked"], real["completed"])
    assert study.turned_away_by_hour == real["refused_by_hour"]
    assert study.long_waits == real["long_waits"]
    assert study.mean_wait_minutes == pytest.approx(real["mean_wait_minutes"], abs=0.02)
    for name in ("energy_kwh", "revenue", "energy_cost", "demand_cost", "margin"):
        assert getattr(study, name) == pytest.approx(real[name], rel=0.005), name
