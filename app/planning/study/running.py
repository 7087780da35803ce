"""Runs a study: parks the buses, lives each case, and sums up."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from itertools import count

from app.domain.buses.parking import Parking, with_parking
from app.domain.buses.rotations import Rotations
from app.domain.errors import Flaw, InvalidInput
from app.domain.station import Station
from app.domain.study import Study, StudyProgress, StudyResult
from app.planning.buses.planner import plan_parking
from app.planning.study.cases import Case, cases_of, doubts
from app.planning.study.figures import live_case
from app.planning.study.processes import in_processes
from app.planning.study.sites import Site, first_day, next_month, site_of
from app.planning.study.summary import summary
from app.solver.instance import Control

_PARKING_SECONDS = 30


def run_study(
    study: Study,
    site: Site | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    on_progress: Callable[[StudyProgress], None] = lambda _: None,
    niceness: int = 0,
) -> StudyResult:
    """Raises InvalidInput, or Stopped. `site` is that of a stored station.

    With a `niceness`, its processes give way to other work.
    """
    site = site or site_of(study)
    start = first_day(study, site) or next_month(date.today())
    cases = cases_of(study, site, start)
    days = count()

    def day_done() -> None:
        on_progress(StudyProgress(done=next(days), total=study.days * len(cases)))

    day_done()
    # The longest first, so that the cores end together.
    tasks = sorted(
        _with_buses(cases, site, should_stop, niceness), key=lambda case: -case.crowd.count(0)
    )
    lived = {
        each.name: each for each in in_processes(live_case, tasks, should_stop, day_done, niceness)
    }
    results = [lived[case.name] for case in cases]
    return StudyResult(
        currency=site.depot.station.tariff.currency,
        start=start,
        days=study.days,
        seed=study.seed,
        variants=results,
        summary=summary(cases, results),
        warnings=[*doubts(study, site, cases)],
    )


def _with_buses(
    cases: Sequence[Case], site: Site, should_stop: Callable[[], bool], niceness: int
) -> list[Case]:
    """Buses are parked again only for other chargers or limits, not for other public bays."""
    if site.rotations is None:
        return list(cases)
    usual = _power_of(site.depot.station)
    parked = {usual: site.parking} if site.parking else {}
    unparked = {
        key: replace(case, depot=site.depot) if key == usual else case
        for case in cases
        if (key := _power_of(case.depot.station)) not in parked
    }
    tasks = [(case, site.rotations) for case in unparked.values()]
    parked |= zip(
        unparked, in_processes(_park, tasks, should_stop, lambda: None, niceness), strict=True
    )

    def with_buses(case: Case) -> Case:
        calendars = with_parking(case.depot.calendars, parked[_power_of(case.depot.station)])
        return replace(case, depot=replace(case.depot, calendars=calendars))

    return [with_buses(case) for case in cases]


def _power_of(station: Station) -> str:
    chargers = [each.replace(public=True) for each in station.chargers]
    fields = {"chargers", "cabinets", "site_limit_kw", "site_limits"}
    return station.replace(chargers=chargers).model_dump_json(include=fields)


def _park(task: tuple[Case, Rotations], _: Callable[[], None]) -> Parking:
    case, rotations = task
    try:
        control = Control(time.monotonic() + _PARKING_SECONDS)
        return plan_parking(case.depot, rotations, case.span[0], control)
    except InvalidInput as error:
        if case.depot.station == case.crowd.depot.station:
            raise
        flaws = (Flaw(f"with '{case.name}', {each}", "variants") for each in error.flaws)
        raise InvalidInput(*flaws) from None
