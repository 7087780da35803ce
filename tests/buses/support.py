"""Small depots and their rotations."""

from tests.harness import FLAT

ROUTE = "/stations/s/rotations"
FLEET = {"kwh_per_km": 1, "battery_kwh": 300}
GATES = [{"start": "09:00", "end": "17:00"}]


def site(public="", private="", power_kw=100, **fields):
    """Each letter is a charger."""
    chargers = [
        {"id": name, "power_kw": power_kw, "public": name in public} for name in public + private
    ]
    return {"timezone": "Europe/Berlin", "chargers": chargers, "tariff": FLAT, **fields}


def rotation(name, leaves, returns, km=100, **fields):
    return {"id": name, "leaves": leaves, "returns": returns, "km": km, **fields}


def put(depot, *rotations, **fleet):
    return depot.send("PUT", ROUTE, {"rotations": rotations, **FLEET, **fleet})


def refusal(depot, *rotations, **fleet):
    reply = depot.http.put(ROUTE, json={"rotations": rotations, **FLEET, **fleet})
    assert reply.status_code == 422, reply.text
    return reply.json()["errors"][0]


def coming(depot, day="2027-01-12"):
    """(bus, charger, plugs in, charged, unplugs) for the buses that come on the day."""
    return [
        (
            each["bus"],
            each["charger_id"],
            *((each[name] or "")[11:16] for name in ("plugs_in", "charged", "unplugs")),
        )
        for each in depot.get("/stations/s/parking", date=day)["stays"]
        if each["arrives"].startswith(day)
    ]


def idle(depot, charger_id, day="2027-01-12"):
    span = {"start": f"{day}T00:00", "end": f"{day}T23:59"}
    found = depot.get(f"/stations/s/calendars/{charger_id}", **span)["idle"]
    return [(each["start"][11:16], each["end"][11:16]) for each in found]
