"""The yard as the arrays that the queue runs on. Times are in minutes."""

from typing import NamedTuple

import numpy as np

from app.arrays import Floats, Ints, Records

NO_CHARGER = -1
LAST_RESORT_MINUTES = 12 * 60
"""A car that has waited so long, and past its wait limit, gives up."""

CUT_SHORT, HOLDER, PROMISED, UNPROMISED = range(4)
"""The ranks of the queue, in order."""

CAR = np.dtype(
    [
        ("rank", np.int64),  # If it comes by `promised_until`.
        ("admitted", bool),
        ("expected", float),
        ("wait", float),
        ("depart_by", float),
        ("quickest", float),  # The minutes of its charge on the best kind of charger.
        ("promised_from", float),
        ("promised_until", float),
        ("awaited_until", float),
        ("target", float),  # It is ready then, or at its wait limit,
        ("charger", np.int64),  # and would rather have this charger.
        ("hold_from", float),  # On that charger. Infinite with no hold.
        ("hold_until", float),
        ("stay_row", float),
        ("seed", np.int64),
        # The queue reads none of the rest, which is for drawing arrivals and for admission.
        ("here", float),  # When it came, or infinite.
        ("earliest", float),
        ("latest", float),
        ("last_start", float),
        ("risk", float),  # What the simulation may use of its wait risk.
        ("learns", bool),
        ("lognormal", bool),
        ("table", np.int64),  # It comes late by `scale` times a draw from this table,
        ("scale", float),
        ("absent", float),  # or with this chance not at all.
        ("gone_after", float),
        ("first", float),  # It very likely comes between these, and has left by `last`.
        ("late", float),
        ("last", float),
        ("shown_start", float),  # Its forecast, as it is stored.
        ("shown_charger", np.int64),
        ("shown_risk", float),
    ],
    align=True,
)

NEED = np.dtype(
    [
        ("length", float),  # Of the charge. Infinite where the kind does not suit.
        ("taken", float),  # The usual stay, and the turnover.
        ("safe", float),  # The room that it needs before a bus or a hold.
        ("kw", float),
        ("stay", float),  # What the rule never reads: its true stay, or the median of its draws.
    ]
)
"""Of one car on one kind of charger."""

CHARGER = np.dtype(
    [
        ("kind", np.int64),  # Kinds that fewer cars can use come first.
        ("closure", np.int64),  # Its first that has not ended.
        ("site", np.int64),  # Its groups, or -1.
        ("cabinet", np.int64),
        ("first_hold", np.int64),
        ("last_hold", np.int64),
        ("leaves", float),  # When it is truly ready again. The rule only asks if that has passed.
        ("until", float),  # When that is expected.
        ("kw", float),
        ("since", float),  # An occupant's stay is drawn from this time,
        ("stay", float),  # around this median unless it is 0,
        ("stay_row", float),
        ("past", float),  # given that this share of stays would be over.
    ]
)

CLOSURE = np.dtype([("start", float), ("end", float), ("bus", float)])
"""In order of start, by charger. Each charger's last one begins and ends at infinity."""

GROUP = np.dtype(
    [
        ("step", np.int64),  # Its present one.
        ("first", np.int64),  # In `members`.
        ("last", np.int64),
        ("claimed_from", float),  # By a car that is ahead in the queue, and lacks power.
        ("claimed_kw", float),
    ]
)
"""Chargers that share power."""

STEP = np.dtype([("time", float), ("kw", float)])
"""What is left for the queue's cars from then on. Each group's last one is at infinity."""


class Room(NamedTuple):
    chargers: Records
    closures: Records
    groups: Records
    members: Ints
    steps: Records
    turnover: float


class Chance(NamedTuple):
    """Evenly spaced quantiles. With an empty table, stays are as given and buses on time."""

    stretches: Floats
    bus_lateness: Floats
    first_scenario: int


NO_CHANCE = Chance(np.empty((0, 0)), np.empty(0), 0)
