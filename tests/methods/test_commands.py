import json

import pytest
from typer.testing import CliRunner

from app.cli import cli
from app.domain.errors import ChargeslotError
from app.uncertainty.net import training
from app.uncertainty.net.net_store import SETTING, nets_folder, trained_nets
from tests.methods.problems import booking, problem


@pytest.fixture
def posed(tmp_path):
    path = tmp_path / "problem.json"
    path.write_text(problem(booking("[red]van", 780, max_wait_minutes=15)).model_dump_json())
    return path


def run(*arguments):
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def test_risk_measures_a_saved_plan_or_one_made_now(posed, tmp_path):
    plan = tmp_path / "plan.json"
    plan.write_text(run("solve", posed, "--method", "cantelli", "--json"))
    saved = run("risk", posed, plan, "--spread-factor", 3, "--json")
    assert saved == run("risk", posed, "--method", "cantelli", "--spread-factor", 3, "--json")
    assert json.loads(saved)["worst_late_risk"] == pytest.approx(0.0478, abs=1e-4)


def test_risk_prints_each_car_with_its_name_as_written(posed):
    assert run("risk", posed).splitlines()[2].split()[:3] == ["[red]van", "6.68%", "10.00%"]


def test_compare_prints_a_row_for_each_method_and_value(posed):
    lines = run("compare", posed, "--methods", "bp,markov", "--sweep", "late_risk=0.1,0.2")
    rows = [line.split()[:2] for line in lines.splitlines()[2:6]]
    assert rows == [["bp", "0.1"], ["markov", "0.1"], ["bp", "0.2"], ["markov", "0.2"]]


@pytest.mark.parametrize("sweep", ["late_risk", "late_risk=a", "colour=1", "chargers=0"])
def test_a_bad_sweep_is_refused(posed, sweep):
    with pytest.raises(ChargeslotError, match="sweep"):
        run("compare", posed, "--sweep", sweep)


@pytest.mark.slow
def test_train_writes_nets_that_bp_then_uses(posed, tmp_path, monkeypatch):
    monkeypatch.setenv(SETTING, str(tmp_path / "nets"))
    monkeypatch.setattr(training, "RESTARTS", 1)
    run("train", "--seed", 5)
    assert trained_nets().seed == 5
    assert all(
        n.worst_excess_points <= 0.25 and n.mean_excess_points > -0.5 for n in trained_nets().nets
    )
    assert json.loads(run("solve", posed, "--method", "bp", "--json"))["warnings"] == []


def test_the_shipped_card_describes_the_shipped_nets():
    assert (nets_folder() / "CARD.md").read_text(encoding="utf-8") == training.card(trained_nets())
