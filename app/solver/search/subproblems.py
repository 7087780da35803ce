"""Smaller instances cut out of a larger one: independent parts, and neighbourhoods."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.arrays import Bools, Ints
from app.solver.instance import NONE, Instance, Placement
from app.solver.pooling.windows import usable
from app.solver.ranges import depth, spread

_MOST_PARTS = 200
"""Each costs a millisecond, so more than these are joined to their neighbours."""
_MOST_OPTIONS = 300_000
"""In a neighbourhood."""


@dataclass(frozen=True)
class Piece:
    instance: Instance
    bookings: Ints
    options: Ints
    """With `bookings`: their numbers in the whole."""

    @classmethod
    def of(cls, whole: Instance, bookings: Ints, options: Ints, span: slice) -> Self:
        """These bookings with these options, both sorted, which lie in this span of slots."""
        own = whole.options if len(options) == len(whole.options) else whole.options.take(options)
        if span.start or len(bookings) < whole.bookings:
            own = replace(
                own,
                booking=np.searchsorted(bookings, own.booking),
                begin=own.begin - span.start,
                end=own.end - span.start,
            )
        instance = Instance(
            options=own,
            charger_kind=whole.charger_kind,
            idle=whole.idle[:, span],
            headroom=None if whole.headroom is None else whole.headroom[span],
            initial=_narrow(whole.initial, bookings, options),
            present=_narrow(whole.present, bookings, options),
            cabinets=whole.cabinets and whole.cabinets.during(span),
        )
        return cls(instance.tightened(), bookings, options)

    def narrow(self, placement: Placement) -> Placement:
        """The piece's share of a placement of the whole."""
        return _narrow(placement, self.bookings, self.options)

    def write(self, placement: Placement, into: Placement) -> None:
        """Copy a placement of the piece into one of the whole."""
        into.option[self.bookings] = NONE
        into.option[self.bookings[placement.served]] = self.options[placement.chosen]
        into.charger[self.bookings] = placement.charger


def independent_parts(instance: Instance) -> Iterator[Piece]:
    """Stretches of time that no booking spans. Options that could never fit are left out."""
    fits = usable(instance, instance.options)
    fits[instance.initial.chosen] = True
    options = np.flatnonzero(fits)
    if not len(options):
        return
    booking = instance.options.booking[options]
    first = np.flatnonzero(np.diff(booking, prepend=NONE))
    bookings, last = booking[first], np.append(first[1:], len(options))
    begin = np.minimum.reduceat(instance.options.begin[options], first)
    end = np.maximum.reduceat(instance.options.end[options], first)
    order = np.argsort(begin, kind="stable")
    breaks = np.flatnonzero(begin[order][1:] >= np.maximum.accumulate(end[order])[:-1]) + 1
    breaks = breaks[:: len(breaks) // _MOST_PARTS + 1]
    for part in map(np.sort, np.split(order, breaks)):
        span = slice(int(begin[part].min()), int(end[part].max()))
        own = options[spread(first[part], last[part])[1]] if len(breaks) else options
        piece = Piece.of(instance, bookings[part], own, span)
        yield replace(piece, instance=_without_spare_outlets(piece.instance))


def _without_spare_outlets(instance: Instance) -> Instance:
    """A cabinet that feeds one car at a time needs no outlet whose like is idle whenever it is."""
    if (cabinets := instance.cabinets) is None:
        return instance
    idle, kind = instance.idle.copy(), instance.charger_kind
    spare = cabinets.one_at_a_time(instance.power_range[0])
    for named in (instance.options.charger, instance.initial.charger, instance.present.charger):
        spare[named[named != NONE]] = False
    for charger in np.flatnonzero(spare)[::-1]:
        like = (cabinets.of_charger == cabinets.of_charger[charger]) & (kind == kind[charger])
        like[charger] = False
        idle[charger] &= (idle[like] < idle[charger]).any(axis=1).all()
    return replace(instance, idle=idle).tightened()


def neighbourhood(
    instance: Instance,
    placement: Placement,
    focus: int,
    size: int,
    count: int,
    rng: np.random.Generator,
) -> Piece:
    """About `size` holds near an option's time, on `count` chargers, and unserved bookings.

    All other holds stay, as lost idle time and lost power.
    """
    options = instance.options
    served = np.flatnonzero(placement.served)
    holds, charger = options.take(placement.chosen), placement.charger[served]

    chargers = len(instance.charger_kind)
    opened = np.zeros(chargers, dtype=np.bool_)
    order = rng.permutation(chargers)
    opened[order[instance.idle[order].any(axis=1)][:count]] = True
    for place in (placement, instance.present):
        if (own := place.charger[options.booking[focus]]) != NONE:
            opened[own] = True
    if cabinets := instance.cabinets:
        # A hold can seldom move unless those that it shares power with can.
        opened |= np.isin(cabinets.of_charger, cabinets.of_charger[opened]) & (
            cabinets.of_charger != NONE
        )

    middle = (options.begin[focus] + options.end[focus]) / 2
    distance = np.maximum(middle - holds.begin, holds.end - middle)
    near = np.flatnonzero(opened[charger])
    near = near[np.argsort(distance[near], kind="stable")[:size]]
    reach = max(distance[near].max(initial=0), options.end[focus] - middle)
    if len(near) < size:
        reach = instance.slots
    span = slice(max(int(middle - reach), 0), min(int(middle + reach) + 1, instance.slots))

    staying = np.ones(len(served), dtype=np.bool_)
    staying[near] = False
    idle = instance.idle & opened[:, None]
    hold, slot = spread(holds.begin[staying], holds.end[staying])
    idle[charger[staying][hold], slot] = False
    headroom = instance.headroom
    if headroom is not None:
        load = depth(holds.begin[staying], holds.end[staying], len(headroom), holds.power[staying])
        headroom = np.maximum(headroom - load, 0)
    fixed = holds.take(staying)
    left = cabinets and cabinets.less(charger[staying], fixed.begin, fixed.end, fixed.power)
    rest = replace(instance, idle=idle, headroom=headroom, cabinets=left)

    inside = (options.begin >= span.start) & (options.end <= span.stop)
    waiting = np.unique(options.booking[inside & ~placement.served[options.booking]])
    bookings = np.union1d(served[near], rng.permutation(waiting)[:size])
    own = spread(instance.first_option[bookings], instance.first_option[bookings + 1])[1]
    own = own[inside[own]]
    if len(own) > _MOST_OPTIONS:
        own = own[rng.random(len(own)) < _MOST_OPTIONS / len(own)]
    own = own[usable(rest, options.take(own))]
    return Piece.of(rest, bookings, np.union1d(own, placement.option[served[near]]), span)


def _narrow(placement: Placement, bookings: Ints, options: Ints) -> Placement:
    wanted = placement.option[bookings]
    at = np.searchsorted(options, wanted)
    found: Bools = at < np.searchsorted(options, wanted, side="right")
    return Placement(at, placement.charger[bookings]).only(found)
