import json

import pytest
from typer.testing import CliRunner

from app import VERSION
from app.cli import cli
from tests.harness import car, station
from tests.release.surface import commands
from tests.server import CHECKOUT, chargeslot


def write_problem(folder, *bookings, encoding="utf-8"):
    path = folder / "problem.json"
    path.write_text(json.dumps({"station": station(), "bookings": bookings}), encoding)
    return path


def test_solve_prints_json_by_the_method_asked_for_and_makes_no_database(tmp_path):
    example = CHECKOUT / "examples" / "problem.json"
    done = chargeslot("solve", example, "--method", "cantelli", "--json", folder=tmp_path)
    plan = json.loads(done.stdout)
    assert (plan["method"], plan["served"] + len(plan["rejected"])) == ("cantelli", 4)
    assert list(tmp_path.iterdir()) == []


def test_solve_prints_a_table_in_which_a_reference_stays_text(tmp_path):
    cars = car("10:00", reference="[red]a[/b] :car:"), car("10:00", 60, reference="long")
    table = chargeslot(
        "solve", write_problem(tmp_path, *cars, encoding="utf-16"), folder=tmp_path
    ).stdout
    assert "[red]a[/b] :car:" in table
    assert "10:00-10:30" in table
    assert "Rejected long (full)" in table


def test_a_bad_problem_gets_a_line_for_each_flaw_and_no_traceback(tmp_path):
    path = write_problem(tmp_path, car("10:00", wait_risk=0.9), car("10:00", minutes=-1))
    done = chargeslot("solve", path, folder=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert [line.split(": ")[1] for line in done.stderr.splitlines()] == [
        "bookings[0].wait_risk",
        "bookings[1].duration_minutes",
    ]


def test_the_version_is_printed(tmp_path):
    done = chargeslot("--version", folder=tmp_path)
    assert (done.returncode, done.stdout) == (0, f"chargeslot {VERSION}\n")


@pytest.mark.parametrize("command", commands())
def test_help_shows_no_python_type_beside_a_flag(command):
    shown = CliRunner().invoke(cli, [*command.split()[1:], "--help"]).output
    assert "--help" in shown
    assert "<bool>" not in shown
    assert "list[" not in shown
