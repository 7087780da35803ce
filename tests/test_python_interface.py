import json
import re

import pytest

import chargeslot
from tests import server
from tests.harness import car, station
from tests.server import CHECKOUT

GUIDE = (CHECKOUT / "docs" / "python.md").read_text()
PROBLEM = {"station": station(), "bookings": [car("10:00")]}


def test_the_guides_example_prints_what_it_shows(capsys):
    code, shown = re.search(r"```python\n(.*?)```\n```text\n(.*?)```", GUIDE, re.DOTALL).groups()
    exec(code, {})
    assert capsys.readouterr().out == shown


def test_every_offered_name_is_documented():
    assert [name for name in chargeslot.__all__ if f"`{name}" not in GUIDE] == []


def test_a_model_and_a_dict_give_the_same_plan():
    data = json.loads((CHECKOUT / "examples" / "problem.json").read_text())
    plan = chargeslot.solve(chargeslot.Problem.parse(data))
    assert plan.served > 0
    assert plan.sessions == chargeslot.solve(data).sessions


@pytest.mark.parametrize(
    ("problem", "method", "field"),
    [
        (PROBLEM, "best", "method"),
        (PROBLEM | {"bookings": [car("10:00", minutes=-1)]}, None, "bookings[0].duration_minutes"),
        (chargeslot.Problem.parse(PROBLEM).replace(seed=-1), None, "seed"),
        ("problem.json", None, "problem"),
    ],
)
def test_bad_input_names_its_field(problem, method, field):
    with pytest.raises(chargeslot.InvalidInput) as refusal:
        chargeslot.solve(problem, method=method)
    assert [flaw.field for flaw in refusal.value.flaws] == [field]


def test_a_price_that_cannot_be_meant_is_questioned_here_and_by_the_command(tmp_path):
    problem = PROBLEM | {"station": station(tariff={"currency": "EUR", "default_price": 112.4})}
    (tmp_path / "problem.json").write_text(json.dumps(problem))
    [doubt] = chargeslot.solve(problem).warnings
    assert "112.4" in doubt
    assert doubt in server.chargeslot("solve", "problem.json", folder=tmp_path).stderr
