"""Fits the built-in demand of a study: python -m benchmarks.depot.demand DATA"""

import argparse
from pathlib import Path

import numpy as np

from app.bundled_files import bundled
from app.planning.study.drivers import PUBLIC_FILE, PublicDemand
from app.uncertainty.stays.fitting import learn
from benchmarks.stays.sessions import SETS, read_sessions

CREDIT = (
    "Fitted to the Level-3 EV charging dataset of DESL, EPFL (MIT licence), and to Dundee City "
    "Council's sessions of 2017 and 2018 (Open Government Licence 3.0)."
)


def fitted(data: Path) -> PublicDemand:
    """Both sets count equally. The energy is EPFL's alone, since Dundee's cars are older."""
    epfl, dundee = (read_sessions(data, name) for name in SETS)
    counts = [
        np.bincount((s.minute_of_day // 60).astype(int), minlength=24) for s in (epfl, dundee)
    ]
    hours = np.mean([each / each.sum() for each in counts], axis=0)
    dundee = dundee.take(
        np.random.default_rng(0).permutation(len(dundee.minutes))[: len(epfl.minutes)]
    )
    return PublicDemand(
        credit=CREDIT,
        hours=hours.round(4).tolist(),
        energy_kwh=np.quantile(epfl.energy_kwh, np.linspace(0.002, 0.998, 101)).round(1).tolist(),
        stays=learn(
            np.append(epfl.lengths, dundee.lengths), np.append(epfl.minutes, dundee.minutes)
        ),
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the public data")
    text = fitted(parser.parse_args().data).model_dump_json(exclude_defaults=True)
    (bundled("models_store") / PUBLIC_FILE).write_text(text.replace("],", "],\n") + "\n")
