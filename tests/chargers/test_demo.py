from collections import Counter
from contextlib import closing
from datetime import datetime, timedelta

from app.services.demo.drivers import catch_up, live
from tests.chargers.support import Yard
from tests.harness import DAY, at


def test_the_demo_has_lived_through_its_morning_and_lives_on(tmp_path, monkeypatch):
    monkeypatch.setattr("app.services.demo.bookings._BOOKINGS_A_DAY", 8)
    with closing(Yard(f"sqlite:///{tmp_path / 'test.db'}")) as yard:
        yard.now = datetime.fromisoformat(at("23:40"))
        catch_up(yard.service)
        assert 20 < yard.get("/stations/demo/risk")["history"]["std_minutes"] < 30
        today = yard.get("/bookings", date=DAY)["items"]
        counts = Counter(each["status"] for each in today)
        assert counts.keys() <= {"completed", "no_show"}
        assert counts["completed"] >= 6

        # The README's first booking.
        first = {"expected_arrival": "2027-01-14T10:00", "energy_kwh": 40}
        reply = yard.http.post("/bookings", json={"station_id": "demo", "bookings": [first]})
        assert reply.json()["bookings"][0]["status"] == "confirmed"

        # Every other charger has its bus by now.
        for _ in range(10):
            live(yard.service)
            yard.now += timedelta(minutes=4)
        visitor = yard.get("/bookings", date=DAY)["items"][len(today)]
        assert visitor["status"] == "completed"
        assert visitor["vehicle"].startswith("Simulated ")
        assert visitor["session"]["energy_source"] == "metered"
        assert visitor["reference"].startswith("sim-")
