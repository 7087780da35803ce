import pytest

from app.domain.comparison import CompareRequest
from app.domain.errors import InvalidInput
from app.domain.station import METHODS
from app.planning.evaluation.compare import compare_problem
from app.planning.standalone import solve_problem
from app.uncertainty.net.net_store import SETTING
from tests.methods.problems import at, booking, problem

CROWD = problem(*(booking(f"car{i}", 620 + 5 * i) for i in range(3)))


def compared(posed=CROWD, **options):
    request = {"problem": posed, "replay": {"samples": 2000}, **options}
    return compare_problem(CompareRequest.parse(request)).rows


def swept(setting, *values, posed=CROWD):
    rows = compared(posed, methods=["adaptive"], sweep={"setting": setting, "values": list(values)})
    assert [row.value for row in rows] == list(values)
    return [row.figures for row in rows]


def test_each_row_is_what_its_method_plans_alone():
    rows = compared()
    assert [row.method for row in rows] == list(METHODS)
    for row in rows:
        plan = solve_problem(CROWD.replace(method=row.method))
        assert (row.figures.served, row.figures.expected_cost) == (plan.served, plan.expected_cost)
        assert (row.figures.worst_late_risk <= 0.05) == (row.method != "deterministic")


@pytest.mark.parametrize(
    ("setting", "strict", "lax"),
    [
        ("wait_risk", 0.0001, 0.3),
        ("late_risk", 0.0001, 0.3),
        ("max_wait_minutes", 0, 60),
        ("arrival_std_minutes", 30, 0),
    ],
)
def test_a_stricter_promise_holds_a_charger_longer(setting, strict, lax):
    first, second = swept(
        setting, strict, lax, posed=problem(booking(minute=800, max_wait_minutes=10))
    )
    assert first.held_hours > second.held_hours


def test_each_added_charger_serves_one_more_of_a_crowd():
    cars = (booking(f"car{i}", max_wait_minutes=0) for i in range(3))
    assert [each.served for each in swept("chargers", 1, 2, 4, posed=problem(*cars))] == [1, 2, 3]


def test_an_added_charger_has_no_bus():
    posed = problem(booking(), calendars={"c0": {"busy": [{"start": at(0), "end": at(1400)}]}})
    assert [each.served for each in swept("chargers", 1, 2, posed=posed)] == [0, 1]


@pytest.mark.parametrize(("setting", "value"), [("wait_risk", 0.9), ("chargers", 1.5)])
def test_a_value_that_the_setting_cannot_take_is_refused(setting, value):
    with pytest.raises(InvalidInput, match=rf"sweep\.values\[0\]: for {setting}"):
        swept(setting, value)


def test_a_method_that_cannot_run_spoils_only_its_own_row(tmp_path, monkeypatch):
    monkeypatch.setenv(SETTING, str(tmp_path))
    net, other = compared(methods=["bp", "cantelli"])
    assert (net.figures, other.error) == (None, None)
    assert "chargeslot train" in net.error


def test_a_stop_leaves_the_rest_undone():
    assert compare_problem(CompareRequest(problem=CROWD), should_stop=lambda: True).rows == []
