"""A study's month on one core, beside the same days through the services and a database.

python -m benchmarks.depot.study
"""

import argparse
import resource
import tempfile
import time
from contextlib import closing

from app.domain.study import Study
from app.planning.standalone import load_queue
from app.planning.study.cases import Case, cases_of
from app.planning.study.figures import live_case
from app.planning.study.sites import site_of
from benchmarks.depot import inputs
from benchmarks.tables import print_table

_FIGURES = ["cars", "booked", "served", "mean wait", "long waits", "margin"]


def case_of(days: int, cars: int, method: str, stays: str) -> Case:
    policy = {"method": method, "stays": stays, "no_show_minutes": 60}
    tariff = inputs.STATION["tariff"] | {
        "bands": [{"start": "17:00", "end": "21:00", "price": 0.4}]
    }
    station = inputs.STATION | {
        "policy": policy,
        "tariff": tariff,
        "driver_price": {"per_kwh": 0.5},
    }
    asked = {"station": station, "calendars": inputs.CALENDARS, "demand": {"cars_per_day": cars}}
    asked |= {"days": days, "bus_std_minutes": 0, "variants": [{"name": "As it is"}]}
    study = Study.parse(asked)
    return cases_of(study, site_of(study), inputs.FIRST_DAY)[0]


def by_the_study(case: Case) -> list:
    result = live_case(case, lambda: None)
    names = "asked", "booked", "served", "mean_wait_minutes", "long_waits", "margin"
    return [getattr(result, name) for name in names]


def by_the_services(case: Case) -> list:
    # Here, so that the study's memory is measured without the service.
    from benchmarks.depot.services import through_the_services
    from tests.harness import Harness

    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Harness(f"sqlite:///{folder}/month.db")) as depot,
    ):
        totals = through_the_services(depot, case)["totals"]
    names = "booked", "completed", "mean_wait_minutes", "long_waits", "margin"
    return [totals["booked"] + totals["refused"], *(totals[name] for name in names)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, nargs="+", default=[2, 30])
    parser.add_argument("--services-days", type=int, nargs="*", default=[2], help="it is slow")
    parser.add_argument("--cars", type=int, default=110, help="a day")
    parser.add_argument("--method", default="shared")
    parser.add_argument("--stays", nargs="+", default=["exact", "learnt"])
    asked, rows = parser.parse_args(), []
    load_queue()
    ways = ("study", by_the_study, asked.days), ("services", by_the_services, asked.services_days)
    for name, way, lengths in ways:
        for stays, days in ((stays, days) for stays in asked.stays for days in lengths):
            case, began = case_of(days, asked.cars, asked.method, stays), time.process_time()
            figures = [f"{round(each, 2):,}" for each in way(case)]
            seconds = time.process_time() - began
            megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            costs = f"{seconds:.1f}", f"{seconds / days / asked.cars * 1e3:.1f}", f"{megabytes:.0f}"
            rows.append([name, stays, str(days), *figures, *costs])
    print_table(["", "stays", "days", *_FIGURES, "CPU s", "ms a car", "peak MB so far"], rows)


if __name__ == "__main__":
    main()
