import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from app.domain.errors import InvalidInput
from app.domain.risk import Replay, RiskRequest
from app.domain.station import METHODS
from app.planning.evaluation.risk import measure_plan, samples_for
from app.planning.standalone import solve_problem
from tests.methods.problems import at, booking, problem, station

# Its hold is from 13:00, and its last start at 13:20.
CAR = booking(minute=780, max_wait_minutes=15)


def measured(posed, plan=None, **replay):
    plan = plan or solve_problem(posed).model_dump()
    return measure_plan(RiskRequest(problem=posed, plan=plan, replay=Replay(**replay)))


def test_the_shares_and_the_mean_wait_are_those_of_the_normal_distribution():
    report = measured(problem(CAR))
    car = report.cars[0]
    assert report.samples == 100_000
    assert car.wait_risk == pytest.approx(stats.norm.cdf(-1.5), abs=2e-5)
    assert car.late_risk == pytest.approx(stats.norm.sf(2), abs=2e-5)
    assert car.mean_wait_minutes == pytest.approx(10 * stats.norm.pdf(0) / stats.norm.cdf(2), 1e-3)


@pytest.mark.parametrize(
    ("replay", "truth"),
    [
        ({"spread_factor": 2}, stats.norm(0, 20)),
        ({"shift_minutes": 12}, stats.norm(12, 10)),
        ({"distribution": "uniform"}, stats.uniform(-(300**0.5), 1200**0.5)),
        ({"distribution": "heavy_tailed"}, stats.t(3, scale=10 / 3**0.5)),
        ({"distribution": "skewed_late"}, stats.lognorm(np.log(1.25) ** 0.5, -20, 20 / 1.25**0.5)),
    ],
)
def test_arrivals_may_differ_from_those_planned_for(replay, truth):
    car = measured(problem(CAR), **replay).cars[0]
    assert (car.wait_risk, car.late_risk) == pytest.approx((truth.cdf(-15), truth.sf(20)), abs=2e-5)


@settings(max_examples=60)
@given(
    method=st.sampled_from([each for each in METHODS if each != "deterministic"]),
    minute=st.integers(440, 700),
    std=st.floats(1, 30),
    wait=st.integers(0, 120),
    risks=st.tuples(st.floats(0.005, 0.5), st.floats(0.005, 0.5)),
    shape=st.sampled_from(["normal", "lognormal"]),
)
def test_no_method_runs_more_risk_than_it_certifies(method, minute, std, wait, risks, shape):
    car = booking("car", minute, arrival_std_minutes=std, max_wait_minutes=wait, distribution=shape)
    car |= {"wait_risk": risks[0], "late_risk": risks[1], "earliest_arrival": at(200)}
    posed = problem(car, method=method, scenario_count=10)
    plan = solve_problem(posed)
    session, found = plan.sessions[0], measured(posed, plan.model_dump(), samples=10_000).cars[0]
    assert found.wait_risk - 1e-4 <= session.wait_risk <= risks[0] + 1e-6
    assert found.late_risk - 1e-4 <= session.late_risk <= risks[1] + 1e-6
    if method == "adaptive":
        assert found.cost_mean == pytest.approx(session.expected_cost, abs=0.01)


@pytest.mark.parametrize("shape", ["uniform", "heavy_tailed", "skewed_late"])
def test_cantelli_holds_for_any_distribution_and_deterministic_does_not(shape):
    safe = measured(problem(CAR, method="cantelli"), distribution=shape)
    assert safe.worst_wait_risk <= 0.1
    assert safe.worst_late_risk <= 0.05
    assert measured(problem(CAR, method="deterministic"), distribution=shape).worst_late_risk > 0.3


def test_the_costs_of_independent_cars_spread_as_the_root_of_their_number():
    cars = [booking(f"car{i}", 640, max_wait_minutes=0) for i in range(4)]
    report = measured(problem(*cars, station=station(4)))
    assert report.cost_mean == pytest.approx(4 * report.cars[0].cost_mean)
    assert report.cost_std == pytest.approx(2 * report.cars[0].cost_std, rel=0.02)
    assert report.cost_p5 < report.cost_mean < report.cost_p95


def test_a_latest_arrival_is_kept_unless_the_replay_drops_it():
    posed = problem(CAR | {"latest_arrival": at(790)}, method="cantelli")
    assert measured(posed).worst_late_risk == 0
    assert measured(posed, keep_bounds=False).worst_late_risk == pytest.approx(0.1587, abs=1e-4)


def test_a_car_that_is_always_late_has_no_mean_wait():
    car = measured(problem(CAR), shift_minutes=300).cars[0]
    assert (car.late_risk, car.mean_wait_minutes, car.cost_mean) == (1, None, 6)


def test_a_plan_that_serves_nobody_has_no_risk():
    report = measured(problem(booking(min_power_kw=500)))
    assert (report.cars, report.cost_mean, report.worst_wait_risk) == ([], 0, 0)


def test_bookings_without_references_are_matched_in_order_if_that_is_clear():
    cars = booking(None, 540), booking(None, 800)
    assert [car.cost_mean for car in measured(problem(*cars)).cars] == pytest.approx([15, 6])
    with pytest.raises(InvalidInput, match="give each booking a reference"):
        measured(problem(*cars, booking(None, min_power_kw=500)))


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("reference", "other"),
        ("charger_id", "other"),
        ("hold_from", "1999-01-01T00:00:00+05:00"),
        ("last_start", "2027-01-12T05:00:00"),
    ],
)
def test_a_plan_of_another_problem_is_refused(field, value):
    plan = solve_problem(problem(CAR)).model_dump(mode="json")
    plan["sessions"][0][field] = value
    with pytest.raises(InvalidInput, match=rf"plan\.sessions\[0\]\.{field}"):
        measured(problem(CAR), plan)


def test_a_large_plan_gets_fewer_samples_and_never_more_than_it_can_bear():
    assert samples_for(Replay(), 3000) == 10_000
    with pytest.raises(InvalidInput, match="at most 10,000"):
        samples_for(Replay(samples=100_000), 3000)
