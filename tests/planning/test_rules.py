"""Rules of the model, each on the smallest problem that shows it."""

import math

import pytest

from tests.harness import FLAT, MORNING_PEAK, at, car, station
from tests.planning.problems import solve


def times(session, *fields):
    return tuple(f"{getattr(session, field):%H:%M}" for field in fields)


def busy(start, end, **fields):
    return {"start": at(start), "end": at(end), **fields}


def test_slots_follow_the_local_clock_at_an_odd_offset():
    booking = {"expected_arrival": "2027-01-12T10:00", "duration_minutes": 60}
    depot = station() | {"timezone": "Asia/Kathmandu", "slot_minutes": 60}
    (session,) = solve(booking, depot=depot).sessions
    assert session.hold_from.isoformat() == "2027-01-12T10:00:00+05:45"


def test_a_charge_over_the_skipped_hour_takes_its_real_time():
    booking = {"expected_arrival": "2027-03-28T01:30", "duration_minutes": 60}
    (session,) = solve(booking).sessions
    assert session.end.isoformat() == "2027-03-28T03:30:00+02:00"


def test_an_arrival_between_boundaries_that_will_not_wait_starts_at_once():
    (session,) = solve(car("10:03")).sessions
    assert times(session, "hold_from", "start", "hold_until") == ("10:00", "10:03", "10:40")


def test_turnover_lengthens_the_hold_and_not_the_charge():
    (session,) = solve(car("10:00"), depot=station(turnover_minutes=5)).sessions
    assert (*times(session, "end", "hold_until"), session.cost) == ("10:30", "10:40", 9)


def test_a_curve_is_followed_exactly():
    # Falling from 60 kW to 30 kW over 50 kWh takes 100 ln 2 minutes.
    need = {"initial_soc": 50, "target_soc": 100, "curve": [[0, 90], [100, 30]]}
    (session,) = solve({"expected_arrival": at("10:00"), **need}).sessions
    assert (session.end - session.start).total_seconds() / 60 == pytest.approx(100 * math.log(2))
    assert (session.energy_kwh, session.peak_kw, session.cost) == (50, 60, 15)


def test_a_start_above_the_taper_draws_only_its_own_peak_from_the_site():
    need = {"expected_arrival": at("10:00"), "initial_soc": 85, "target_soc": 95}
    plan = solve(need, need, depot=station(2, site_limit_kw=60, max_wait_minutes=0))
    assert [session.peak_kw for session in plan.sessions] == [30, 30]


def test_blocks_that_overlap_on_one_charger_draw_as_one_bus():
    calendars = {
        "B": {"busy": [busy("09:00", "12:00", load_kw=20), busy("09:30", "11:00", load_kw=40)]}
    }
    assert solve(car("10:00"), depot=station(2, site_limit_kw=100), calendars=calendars).served == 1
    assert solve(car("10:00"), depot=station(2, site_limit_kw=99), calendars=calendars).served == 0


def test_buses_that_share_a_slot_and_not_an_instant_do_not_add_up():
    calendars = {"B": {"busy": [busy("09:00", "10:05")]}, "C": {"busy": [busy("10:05", "11:00")]}}
    assert solve(car("10:00"), depot=station(3, site_limit_kw=120), calendars=calendars).served == 1


def test_a_site_limit_rejection_gives_the_power_that_is_left():
    calendars = {"B": {"busy": [busy("09:00", "11:00")]}}
    (rejection,) = solve(
        car("10:00"), depot=station(2, site_limit_kw=100), calendars=calendars
    ).rejected
    assert rejection.reason == "site_limit"
    assert "60 kW" in rejection.detail
    assert "as little as 40" in rejection.detail
    assert f"{rejection.alternatives[0]:%H:%M}" == "11:00"


def test_no_idle_window_gives_the_need_and_the_longest_stretch():
    calendars = {"A": {"idle": [busy("10:00", "11:00")]}}
    (rejection,) = solve(car("10:00", 90), calendars=calendars).rejected
    assert "needs 90 minutes; the longest idle stretch in reach is 60" in rejection.detail


@pytest.mark.parametrize(
    ("method", "wait_risk", "late_risk"),
    [("cantelli", 1 / 10, 1 / 26), ("markov", 5 / 50, 5 / 100), ("deterministic", 0, 0)],
)
def test_a_session_states_the_risks_that_its_method_certifies(method, wait_risk, late_risk):
    (session,) = solve(car("09:00", wait=30, std=10), method=method).sessions
    assert (session.wait_risk, session.late_risk) == pytest.approx((wait_risk, late_risk), abs=1e-6)


def test_a_deadline_that_cuts_the_hold_shows_in_the_late_risk():
    booking = car("09:00", wait=30, std=10, depart_by=at("09:45"))
    assert solve(booking, method="cantelli").sessions[0].late_risk == 0.5


def test_stated_bounds_on_the_arrival_replace_the_margins():
    booking = car("09:00", std=30, earliest_arrival=at("08:50"), latest_arrival=at("09:20"))
    (session,) = solve(booking, method="cantelli").sessions
    assert times(session, "hold_from", "last_start") == ("08:50", "09:20")
    assert (session.wait_risk, session.late_risk) == (0, 0)


def test_a_lognormal_arrival_has_the_longer_margin_on_the_late_side():
    booking = car("09:00", std=30, distribution="lognormal", earliest_arrival=at("08:20"))
    depot = station() | {"slot_minutes": 1}
    (session,) = solve(booking, depot=depot, method="adaptive").sessions
    # The median is 32 minutes after 08:20 and the shape 0.668: quantiles of 13.6 and 96.02.
    assert times(session, "hold_from", "last_start") == ("08:33", "09:57")


@pytest.mark.parametrize("tariff", [FLAT, MORNING_PEAK])
def test_a_car_is_not_kept_waiting_when_that_saves_nothing(tariff):
    (session,) = solve(
        car("14:00", wait=60, std=10), depot=station(tariff=tariff), method="adaptive"
    ).sessions
    assert times(session, "hold_from", "start", "last_start") == ("14:00", "14:00", "14:20")


def test_a_week_of_waiting_finds_the_one_cheap_hour():
    prices = [{"start": "2027-01-17T03:00", "end": "2027-01-17T04:00", "price": 0.01}]
    depot = station() | {"slot_minutes": 5}
    plan = solve(
        car("10:00", 60, wait=7 * 24 * 60, std=10), depot=depot, prices=prices, method="adaptive"
    )
    assert (plan.status, f"{plan.sessions[0].start:%d %H:%M}", plan.expected_cost) == (
        "optimal",
        "17 03:00",
        0.6,
    )


@pytest.mark.parametrize("method", ["cantelli", "markov", "adaptive"])
@pytest.mark.parametrize(
    "extreme",
    [
        {"wait_risk": 1e-300, "late_risk": 5e-324},
        {"arrival_std_minutes": 1440, "max_wait_minutes": 10_080},
        {"energy_kwh": 100_000, "duration_minutes": None, "max_power_kw": 0.001},
        {"duration_minutes": 1e-9, "arrival_std_minutes": 1e-9},
        {"distribution": "lognormal", "earliest_arrival": "2027-01-12T09:59:59+01:00"},
    ],
)
def test_an_extreme_booking_gets_an_answer_and_spoils_no_other(method, extreme):
    odd = car("10:00", std=10, reference="odd") | extreme
    plan = solve(odd, car("10:00", reference="plain"), depot=station(2), method=method)
    assert "plain" in {session.reference for session in plan.sessions}
    assert plan.served + len(plan.rejected) == 2


def test_bookings_years_apart_are_planned_together():
    far = car("10:00") | {"expected_arrival": "2190-06-01T10:00"}
    assert solve(car("10:00"), far).served == 2


def test_no_bookings_make_an_empty_optimal_plan():
    plan = solve()
    assert (plan.status, plan.served, plan.expected_cost) == ("optimal", 0, 0)
