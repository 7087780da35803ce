"""Trains the BP nets from a seed, and writes them with their card."""

import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np

from app.arrays import Floats
from app.domain.errors import ChargeslotError
from app.uncertainty.arrivals.tails import Side
from app.uncertainty.net.gap_net import (
    HIDDEN_NEURONS,
    RISKS,
    SPREADS,
    GapNet,
    Shape,
    cantelli_deviations,
    true_tail,
)
from app.uncertainty.net.net_store import FILE_NAME, NETS, NetStore, TrainedNet

SAMPLES = 4_000
FRESH_SAMPLES = 20_000
RESTARTS = 3
FITS = len(NETS) * RESTARTS
_ITERATIONS = 2_000
# L-BFGS stops once the loss barely changes in absolute terms, so the target is kept large.
_TARGET_SCALE = 10.0


def train(seed: int, on_fit: Callable[[], None] = lambda: None) -> NetStore:
    """`on_fit` is called FITS times."""
    store = NetStore(
        seed=seed,
        nets=[
            _trained(shape, side, np.random.default_rng([seed, index]), on_fit)
            for index, (shape, side) in enumerate(NETS)
        ],
    )
    if fault := store.fault():
        raise ChargeslotError(f"Training from seed {seed} failed: {fault}. Try another seed.")
    return store


def save(store: NetStore, folder: Path) -> None:
    """Each file appears whole or not at all, since a running service may be reading."""
    texts = {FILE_NAME: store.model_dump_json(indent=1) + "\n", "CARD.md": card(store)}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in texts.items():
            draft = folder / f"{name}.new"
            draft.write_text(text, encoding="utf-8")
            draft.replace(folder / name)
    except OSError as error:
        raise ChargeslotError(
            f"Cannot write to {folder} ({error.strerror}). Name another folder."
        ) from None


def _trained(
    shape: Shape, side: Side, random: np.random.Generator, on_fit: Callable[[], None]
) -> TrainedNet:
    learnt, held_out = _draw(shape, SAMPLES, random), _draw(shape, SAMPLES, random)
    candidates = []
    for _ in range(RESTARTS):
        candidates.append(_made_safe(_fit(side, *learnt, random), side, *held_out))
        on_fit()
    net = max(candidates, key=lambda each: each.excess_risk(side, *held_out).mean())
    points = 100 * net.excess_risk(side, *_draw(shape, FRESH_SAMPLES, random))
    return TrainedNet(
        distribution=shape,
        side=side,
        worst_excess_points=round(float(points.max()), 4),
        mean_excess_points=round(float(points.mean()), 4),
        weights=net,
    )


def _draw(shape: Shape, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Spreads and risks. Some fall on the range's edges, where a fit is at its worst."""
    across = np.clip(random.uniform(-0.03, 1.03, (2, count)), 0, 1)
    spreads = SPREADS[0] + (SPREADS[1] - SPREADS[0]) * across[0]
    return spreads * (shape == "lognormal"), RISKS[0] * (RISKS[1] / RISKS[0]) ** across[1]


def _true_margins(side: Side, spreads: Floats, risks: Floats) -> Floats:
    pairs = zip(spreads.tolist(), risks.tolist(), strict=True)
    return np.array([true_tail(spread, side).margin(risk) for spread, risk in pairs])


def _fit(side: Side, spreads: Floats, risks: Floats, random: np.random.Generator) -> GapNet:
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPRegressor
    from sklearn.preprocessing import StandardScaler
    from threadpoolctl import threadpool_limits

    inputs = np.column_stack([spreads, cantelli_deviations(risks)])
    gaps = inputs[:, 1] - _true_margins(side, spreads, risks)
    scaler = StandardScaler().fit(inputs)
    regressor = MLPRegressor(
        hidden_layer_sizes=(HIDDEN_NEURONS,),
        activation="tanh",
        solver="lbfgs",
        alpha=0,
        tol=0,
        max_iter=_ITERATIONS,
        random_state=int(random.integers(2**31)),
    )
    # One thread is faster on so small a net, and gives the same weights on any number of cores.
    with (
        warnings.catch_warnings(action="ignore", category=ConvergenceWarning),
        threadpool_limits(1),
    ):
        regressor.fit(scaler.transform(inputs), (gaps - gaps.mean()) * _TARGET_SCALE)
    # The scaling is folded into the weights, so that the stored net takes its inputs as they are.
    hidden = regressor.coefs_[0] / scaler.scale_[:, None]
    return GapNet(
        by_spread=hidden[0].tolist(),
        by_margin=hidden[1].tolist(),
        hidden_bias=(regressor.intercepts_[0] - scaler.mean_ @ hidden).tolist(),
        output=(regressor.coefs_[1][:, 0] / _TARGET_SCALE).tolist(),
        bias=regressor.intercepts_[1][0] / _TARGET_SCALE + gaps.mean(),
    )


def _made_safe(net: GapNet, side: Side, spreads: Floats, risks: Floats) -> GapNet:
    """Every margin widened by the most that one falls short, so errors lie on the safe side."""
    short = (_true_margins(side, spreads, risks) - net.margin(spreads, risks)).max()
    return net.replace(bias=net.bias - float(short))


def card(store: NetStore) -> str:
    rows = "\n".join(
        f"| {net.distribution} | {net.side} | {net.worst_excess_points:+.3f} "
        f"| {net.mean_excess_points:+.3f} |"
        for net in store.nets
    )
    return f"""# The nets of the method `bp`

`{FILE_NAME}` holds one net for each distribution and each tail, as plain numbers.
`chargeslot train --seed {store.seed}` wrote it, and this card.

| | |
|---|---|
| Net | {HIDDEN_NEURONS} hidden neurons (tanh), fitted by scikit-learn's L-BFGS |
| Inputs | σ/r̄, with r̄ counted from `earliest_arrival` (0 for normal arrivals); \\|u*\\|/σ |
| Output | The gap from Cantelli's margin u* to the true quantile, over σ |
| Valid risks | {RISKS[0]} to {RISKS[1]} |
| Valid σ/r̄ | {SPREADS[0]} to {SPREADS[1]} for lognormal arrivals; any for normal ones |
| Outside them | Cantelli's margin, with a warning in the plan |
| Data | {SAMPLES:,} exact quantiles for each net; the best of {RESTARTS} fits is kept |
| Safety | Margins are widened by the worst shortfall on {SAMPLES:,} other samples |
| Seed | {store.seed} |

## Error on {FRESH_SAMPLES:,} fresh samples

The true risk less the risk asked for, in percentage points. Below 0 is the safe side.

| distribution | tail | worst | mean |
|---|---|---|---|
{rows}

A net is right only for its own distribution. Where that is in doubt, use `cantelli`.
"""
