"""The worked examples, over HTTP against a running server."""

import json
from datetime import datetime
from pathlib import Path

import pytest

CASES = sorted((Path(__file__).parents[1] / "cases").glob("*.json"))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_worked_example(server, path):
    case = json.loads(path.read_text())
    reply = server.http.post("/solve?wait=60", json=case["problem"])
    assert reply.status_code == 200, reply.text
    plan, expect = reply.json()["job"]["result"], case["expect"]

    assert (plan["status"], plan["served"]) == ("optimal", expect["served"])
    assert {each["reference"]: each["reason"] for each in plan["rejected"]} == expect["rejected"]
    sessions = {session["reference"]: session for session in plan["sessions"]}
    for reference, times in expect["sessions"].items():
        for field, time in times.items():
            assert datetime.fromisoformat(sessions[reference][field]) == datetime.fromisoformat(
                time
            )
    if "scenario_cost" in expect:
        assert plan["scenario_model"]["cost"] == pytest.approx(expect["scenario_cost"], abs=0.01)
    else:
        assert plan["expected_cost"] == pytest.approx(expect["expected_cost"], abs=0.01)
