"""What a study's figures come to, in a few plain sentences."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from app.domain.study import VariantResult
from app.planning.study.cases import Case
from app.planning.study.variants import DEMANDS, bays_of

_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh"]
_MOST_COMPARED = 5
_FEWEST_LONG_WAITS = 5


class _Row(NamedTuple):
    case: Case
    result: VariantResult

    @property
    def margin(self) -> float:
        return self.result.monthly_margin.expected


def summary(cases: Sequence[Case], results: Sequence[VariantResult]) -> list[str]:
    rows = list(map(_Row, cases, results))
    if cases[0].step is None:
        return [*_compared(rows), *_cautions(rows, rows[0], _best(rows))]
    size = len(rows) // len(DEMANDS)
    half, same, twice = (rows[n : n + size] for n in range(0, len(rows), size))
    present = next(each for each in same if not each.result.changes)
    return [
        _earns("As it is, the depot", present),
        *_further_bays([each for each in same if each.case.step and each.case.step.kind == "bays"]),
        *_wider_hours(same, present),
        f"At half the demand, {_the_best_of(half)}. At twice the demand, {_the_best_of(twice)}.",
        *_cautions(rows, present, present),
    ]


def _best(rows: Sequence[_Row]) -> _Row:
    return max(rows, key=lambda row: round(row.margin))


def _money(row: _Row, amount: float) -> str:
    return f"{round(amount):,} {row.case.depot.station.tariff.currency}"


def _earns(subject: str, row: _Row) -> str:
    result, month = row.result, row.result.monthly_margin
    verb = "earns" if row.margin > -0.5 else "loses"
    return (
        f"{subject} serves {result.served / row.case.days:.0f} of {result.cars_per_day:.0f} cars a "
        f"day and {verb} {_money(row, abs(row.margin))} a month. In eight months of ten, the "
        f"margin is from {round(month.low):,} to {round(month.high):,}."
    )


def _effect(row: _Row, before: _Row) -> str:
    """Such as "sets a new peak, and loses 120 EUR a month"."""
    gain = round(row.margin - before.margin)
    words = f"{'adds' if gain > 0 else 'loses'} {_money(row, abs(gain))} a month"
    words = words if gain else "adds nothing"
    same_tariff = row.case.depot.station.tariff == before.case.depot.station.tariff
    if same_tariff and row.result.demand_cost > before.result.demand_cost + 1:
        return f"sets a new peak, {'but' if gain > 0 else 'and'} {words}"
    return words


def _further_bays(rows: Sequence[_Row]) -> Iterator[str]:
    for before, row in pairwise(rows):
        count = bays_of(row.case.depot.station)
        bay = f"A {_ORDINALS[count - 1]} bay" if count <= len(_ORDINALS) else f"Bay {count}"
        yield f"{bay} {_effect(row, before)}."


def _wider_hours(rows: Sequence[_Row], present: _Row) -> Iterator[str]:
    for row in rows:
        if row.case.step and row.case.step.kind == "hours":
            yield f"Opening {row.case.step.name} {_effect(row, present)}."


def _the_best_of(rows: Sequence[_Row]) -> str:
    best = _best(rows)
    assert best.case.step is not None
    name = (
        best.case.step.name if best.case.step.kind == "bays" else f"opening {best.case.step.name}"
    )
    return f"the best is {name}, with {_money(best, best.margin)} a month"


def _compared(rows: Sequence[_Row]) -> Iterator[str]:
    first, best = rows[0], _best(rows)
    yield _earns(f"'{first.result.name}'", first)
    others = sorted(rows[1:], key=lambda row: -row.margin)
    for row in others[:_MOST_COMPARED]:
        lead = "Beside that, " if row is others[0] else ""
        yield f"{lead}'{row.result.name}' {_effect(row, first)}."
    if len(rows) > 2:
        yield f"'{best.result.name}' has the best margin."


def _cautions(rows: Sequence[_Row], first: _Row, shown: _Row) -> Iterator[str]:
    """`shown` is the row whose buses and waits are told of."""
    result, policy = shown.result, shown.case.depot.station.policy
    where = f"With '{result.name}'"
    if result.buses_blocked:
        buses = "1 bus" if result.buses_blocked == 1 else f"{result.buses_blocked:,} buses"
        yield (
            f"{where}, {buses} found a car on the charger in {shown.case.days} days, and lost "
            f"{result.bus_minutes_lost:,.0f} minutes in all."
        )
    if result.long_waits >= max(policy.wait_risk * result.served, _FEWEST_LONG_WAITS):
        cure = " Cars stay longer than they charge: set the policy's stays to learnt."
        yield (
            f"{where}, {result.long_waits:,} of {result.booked:,} booked cars waited past their "
            f"limit, more than was promised.{cure if policy.stays == 'exact' else ''}"
        )
    prices = {row.case.depot.station.driver_price for row in rows}
    if prices == {None}:
        yield "Drivers pay nothing here. Give the station a driver_price to see what it would earn."
    elif prices != {first.case.depot.station.driver_price}:
        yield "A price changes only the revenue, since nothing is known of how demand responds."
