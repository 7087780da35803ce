"""A program that was written against a release keeps working. Additions are free."""

import json
from contextlib import closing
from pathlib import Path

import pytest

from tests.harness import Harness
from tests.release.surface import commands, parameters, route_facts

RELEASES = sorted(each.parent for each in Path(__file__).parent.glob("*/openapi.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def recorded(release, name):
    return json.loads((release / f"{name}.json").read_text())


def test_the_first_release_is_recorded():
    assert RELEASES[0].name == "0.1.0"


@each_release
def test_no_route_parameter_field_or_value_is_gone_and_none_is_newly_required(release, tmp_path):
    offered, demanded = route_facts(recorded(release, "openapi"))
    with closing(Harness(f"sqlite:///{tmp_path / 'test.db'}")) as depot:
        offers, demands = route_facts(depot.get("/openapi.json"))
    assert "POST /bookings 202 application/json.bookings[].status = no_show" in offered
    assert sorted(offered - offers) == []
    assert sorted(each for each in demands - demanded if each[0] in offered) == []


@each_release
def test_no_command_or_flag_is_gone_and_none_is_newly_required(release):
    now = commands()
    for name, then in recorded(release, "commands").items():
        assert set(then["offered"]) <= set(now[name]["offered"]), name
        assert set(now[name]["required"]) <= set(then["required"]), name


def breaks_a_call(then, now):
    def in_order(listed):
        return [name for name, kind, _ in listed if kind.startswith("POSITIONAL")]

    def accepted(listed):
        return {kind if kind.startswith("VAR") else name for name, kind, _ in listed}

    def required(listed):
        return {name for name, _, needed in listed if needed}

    return (
        in_order(now)[: len(in_order(then))] != in_order(then)
        or not accepted(then) <= accepted(now)
        or not required(now) <= required(then)
    )


@each_release
def test_no_python_name_is_gone_and_every_call_still_fits(release):
    broken = []
    for path, then in recorded(release, "python").items():
        try:
            now = parameters(path)
        except (ImportError, AttributeError):
            broken.append(f"{path} is gone")
        else:
            if then is not None and breaks_a_call(then, now or []):
                broken.append(f"{path} took {then}, and takes {now}")
    assert broken == []
