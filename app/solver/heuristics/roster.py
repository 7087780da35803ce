"""A placement that is changed one hold at a time, and is valid after every change."""

from typing import NamedTuple

import numpy as np

from app.arrays import Bools, Ints
from app.solver.cabinets import Cabinets
from app.solver.instance import COST_NOISE, NONE, POWER_NOISE, Instance, Placement


class Choice(NamedTuple):
    """One option, as plain numbers."""

    option: int
    booking: int
    kind: int
    pin: int
    begin: int
    end: int
    power: float


def choices(instance: Instance, indices: Ints) -> list[Choice]:
    options = instance.options
    columns = (options.booking, options.kind, options.charger, options.begin, options.end)
    rows = (column[indices].tolist() for column in (*columns, options.power))
    return list(map(Choice, indices.tolist(), *rows))


def ranked(instance: Instance, booking: int) -> Ints:
    """A booking's options, the best first: by cost, then by the rules for ties."""
    options = instance.options
    first, last = instance.first_option[booking : booking + 2]
    own = slice(first, last)
    cheapest = instance.cheapest[booking]
    tie = COST_NOISE * (abs(cheapest) or instance.typical_cost)
    level = np.rint((options.cost[own] - cheapest) / tie)
    if first <= instance.present.option[booking] < last:
        level[instance.present.option[booking] - first] -= 0.5
    order: Ints = np.lexsort((options.end[own], options.begin[own], level)) + first
    return order


def members(chargers: int) -> list[int]:
    """The chargers in a set."""
    found = []
    while chargers:
        lowest = chargers & -chargers
        found.append(lowest.bit_length() - 1)
        chargers ^= lowest
    return found


class Roster:
    """Sets of chargers are the bits of an int, so that one AND asks all chargers about a slot."""

    def __init__(self, instance: Instance, placement: Placement) -> None:
        self.instance = instance
        self.idle = _as_sets(instance.idle)
        self.free = [*self.idle, 0]
        """By slot. The last entry stands for both the slot after the end and the one before 0."""
        self.room = None if instance.headroom is None else instance.headroom.tolist()
        self.cabinets = instance.cabinets and CabinetRoom(instance, instance.cabinets)
        self.holds: dict[int, tuple[Choice, int]] = {}
        """The option and the charger of each booking that is served."""
        kinds = np.arange(instance.charger_kind.max(initial=0) + 1)
        self._of_kind = _as_sets(instance.charger_kind[:, None] == kinds)
        self._home = instance.present.charger.tolist()
        chargers = placement.charger[placement.served].tolist()
        for choice, charger in zip(choices(instance, placement.chosen), chargers, strict=True):
            self.put(choice, charger)

    def placement(self) -> Placement:
        placement = Placement.empty(self.instance.bookings)
        served = list(self.holds)
        placement.option[served] = [choice.option for choice, _ in self.holds.values()]
        placement.charger[served] = [charger for _, charger in self.holds.values()]
        return placement

    def put(self, choice: Choice, charger: int) -> None:
        self.holds[choice.booking] = choice, charger
        self._flip(choice, charger, -choice.power)

    def lift(self, booking: int) -> tuple[Choice, int]:
        choice, charger = self.holds.pop(booking)
        self._flip(choice, charger, choice.power)
        return choice, charger

    def place(self, choice: Choice) -> bool:
        """Put it on the charger that suits it best, if it fits on any."""
        chargers = self.free_for(choice)
        if not chargers or not self.has_power(choice):
            return False
        if self.cabinets and not (chargers := self.cabinets.feeding(choice, chargers)):
            return False
        home = self._home[choice.booking]
        if home != NONE and chargers >> home & 1:
            chargers = 1 << home
        # Touching a neighbour leaves no sliver of idle time.
        for slot in (choice.begin - 1, choice.end):
            free = self.free[slot] & self.cabinets.live[slot] if self.cabinets else self.free[slot]
            chargers = chargers & ~free or chargers
        self.put(choice, (chargers & -chargers).bit_length() - 1)
        return True

    def fits(self, choice: Choice, charger: int) -> bool:
        free = self.free_for(choice) & 1 << charger
        fed = self.cabinets.feeding(choice, free) if self.cabinets else free
        return bool(fed) and self.has_power(choice)

    def allowed(self, choice: Choice) -> int:
        return self._of_kind[choice.kind] if choice.pin == NONE else 1 << choice.pin

    def free_for(self, choice: Choice) -> int:
        chargers = self.allowed(choice)
        for free in self.free[choice.begin : choice.end]:
            chargers &= free
        return chargers

    def has_power(self, choice: Choice) -> bool:
        """At the site."""
        room = self.room
        return room is None or min(room[choice.begin : choice.end]) + POWER_NOISE >= choice.power

    def _flip(self, choice: Choice, charger: int, power: float) -> None:
        span, bit = slice(choice.begin, choice.end), 1 << charger
        self.free[span] = [free ^ bit for free in self.free[span]]
        if self.room is not None:
            self.room[span] = [room + power for room in self.room[span]]
        if self.cabinets:
            self.cabinets.add(choice, charger, power)


class CabinetRoom:
    """The power that each cabinet has left beside a roster's holds."""

    def __init__(self, instance: Instance, cabinets: Cabinets) -> None:
        self.of_charger: list[int] = cabinets.of_charger.tolist()
        self.room: list[list[float]] = cabinets.headroom.tolist()
        self.outlets = _as_sets(cabinets.of_charger[:, None] == np.arange(len(self.room)))
        least = instance.power_range[0] - POWER_NOISE
        self.live = [*_as_sets(cabinets.at_chargers >= least[:, None]), 0]
        """By slot, as a roster's `free`: the chargers that could still feed the smallest car."""
        self._least: list[float] = least.tolist()
        self._all_alike = bool((instance.power_range[0] >= instance.power_range[1]).all())
        """Then the smallest car is every car."""

    def add(self, choice: Choice, charger: int, power: float) -> None:
        if (cabinet := self.of_charger[charger]) == NONE:
            return
        room, live, outlets = self.room[cabinet], self.live, self.outlets[cabinet]
        before, fed = None, 0
        for slot in range(choice.begin, choice.end):
            left = room[slot] = room[slot] + power
            if left != before:
                fed = sum(1 << each for each in members(outlets) if self._least[each] <= left)
            before, live[slot] = left, live[slot] & ~outlets | fed

    def feeding(self, choice: Choice, chargers: int) -> int:
        """Those of the chargers whose cabinet, if they have one, has the power for the option."""
        for live in self.live[choice.begin : choice.end]:
            chargers &= live
        for charger in () if self._all_alike else members(chargers):
            if self.short_slots(choice, charger):
                chargers ^= 1 << charger
        return chargers

    def short_slots(self, choice: Choice, charger: int) -> list[int]:
        cabinet, need = self.of_charger[charger], choice.power - POWER_NOISE
        if cabinet == NONE or min((room := self.room[cabinet])[choice.begin : choice.end]) >= need:
            return []
        return [slot for slot in range(choice.begin, choice.end) if room[slot] < need]


def within_limits(instance: Instance, placement: Placement) -> Placement:
    """Without the holds for which there is no power, as may follow from a model's rounding."""
    if instance.headroom is None and instance.cabinets is None:
        return placement
    roster = Roster(instance, Placement.empty(instance.bookings))
    for choice in choices(instance, placement.chosen):
        if roster.fits(choice, charger := int(placement.charger[choice.booking])):
            roster.put(choice, charger)
    return roster.placement()


def _as_sets(table: Bools) -> list[int]:
    """For each column, the set of rows in which it is true."""
    packed = np.packbits(table, axis=0, bitorder="little")
    data, width = packed.T.tobytes(), max(len(packed), 1)
    return [int.from_bytes(data[at : at + width], "little") for at in range(0, len(data), width)]
