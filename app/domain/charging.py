"""How long a car charges on a charger, and at what power."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from app.arrays import Floats
from app.domain.booking import Terms
from app.domain.station import Charger, Policy
from app.domain.time import Grid

# A sloping curve is cut into steps of this many points of charge. Each step's time and energy
# are exact, so only a price change inside a step is approximated.
_CURVE_STEP = 0.5


@dataclass(frozen=True, eq=False)
class Profile:
    """A charge as steps: `power_kw[i]` from `minutes[i]` to `minutes[i + 1]` after the start."""

    minutes: Floats
    power_kw: Floats
    duration: float
    energy_kwh: float
    peak_kw: float

    @classmethod
    def of(cls, durations: Floats, power_kw: Floats, peak_kw: float) -> Self:
        edges = np.append(0.0, np.cumsum(durations))
        return cls(edges, power_kw, float(edges[-1]), float(durations @ power_kw / 60), peak_kw)

    def from_grid(self, efficiency: float) -> "Profile":
        return self if efficiency == 1 else _with_losses(self, efficiency)


@dataclass(frozen=True)
class Charge:
    """One booking on one power of charger."""

    profile: Profile
    billed: Profile
    """The draw that is paid for."""
    slots: int
    """How long the charger is taken, turnover included."""
    efficiency: float = 1

    @classmethod
    def of(cls, terms: Terms, charger_kw: float, policy: Policy, grid: Grid) -> Self:
        profile = billed = charging_profile(terms, charger_kw, policy)
        if policy.billing == "nameplate":
            billed = _steady(charger_kw, grid.slots_for(profile.duration) * grid.step)
        return cls(profile, billed, grid.slots_for(profile.duration + policy.turnover_minutes))

    @classmethod
    def on(cls, terms: Terms, charger: Charger, policy: Policy, grid: Grid) -> Self:
        """With the charger's losses."""
        charge, efficiency = cls.of(terms, charger.power_kw, policy, grid), charger.efficiency
        if efficiency == 1:
            return charge
        return cls(charge.profile, charge.billed.from_grid(efficiency), charge.slots, efficiency)

    @property
    def draw(self) -> Profile:
        """What the grid gives."""
        return self.profile.from_grid(self.efficiency)

    @property
    def grid_kw(self) -> float | None:
        """As a session shows it."""
        return None if self.efficiency == 1 else self.draw.peak_kw


def charging_profile(terms: Terms, charger_kw: float, policy: Policy) -> Profile:
    full = min(charger_kw, terms.max_power_kw or charger_kw)
    if terms.duration_minutes is not None:
        return _steady(full, terms.duration_minutes)
    if terms.energy_kwh is not None:
        return _steady(full, terms.energy_kwh / full * 60)
    initial, target = terms.initial_soc or 0.0, terms.target_soc or 0.0
    battery = terms.battery_kwh or policy.battery_kwh
    if terms.curve:
        return _along_curve(full, initial, target, battery, tuple(terms.curve))
    return _tapered(full, initial, target, battery, policy.taper_soc, policy.taper_ratio)


@lru_cache(maxsize=4096)
def _with_losses(profile: Profile, efficiency: float) -> Profile:
    power, peak = profile.power_kw / efficiency, profile.peak_kw / efficiency
    return Profile(profile.minutes, power, profile.duration, profile.energy_kwh / efficiency, peak)


@lru_cache(maxsize=4096)
def _steady(power: float, duration: float) -> Profile:
    return Profile.of(np.array([duration], dtype=float), np.array([power], dtype=float), power)


@lru_cache(maxsize=4096)
def _tapered(
    full: float, initial: float, target: float, battery: float, taper_soc: float, ratio: float
) -> Profile:
    knee = min(max(taper_soc, initial), target)
    energy = np.array([knee - initial, target - knee]) / 100 * battery
    power = np.array([full, full * ratio])
    return Profile.of(energy / power * 60, power, full if knee > initial else full * ratio)


@lru_cache(maxsize=1024)
def _along_curve(
    full: float,
    initial: float,
    target: float,
    battery: float,
    curve: tuple[tuple[float, float], ...],
) -> Profile:
    socs, powers = np.array(curve, dtype=float).T
    above = powers - full
    crosses = np.flatnonzero(above[:-1] * above[1:] < 0)
    crossings = socs[crosses] - above[crosses] * np.diff(socs)[crosses] / np.diff(above)[crosses]
    knots = np.concatenate([socs, crossings, np.arange(initial, target, _CURVE_STEP), [target]])
    knots = np.unique(np.clip(knots, initial, target))
    power = np.minimum(np.interp(knots, socs, powers), full)
    # Where power is linear in the energy, its mean over time is the logarithmic mean of its ends.
    growth = np.diff(power) / power[:-1]
    mean = power[:-1] * np.divide(
        growth, np.log1p(growth), out=np.ones_like(growth), where=growth != 0
    )
    return Profile.of(np.diff(knots) / 100 * battery / mean * 60, mean, float(power.max()))
