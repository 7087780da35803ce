from datetime import UTC, datetime


def path_values(depot, operation):
    """A reader copies the ids of a booking and a schedule from earlier replies."""
    parameters = [(each["name"], each["schema"]) for each in operation.get("parameters", [])]
    values = {name: schema["examples"][0] for name, schema in parameters if "examples" in schema}
    for name, path in (("booking_id", "/bookings"), ("schedule_id", "/schedules")):
        values.setdefault(name, next((each["id"] for each in depot.get(path)["items"]), None))
    return values


def test_every_example_of_the_api_reference_runs_in_the_order_of_its_page(depot):
    depot.now = datetime.now(UTC)
    ran = []
    for path, operations in depot.get("/openapi.json")["paths"].items():
        for method, operation in operations.items():
            content = operation.get("requestBody", {}).get("content", {})
            if "application/json" in content:
                url = path.format(**path_values(depot, operation))
                for example in content["application/json"]["examples"].values():
                    depot.send(method, url, example["value"])
                    ran.append(url)
    assert {"/stations/example", "/bookings", "/quotes", "/schedules", "/solve"} <= set(ran)
