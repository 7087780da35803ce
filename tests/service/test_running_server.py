"""What only a real process shows: races, waiting, cancelling and restarts."""

from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from tests.crowds import booking, crowded_problem
from tests.harness import station
from tests.server import Server


def in_parallel(call, count):
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(call, range(count)))


def test_ten_requests_at_once_for_the_last_place_confirm_exactly_one(server):
    server.http.put("/stations/race", json=station())
    batch = {"station_id": "race", "bookings": [booking(600)]}
    replies = in_parallel(lambda _: server.http.post("/bookings?wait=60", json=batch), 10)
    assert {reply.status_code for reply in replies} == {200}
    statuses = sorted(reply.json()["bookings"][0]["status"] for reply in replies)
    assert statuses == ["confirmed"] + ["rejected"] * 9


def test_one_batch_sent_ten_times_at_once_is_stored_once(server):
    server.http.put("/stations/echo", json=station())
    batch = {"station_id": "echo", "bookings": [booking(600, reference="a")]}
    replies = in_parallel(lambda _: server.http.post("/bookings?wait=60", json=batch).json(), 10)
    stored = {(each["bookings"][0]["id"], each["bookings"][0]["status"]) for each in replies}
    assert [status for _, status in stored] == ["confirmed"]


def test_a_reader_of_the_feed_misses_nothing_among_concurrent_writers(server):
    def write(number):
        server.http.put(f"/stations/feed{number}", json=station())
        for hour in range(5):
            batch = {"station_id": f"feed{number}", "bookings": [booking(60 * hour)]}
            server.http.post("/bookings", json=batch).raise_for_status()

    read, ours = [], 0
    with ThreadPoolExecutor(4) as pool:
        writes = [pool.submit(write, number) for number in range(4)]
        while ours < 4 * 5 * 2:
            after = read[-1]["id"] if read else 0
            events = server.http.get("/events", params={"after": after, "wait": 60}).json()["items"]
            assert events, [write.result() for write in writes]
            read += events
            ours += sum(event["station_id"].startswith("feed") for event in events)
    assert read == server.http.get("/events", params={"limit": len(read)}).json()["items"]


def test_the_api_answers_during_a_solve_which_shows_progress_and_can_be_cancelled(server):
    path = server.http.post("/solve", json=crowded_problem()).headers["location"]
    for _ in range(240):
        job = server.http.get(path, params={"wait": 0.25}).json()
        if job["progress"]:
            break
    assert (job["status"], job["progress"]["served"] > 0) == ("running", True)
    assert server.http.put("/stations/beside?wait=60", json=station()).status_code == 200
    assert server.http.delete(path).json()["status"] == "cancelled"
    assert server.http.get(path).json()["result"] is None


@pytest.mark.slow
def test_a_job_cut_off_by_a_kill_resumes_after_the_restart(tmp_path, database_url):
    problem = crowded_problem()
    with Server(tmp_path, database_url=database_url, takeover_seconds=2) as server:
        server.http.put("/stations/s?wait=60", json=station(2))
        batch = {"station_id": "s", "bookings": [booking(600)]}
        server.http.post("/bookings?wait=60", json=batch)
        path = server.http.post("/solve", json=problem | {"time_limit_seconds": 3}).headers[
            "location"
        ]
        while server.http.get(path, params={"wait": 0.05}).json()["status"] == "queued":
            pass
        server.http.post("/bookings", json=batch)
        server.kill()
        server.start()
        assert server.http.get(path, params={"wait": 120}).json()["status"] == "succeeded"
        server.http.post("/schedules?wait=60", json={"station_id": "s"})
        stored = server.http.get("/bookings").json()["items"]
        assert [each["status"] for each in stored] == ["confirmed", "confirmed"]


def test_a_request_that_offers_an_upgrade_keeps_its_body(server):
    offer = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AA"}
    reply = server.http.put("/stations/upgrading", json=station(), headers=offer)
    assert reply.status_code == 202, reply.text


def test_headers_of_a_megabyte_are_not_taken_in(server):
    try:
        status = server.http.get("/health", headers={"X-Long": "a" * 2**20}).status_code
    except httpx.TransportError:
        status = None
    assert status in (400, 431, None)
    assert server.http.get("/health").status_code == 200
