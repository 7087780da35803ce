"""The trained nets as one JSON file: plain numbers, checked when they are read."""

import os
from functools import cache
from itertools import product
from pathlib import Path
from typing import get_args

import numpy as np
from pydantic import ValidationError

from app.bundled_files import bundled
from app.domain.errors import ChargeslotError, InvalidInput
from app.domain.model import Model
from app.domain.station import Method
from app.settings import Settings
from app.uncertainty.arrivals.tails import Side
from app.uncertainty.net.gap_net import RISKS, SPREADS, GapNet, Shape

FILE_NAME = "gap_nets.json"
SETTING = "CHARGESLOT_MODELS_DIR"
NETS: list[tuple[Shape, Side]] = list(product(get_args(Shape), get_args(Side)))

MOST_EXCESS_RISK = 0.0025
_MOST_UNUSED_RISK = 0.02


class NetsUnusable(ChargeslotError):
    """The file of `bp`'s nets is missing or damaged."""


class TrainedNet(Model):
    distribution: Shape
    side: Side
    worst_excess_points: float
    """On fresh samples: the true risk less the risk asked for, in percentage points."""
    mean_excess_points: float
    weights: GapNet


class NetStore(Model):
    seed: int
    nets: list[TrainedNet]

    def net(self, shape: Shape, side: Side) -> GapNet:
        return next(n.weights for n in self.nets if (n.distribution, n.side) == (shape, side))

    def fault(self) -> str | None:
        """Holds each net against the true tail, which finds any change that matters."""
        if sorted((net.distribution, net.side) for net in self.nets) != sorted(NETS):
            return "it must hold one net for each distribution and tail"
        for shape, side in NETS:
            spreads = np.linspace(*SPREADS, 5) if shape == "lognormal" else np.zeros(1)
            grid = np.array(list(product(spreads, np.geomspace(*RISKS, 9))))
            with np.errstate(all="ignore"):
                excess = self.net(shape, side).excess_risk(side, *grid.T)
            if not ((excess >= -_MOST_UNUSED_RISK) & (excess <= MOST_EXCESS_RISK)).all():
                return f"the net for the {side} tail of {shape} arrivals gives wrong margins"
        return None


def nets_folder() -> Path:
    return Settings().models_dir or bundled("models_store")


def trained_nets() -> NetStore:
    """Read once. A failure is not remembered, so a mended file needs no restart."""
    return _read(os.environ.get(SETTING, ""))


def require_method(method: Method | None) -> None:
    """Raises NetsUnusable if the method needs the nets and they cannot be read. Cheap."""
    if method == "bp":
        trained_nets()


@cache
def _read(_setting: str) -> NetStore:
    """Cached by the setting's text, since parsing the settings for each booking is slow."""
    path = nets_folder() / FILE_NAME
    try:
        store = NetStore.model_validate_json(path.read_bytes())
    except OSError as error:
        raise _unusable(path, f"cannot be read ({error.strerror})") from None
    except ValidationError as error:
        flaw = InvalidInput.from_pydantic(error.errors()).flaws[0]
        raise _unusable(path, f"is damaged ({flaw})") from None
    if fault := store.fault():
        raise _unusable(path, f"is damaged ({fault})")
    return store


def _unusable(path: Path, why: str) -> NetsUnusable:
    return NetsUnusable(
        f"The method bp needs its trained nets, and {path} {why}. Rebuild them with "
        f"`chargeslot train`, name another folder in {SETTING}, or choose another method."
    )
