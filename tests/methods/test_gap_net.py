import json
import math
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from app.domain.station import METHODS
from app.planning.holds.planner import make_plan
from app.planning.standalone import situation_of, solve_problem
from app.solver.instance import Control
from app.uncertainty.arrivals.distributions import NO_HISTORY
from app.uncertainty.arrivals.outlook import Outlook
from app.uncertainty.net.net_store import FILE_NAME, SETTING, NetsUnusable, trained_nets
from app.uncertainty.net.training import save
from tests.methods.problems import at, booking, problem


def outlook(method="bp", **fields):
    terms = situation_of(problem(booking(**fields))).requests[0].terms
    return Outlook.of(terms, method, NO_HISTORY)


@given(st.floats(0.01, 0.3), st.floats(0.0051, 0.2499), st.sampled_from(["normal", "lognormal"]))
def test_across_its_range_the_true_risk_is_close_to_the_one_asked_for(risk, spread, shape):
    std = 400 * spread
    fields = {"arrival_std_minutes": std, "distribution": shape, "earliest_arrival": at(200)}
    net = outlook(wait_risk=risk, late_risk=risk, **fields)
    truth = stats.norm(400, std)
    if shape == "lognormal":
        truth = stats.lognorm(math.log1p(spread**2) ** 0.5, scale=400 / math.hypot(1, spread))
    assert net.warning is None
    for true_risk in truth.cdf(400 + net.early_margin), truth.sf(400 + net.late_margin):
        assert risk - 0.005 <= true_risk <= risk + 0.0025


@given(st.floats(1e-4, 0.5))
def test_the_margin_passes_neither_the_mean_nor_cantellis(risk):
    net, cantelli = (outlook(each, wait_risk=risk, late_risk=risk) for each in ("bp", "cantelli"))
    assert cantelli.early_margin <= net.early_margin <= 0 <= net.late_margin <= cantelli.late_margin
    assert net.early.risk(-net.early_margin) <= risk + 1e-8


@given(st.floats(-30, 150))
def test_the_certified_risk_of_a_hold_is_never_below_the_true_one(margin):
    assert stats.norm.sf(margin, scale=10) - 1e-5 <= outlook().late.risk(margin) <= 1


def test_bp_holds_a_charger_for_less_time_than_cantelli():
    net, cantelli = (solve_problem(problem(booking(), method=m)) for m in ("bp", "cantelli"))
    assert net.sessions[0].hold_until < cantelli.sessions[0].hold_until
    assert net.sessions[0].late_risk == pytest.approx(stats.norm.sf(2), abs=1e-3)
    assert net.warnings == []


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"wait_risk": 0.005, "late_risk": 0.4}, "wait_risk or late_risk"),
        ({"distribution": "lognormal", "earliest_arrival": at(580)}, "arrival_std_minutes"),
        ({"distribution": "history"}, "history"),
    ],
)
def test_outside_its_range_it_is_cantelli_and_says_so(fields, named):
    net, cantelli = (
        solve_problem(problem(booking(**fields), method=m)) for m in ("bp", "cantelli")
    )
    assert net.sessions[0].hold == cantelli.sessions[0].hold
    assert named in net.warnings[0]
    assert "Cantelli" in net.warnings[0]


def test_a_late_risk_that_is_not_used_gives_no_warning():
    assert outlook(late_risk=0.001, latest_arrival=at(650)).warning is None


def shifted(text):
    store = json.loads(text)
    store["nets"][2]["weights"]["bias"] += 0.5
    return json.dumps(store)


DAMAGE = {
    "cut short": lambda text: text[:500],
    "empty": lambda _: "",
    "other data": lambda _: "[1]",
    "no nets": lambda _: '{"seed": 0, "nets": []}',
    "a changed weight": shifted,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_refused_by_name(damage, tmp_path, monkeypatch):
    (tmp_path / FILE_NAME).write_text(DAMAGE[damage](trained_nets().model_dump_json()))
    monkeypatch.setenv(SETTING, str(tmp_path))
    with pytest.raises(NetsUnusable, match=f"{FILE_NAME} is damaged.*chargeslot train"):
        solve_problem(problem(booking(), method="bp"))


def test_a_missing_file_stops_bp_alone_and_only_until_it_is_back(tmp_path, monkeypatch):
    nets = trained_nets()
    monkeypatch.setenv(SETTING, str(tmp_path))
    with pytest.raises(NetsUnusable, match="cannot be read"):
        solve_problem(problem(booking(), method="bp"))
    for method in set(METHODS) - {"bp"}:
        assert solve_problem(problem(booking(), method=method)).served == 1
    save(nets, tmp_path)
    assert solve_problem(problem(booking(), method="bp")).served == 1


def test_a_stored_bp_booking_outlives_the_loss_of_the_nets(tmp_path, monkeypatch):
    monkeypatch.setenv(SETTING, str(tmp_path))
    situation = situation_of(problem(booking(), method="bp"))
    outcome = make_plan(situation, Control(time.monotonic() + 30))
    assert len(outcome.sessions) == 1
    assert "missing or damaged" in outcome.warnings[0]
