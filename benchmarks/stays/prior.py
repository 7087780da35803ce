"""Makes the prior of the model of stays: python -m benchmarks.stays.prior DATA"""

import argparse
from pathlib import Path

from app.bundled_files import bundled
from app.uncertainty.stays.fitting import PRIOR_FILE, prior_from
from benchmarks.stays.sessions import SETS, read_sessions


def prior_of(data, *names):
    records = (read_sessions(data, name) for name in names)
    return prior_from([(each.lengths, each.minutes) for each in records])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    fitted = prior_of(parser.parse_args().data, *SETS)
    text = fitted.model_dump_json(include={"log_ratios"}).replace("],", "],\n")
    (bundled("models_store") / PRIOR_FILE).write_text(text + "\n")
