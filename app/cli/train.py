"""`train`."""

from pathlib import Path
from typing import Annotated

import typer
from rich.progress import Progress

from app.cli.display import plain_console


def train(
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same nets.")] = 0,
    out: Annotated[
        Path | None, typer.Option(help="A folder; by default the one that bp reads from.")
    ] = None,
) -> None:
    """Train the nets of the method bp again, and write them with their card."""
    from app.uncertainty.net import training
    from app.uncertainty.net.net_store import nets_folder

    folder = out or nets_folder()
    with Progress(console=plain_console(stderr=True)) as bar:
        task = bar.add_task("Training", total=training.FITS)
        store = training.train(seed, lambda: bar.advance(task))
    training.save(store, folder)
    print(f"Wrote the nets and their card to {folder}. On fresh samples, in points over the risk:")
    for net in store.nets:
        print(
            f"  {net.distribution}, {net.side} tail: "
            f"{net.worst_excess_points:+.3f} at worst, {net.mean_excess_points:+.3f} on average"
        )
