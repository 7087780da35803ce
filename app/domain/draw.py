"""What a charge takes from the grid, by the quarter hours in which demand is metered."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from app.arrays import Floats, Ints
from app.domain.booking import Terms
from app.domain.charging import Profile, charging_profile
from app.domain.plan import Session
from app.domain.station import Station
from app.domain.time import minutes

QUARTER = 15
"""Minutes. Quarter q begins at minute 15 q, which is on the quarter of every local clock too."""


@dataclass(frozen=True, eq=False)
class Draw:
    start: float
    profile: Profile

    @classmethod
    def of(cls, terms: Terms, session: Session, station: Station) -> Self:
        """Until the session's end, and no more in all than its meter counted."""
        if session.readings:
            times, so_far = np.array([(minutes(e.at), e.energy_kwh) for e in session.readings]).T
            power = np.diff(so_far) / np.diff(times) * 60
            read = Profile.of(np.diff(times), power, float(power.max()))
            return cls(times[0], read.from_grid(session.peak_kw / session.draw_kw))
        start, charger = minutes(session.start), station.charger(session.charger_id)
        length = max(minutes(session.end) - start, 0)
        profile = charging_profile(terms, charger.power_kw, station.policy) if charger else None
        if profile is None or not math.isclose(profile.peak_kw, session.peak_kw):
            # The charger has changed since, so only the session knows what it gave.
            power = min(session.peak_kw, session.energy_kwh * 60 / (length or 1))
            profile = Profile.of(np.array([length]), np.array([power]), power)
        elif length < profile.duration - 1e-3:
            steps = np.diff(profile.minutes.clip(None, length))
            profile = Profile.of(steps, profile.power_kw, profile.peak_kw)
        metered = None if session.earlier else session.metered_kwh
        if metered is not None and metered < profile.energy_kwh:
            less = profile.power_kw * metered / profile.energy_kwh
            profile = Profile.of(np.diff(profile.minutes), less, profile.peak_kw)
        return cls(start, profile.from_grid(session.peak_kw / session.draw_kw))

    @cached_property
    def quarters(self) -> tuple[Ints, Floats]:
        """The quarters that it touches, and its mean kW in each."""
        quarters, kw = quarter_means(self.profile, np.array([self.start]))
        return quarters[0], kw[0]


def quarter_means(profile: Profile, starts: Floats) -> tuple[Ints, Floats]:
    """A row for each start: quarters in a run, and the mean kW in each. The last may be 0."""
    first = (starts // QUARTER).astype(np.int64)
    edges = first[:, None] + np.arange(math.ceil(profile.duration / QUARTER) + 2)
    taken = np.append(0.0, np.cumsum(profile.power_kw * np.diff(profile.minutes)))
    so_far = np.interp(edges * QUARTER - starts[:, None], profile.minutes, taken)
    return edges[:, :-1], np.diff(so_far) / QUARTER
