"""Files on the command line."""

import json
from contextlib import chdir, redirect_stderr, redirect_stdout
from io import StringIO
from subprocess import CompletedProcess
from unittest.mock import patch

import pytest

from app.cli import main
from tests.server import CHECKOUT


def solve(*arguments):
    """In this process, since a new one spends seconds on its imports."""
    command = ["chargeslot", "solve", "examples/problem.json", "--json", *map(str, arguments)]
    with (
        chdir(CHECKOUT),
        patch("sys.argv", command),
        redirect_stdout(StringIO()) as out,
        redirect_stderr(StringIO()) as errors,
        pytest.raises(SystemExit) as ended,
    ):
        main()
    return CompletedProcess(command, ended.value.code, out.getvalue(), errors.getvalue())


def test_the_sample_files_make_a_plan():
    result = solve(
        *("--bookings", "examples/bookings.csv", "--prices", "examples/prices.csv"),
        *("--calendars", "examples/blocks.csv", "--calendars", "B=examples/buses.ics"),
    )
    sessions = {each["reference"]: each for each in json.loads(result.stdout)["sessions"]}
    first = sessions["van-12"]
    assert abs(first["cost"] - first["energy_kwh"] * 0.1824) < 0.001
    assert "warning: examples/blocks.csv: 'end' is on the next day" in result.stderr


def test_flaws_of_all_files_come_at_once_with_the_options_that_settle_them(tmp_path):
    bookings, prices, busy = (tmp_path / name for name in ("b.csv", "p.csv", "A.ics"))
    bookings.write_text("When,energy\n03/04/2027 10:00,10")
    prices.write_text("Von,end,price (SEK/kWh)\n2027-04-03 00:00,24:00,2")
    busy.write_text(
        "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;VALUE=DATE:20270403\nEND:VEVENT\nEND:VCALENDAR"
    )
    files = "--bookings", bookings, "--prices", prices, "--calendars", busy
    columns = "--columns", "expected_arrival:When", "--columns", "prices.start:Von"
    refused = solve(*files, *columns, "--tariff", tmp_path / "absent.json")
    assert (refused.returncode, refused.stdout) == (1, "")
    for cause in (
        f"{bookings}: row 2, column When",
        "--date-order=dmy",
        "--exchange-rate",
        "absent",
    ):
        assert cause in refused.stderr
    settled = solve(*files, *columns, "--date-order", "dmy", "--exchange-rate", "0.1")
    (session,) = json.loads(settled.stdout)["sessions"]
    assert (session["charger_id"], session["cost"]) == ("B", 2)


def test_a_second_calendar_may_not_erase_the_first():
    result = solve("--calendars", "A=examples/buses.ics", "--calendars", "A=examples/buses.ics")
    assert "join the two files" in result.stderr
    assert result.returncode == 1


def test_json_files_that_cannot_be_meant_get_warnings(tmp_path):
    when = "2027-01-12T09:00"
    files = {
        "tariff": {"currency": "EUR", "default_price": 30},
        "prices": {"prices": [{"start": when, "end": "2027-01-12T10:00", "price": 112.4}]},
        "bookings": {"bookings": [{"expected_arrival": when, "duration_minutes": 1.5}]},
    }
    for name, document in files.items():
        (tmp_path / name).write_text(json.dumps(document))
    result = solve(*(each for name in files for each in (f"--{name}", tmp_path / name)))
    assert result.returncode == 0
    for cause in "tariff: Prices reach 30", "prices: Prices reach 112.4", "bookings[0]: duration":
        assert cause in result.stderr
