from datetime import UTC, datetime

import pytest
from scipy import stats


def path_values(depot, operation):
    """A reader copies the ids of a booking and a schedule from earlier replies."""
    parameters = [(each["name"], each["schema"]) for each in operation.get("parameters", [])]
    values = {name: schema["examples"][0] for name, schema in parameters if "examples" in schema}
    for name, path in (("booking_id", "/bookings"), ("schedule_id", "/schedules")):
        values.setdefault(name, next((each["id"] for each in depot.get(path)["items"]), None))
    return values


@pytest.mark.slow
def test_every_example_of_the_api_reference_runs_in_the_order_of_its_page(depot):
    depot.now = datetime.now(UTC)
    replies = {}
    for path, operations in depot.get("/openapi.json")["paths"].items():
        for method, operation in operations.items():
            content = operation.get("requestBody", {}).get("content", {})
            if "application/json" in content:
                url = path.format(**path_values(depot, operation))
                for example in content["application/json"]["examples"].values():
                    replies[url] = depot.send(method, url, example["value"])
    assert replies["/quotes"]["available"]
    assert replies["/quotes/times"]["items"]
    assert replies["/bookings"]["job"]["result"]["served"] == 1
    assert replies["/solve"]["job"]["result"]["served"] == 2
    assert "/schedules" in replies


def send_example(depot, path):
    body = depot.get("/openapi.json")["paths"][path]["post"]["requestBody"]
    return depot.send(
        "POST", path, body["content"]["application/json"]["examples"]["example"]["value"]
    )


def test_the_example_of_a_risk_measures_its_car(depot):
    [car] = send_example(depot, "/risk")["cars"]
    # 35.2 kWh at 0.24 or 0.38 a kWh.
    assert car["reference"] == "car-1"
    assert 35.2 * 0.24 < car["cost_mean"] < 35.2 * 0.38
    # Its 15 minutes of charge can last start at 11:00, three deviations after it is expected.
    assert car["late_risk"] == pytest.approx(stats.t(3).sf(3 * 3**0.5), abs=0.001)


def test_the_example_of_a_comparison_shows_what_a_risk_costs(depot):
    rows = send_example(depot, "/compare")["job"]["result"]["rows"]
    assert [(row["value"], row["method"]) for row in rows] == [
        (risk, method) for risk in (0.01, 0.05, 0.1) for method in ("cantelli", "adaptive")
    ]
    adaptive = [row["figures"] for row in rows[1::2]]
    assert [each["served"] for each in adaptive] == [2, 2, 2]
    assert adaptive[0]["held_hours"] > adaptive[2]["held_hours"]
    for row in rows:
        assert row["figures"]["worst_late_risk"] <= row["value"] + 0.003
