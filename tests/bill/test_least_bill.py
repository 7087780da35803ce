"""Plans under demand charges, against trying everything."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.problem import Problem
from app.planning.standalone import solve_problem
from tests.planning.oracle import Oracle, margins, minute
from tests.planning.problems import problems

EDGES = np.arange(0, 24 * 60, 15)
HOURS = {"00:00": 0, "10:00": 600, "11:30": 690, "24:00": 1440}


def mean_kw(start, end, power):
    return (np.minimum(end, EDGES + 15) - np.maximum(start, EDGES)).clip(0) * power / 15


class BillOracle(Oracle):
    def rise(self, cars):
        chargers = self.station["chargers"]
        spans = [(*span, c["power_kw"]) for c in chargers for span in self.blocks.get(c["id"], [])]
        buses, total = sum((mean_kw(*each) for each in spans), 0 * EDGES), 0
        for each in self.station["tariff"]["demand_charges"]:
            hours = slice(HOURS[each["start"]] // 15, HOURS[each["end"]] // 15)
            total += each["price_per_kw"] * ((buses + cars)[hours].max() - buses[hours].max())
        return total

    def options(self, booking, power):
        """(begin, end, cost, load) for each hold."""
        expected, duration = minute(booking["expected_arrival"]), booking["energy_kwh"] / power * 60
        if self.problem["method"] != "adaptive":
            found = [(*hold, max(hold[0], expected)) for hold in self.holds(booking, power)]
        else:
            found = [*self.flexible(booking, expected, duration, power)]
        return [
            (begin, end, cost, mean_kw(start, start + duration, power))
            for begin, end, cost, start in found
            if not any(
                (a, b) != (begin, end) and a >= begin and b <= end and c <= cost and s == start
                for a, b, c, s in found
            )
        ]

    def flexible(self, booking, expected, duration, power):
        (early, late), wait = margins(booking, "adaptive"), booking["max_wait_minutes"]
        spread = 4 * booking["arrival_std_minutes"]
        taken = self.ceil(duration + self.station["policy"]["turnover_minutes"])
        begins = range(self.floor(expected - spread), self.floor(expected + early + wait) + 1)
        lasts = range(self.ceil(expected + late), self.ceil(expected + spread + wait) + 1)
        for a in begins[:: self.step]:
            for b in (b for b in lasts[:: self.step] if b >= a):
                first = max(a, expected)
                starts = [
                    first,
                    *range(self.ceil(first), min(b, int(expected + wait)) + 1, self.step),
                ]
                start = min(starts, key=lambda at: round(self.cost(at, duration, power), 7))
                yield a, b + taken, self.flexible_cost(booking, a, b, duration, power), start

    def optimum(self):
        choices = [
            [
                (c, *hold)
                for c in self.station["chargers"]
                for hold in self.options(b, c["power_kw"])
            ]
            for b in self.problem["bookings"]
        ]

        def best(index, chosen, cars):
            if index == len(choices):
                return 0, self.rise(cars)
            results = [best(index + 1, chosen, cars)]
            for charger, begin, end, cost, load in choices[index]:
                if self.fits(chosen, charger, begin, end):
                    unserved, rest = best(index + 1, [*chosen, (charger, begin, end)], cars + load)
                    results.append((unserved - 1, rest + cost))
            return min(results)

        served, cost = best(0, [], 0)
        return -served, cost

    def rise_of(self, plan):
        spans = [(s.start.isoformat(), s.end.isoformat(), s.peak_kw) for s in plan.sessions]
        return self.rise(sum(mean_kw(minute(a), minute(b), kw) for a, b, kw in spans))


@st.composite
def metered(draw, methods):
    problem = draw(problems(methods))
    windows = st.sampled_from([("00:00", "24:00"), ("10:00", "11:30"), ("00:00", "10:00")])
    charges = [
        {"start": start, "end": end, "price_per_kw": draw(st.sampled_from([0.05, 0.4, 10]))}
        for start, end in draw(st.lists(windows, min_size=1, max_size=2))
    ]
    depot = problem["station"]
    if len(depot["chargers"]) == 1:
        depot["chargers"].append(depot["chargers"][0] | {"id": "B"})
    depot["tariff"] = depot["tariff"] | {"demand_charges": charges}
    return problem


@settings(max_examples=40)
@given(metered(["deterministic", "cantelli"]))
def test_a_fixed_start_plan_has_the_least_bill(problem):
    plan, oracle = solve_problem(Problem.parse(problem)), BillOracle(problem)
    served, least = oracle.optimum()
    assert (plan.status, plan.served) == ("optimal", served)
    assert plan.demand_cost == pytest.approx(oracle.rise_of(plan), abs=1e-3)
    assert plan.expected_cost + plan.demand_cost == pytest.approx(least, rel=1e-4, abs=1e-3)
    assert plan.cost_bound <= least + 1e-4


@settings(max_examples=12)
@given(metered(["adaptive"]))
def test_a_flexible_plan_has_the_least_bill(problem):
    booked = [b | {"max_wait_minutes": b["max_wait_minutes"] % 85} for b in problem["bookings"][:3]]
    problem["bookings"] = [{k: v for k, v in b.items() if k != "depart_by"} for b in booked]
    plan = solve_problem(Problem.parse(problem))
    served, least = BillOracle(problem).optimum()
    assert (plan.status, plan.served) == ("optimal", served)
    # The oracle's 400 arrivals place each jump in the cost only to a quarter of a percent.
    assert plan.expected_cost + plan.demand_cost == pytest.approx(least, abs=0.04 * max(served, 1))


@settings(max_examples=20)
@given(metered(["deterministic"]))
def test_a_plan_that_has_no_time_keeps_its_bound_true(problem):
    plan = solve_problem(Problem.parse(problem | {"time_limit_seconds": 1e-6}))
    served, least = BillOracle(problem).optimum()
    assert plan.served_bound >= served
    if plan.served == served:
        assert plan.cost_bound <= least + 1e-4
        paid = plan.expected_cost + plan.demand_cost
        assert plan.status == "feasible" or paid == pytest.approx(least, rel=1e-4, abs=1e-3)
