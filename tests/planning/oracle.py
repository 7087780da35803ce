"""The model read literally, minute by minute, and solved by trying everything.

It imports nothing from the product. Times are minutes after midnight on `harness.DAY`.
"""

import math
from datetime import datetime
from functools import cache
from statistics import NormalDist

from tests.harness import at

MIDNIGHT = datetime.fromisoformat(at("00:00"))
POINTS = 400


def minute(text):
    return (datetime.fromisoformat(text) - MIDNIGHT).total_seconds() / 60


def margins(booking, method):
    std, early, late = booking["arrival_std_minutes"], booking["wait_risk"], booking["late_risk"]
    return {
        "deterministic": (0, 0),
        "cantelli": (-std * math.sqrt(1 / early - 1), std * math.sqrt(1 / late - 1)),
        "markov": (-std / 2 / early, std / 2 / late),
        "adaptive": (std * NormalDist().inv_cdf(early), std * NormalDist().inv_cdf(1 - late)),
    }[method]


class Oracle:
    def __init__(self, problem):
        self.station, self.opens, self.closes = problem["station"], -math.inf, math.inf
        for hours in self.station.get("opening_hours", []):
            self.opens, self.closes = minute(at(hours["start"])), minute(at(hours["end"]))
        let_in = [b for b in problem["bookings"] if minute(b["expected_arrival"]) >= self.opens]
        self.problem = problem | {"bookings": let_in}
        self.step = self.station["slot_minutes"]
        self.prices = [
            (minute(p["start"]), minute(p["end"]), p["price"]) for p in problem["prices"]
        ]
        self.blocks = {
            key: [(minute(b["start"]), minute(b["end"])) for b in calendar["busy"]]
            for key, calendar in problem["calendars"].items()
        }
        everyone, usual = [c["id"] for c in self.station["chargers"]], self.station["site_limit_kw"]
        self.limits = [(everyone, 0, math.inf, usual or math.inf)]
        for each in self.station.get("cabinets", []):
            self.limits.append((each["chargers"], 0, math.inf, each["power_kw"]))
        for each in self.station.get("site_limits", []):
            self.limits.append(
                (everyone, minute(each["start"]), minute(each["end"]), each["limit_kw"])
            )
        self.cost = cache(self._cost)

    def _cost(self, start, duration, power):
        default = self.station["tariff"]["default_price"]
        dated = sum(
            max(0, min(end, start + duration) - max(begin, start)) * (price - default)
            for begin, end, price in self.prices
        )
        return (default * duration + dated) * power / 60

    def floor(self, time):
        return math.floor(time / self.step + 1e-9) * self.step

    def ceil(self, time):
        return math.ceil(time / self.step - 1e-9) * self.step

    def flexible_cost(self, booking, begin, last, duration, power):
        expected, std = minute(booking["expected_arrival"]), booking["arrival_std_minutes"]
        count = POINTS if std else 1
        total = 0
        for n in range(count):
            arrival = expected + std * NormalDist().inv_cdf((n + 0.5) / count)
            first, until = max(arrival, begin), min(last, arrival + booking["max_wait_minutes"])
            starts = [first, *range(self.ceil(first), math.floor(until + 1e-9) + 1, self.step)]
            total += min(self.cost(start, duration, power) for start in starts)
        return total / count

    def holds(self, booking, power):
        """(begin, end, cost) for each hold that the method allows on a charger of this power."""
        method, expected = self.problem["method"], minute(booking["expected_arrival"])
        early, late = margins(booking, method)
        duration = booking["energy_kwh"] / power * 60
        taken = self.ceil(duration + self.station["policy"]["turnover_minutes"])
        last_from = self.ceil(expected + late)
        begin_by = self.floor(expected + early + booking["max_wait_minutes"])
        deadline = 48 * 60
        if "depart_by" in booking:
            deadline = self.floor(minute(booking["depart_by"]) - duration)
            if deadline < expected:
                return []
        last_from = min(last_from, deadline)
        if method != "adaptive":
            starts = range(last_from, min(begin_by, deadline) + 1, self.step)
            pairs = [(start, start) for start in starts] or [(begin_by, last_from)]
            return [(a, b + taken, self.cost(max(a, expected), duration, power)) for a, b in pairs]
        spread = 4 * booking["arrival_std_minutes"]
        furthest = self.ceil(expected + spread + booking["max_wait_minutes"])
        found = [
            (a, b + taken, self.flexible_cost(booking, a, b, duration, power))
            for a in range(self.floor(expected - spread), begin_by + 1, self.step)
            for b in range(max(a, last_from), min(furthest, deadline) + 1, self.step)
        ]
        return [
            hold
            for hold in found
            if not any(
                o != hold and o[0] >= hold[0] and o[1] <= hold[1] and o[2] <= hold[2] for o in found
            )
        ]

    def fits(self, chosen, charger, begin, end):
        taken = [(a, b) for other, a, b in chosen if other is charger]
        if any(a < end and begin < b for a, b in taken + self.blocks.get(charger["id"], [])):
            return False
        if begin < self.opens or end > self.closes:
            return False
        draws = [*chosen, (charger, begin, end)]
        for other in self.station["chargers"]:
            draws += [(other, a, b) for a, b in self.blocks.get(other["id"], [])]
        return all(
            sum(c["power_kw"] for c, a, b in draws if c["id"] in ids and a <= time < b) <= limit
            for ids, first, last, limit in self.limits
            if charger["id"] in ids
            for time in {begin, first, *(a for _, a, _ in draws)}
            if max(begin, first) <= time < min(end, last)
        )

    def optimum(self):
        """(cars served, expected cost)."""
        choices = [
            [(c, *hold) for c in self.station["chargers"] for hold in self.holds(b, c["power_kw"])]
            for b in self.problem["bookings"]
        ]

        def best(index, chosen):
            if index == len(choices):
                return 0, 0.0
            results = [best(index + 1, chosen)]
            for charger, begin, end, cost in choices[index]:
                if self.fits(chosen, charger, begin, end):
                    unserved, rest = best(index + 1, [*chosen, (charger, begin, end)])
                    results.append((unserved - 1, rest + cost))
            return min(results)

        served, cost = best(0, [])
        return -served, cost
