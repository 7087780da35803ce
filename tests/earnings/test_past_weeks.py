from datetime import date, timedelta

import pytest

from tests.earnings.past_weeks import FIRST, LAST, earned, live_through, total

_FIGURES = "energy_kwh", "revenue", "energy_cost", "demand_cost"


def assert_as_worked_out(depot, days):
    def same(found, expected):
        return all(found[e] == pytest.approx(expected[e], abs=1e-4) for e in _FIGURES)

    for start in (FIRST + timedelta(7 * week) for week in range(3)):
        end = start + timedelta(6)
        report = depot.get("/stations/s/report", start=start, end=end)
        for each in report["days"]:
            assert same(each, expected := days[date.fromisoformat(each["date"])]), (each, expected)
        sums = total(days, start, end)
        assert same(report["totals"], sums)
        margin = sums["revenue"] - sums["energy_cost"] - sums["demand_cost"]
        assert report["totals"]["margin"] == pytest.approx(margin)
        stated = depot.get("/stations/s/statement", start=start, end=end)["totals"]
        assert (stated["cost"], stated["price"]) == pytest.approx(
            (sums["energy_cost"], sums["revenue"])
        )


def test_past_weeks_earn_what_their_bands_and_peaks_say_and_then_their_true_prices(depot):
    live_through(depot)
    days = earned()
    assert sum(each["demand_cost"] > 0 for each in days.values()) >= 6
    assert_as_worked_out(depot, days)
    saturday, sunday = depot.get("/stations/s/report", start="2025-10-25", end="2025-10-26")["days"]
    assert (saturday["idle_hours"], sunday["idle_hours"]) == (2 * 24 - 2, 2 * 25 - 2)

    # The second hour from 02:00 is dear, and the first is not.
    edges = (
        "2025-10-20T00:00+02:00",
        "2025-10-26T02:00+01:00",
        "2025-10-26T03:00+01:00",
        "2025-11-10T00:00",
    )
    rows = zip(edges, edges[1:], (0.15, 0.9, 0.15), strict=False)
    prices = [{"start": start, "end": end, "price": price} for start, end, price in rows]
    depot.send("POST", "/stations/s/prices", {"prices": prices})
    assert_as_worked_out(depot, days)
    depot.send("POST", f"/stations/s/report/reprice?start={FIRST}&end={LAST}")
    assert_as_worked_out(depot, earned(lambda time: 0.9 if time.fold else 0.15))
