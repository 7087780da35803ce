"""Plans and progress in a terminal."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, Task, TextColumn, TimeElapsedColumn
from rich.progress_bar import ProgressBar
from rich.table import Column, Table

from app.domain.plan import Plan
from app.solver.instance import Score


def plain_console(stderr: bool = False) -> Console:
    """Users' text is never read as markup, and output to a pipe is never wrapped."""
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 500
    return console


class _TimeBar(BarColumn):
    def render(self, task: Task) -> ProgressBar:
        return ProgressBar(total=task.total, completed=task.elapsed or 0, width=self.bar_width)


@contextmanager
def search_progress(seconds: float) -> Iterator[tuple[Callable[[], bool], Callable[[Score], None]]]:
    """A search's `should_stop` and `on_progress`. Ctrl-C ends it with the best plan so far."""
    console, stop = plain_console(stderr=True), threading.Event()
    columns = _TimeBar(bar_width=20), TimeElapsedColumn(), TextColumn("{task.description}")
    previous = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        with Progress(
            *columns, console=console, transient=True, disable=not console.is_terminal
        ) as bar:
            task = bar.add_task("Pricing the holds", total=seconds)
            yield stop.is_set, lambda score: bar.update(task, description=_describe(score))
    finally:
        signal.signal(signal.SIGINT, previous)


def _describe(score: Score) -> str:
    return (
        f"{score.served} of at most {score.served_bound} cars, "
        f"cost {score.cost:,.2f}, at least {score.cost_bound:,.2f}"
    )


def print_plan(plan: Plan) -> None:
    console = plain_console()
    figures = (Column(name, justify="right") for name in ("kWh", plan.currency))
    table = Table("Booking", "Charger", "Day", "Hold", "Charge", *figures, box=box.SIMPLE_HEAD)
    table.pad_edge = table.show_edge = False
    for session in sorted(plan.sessions, key=lambda each: (each.hold_from, each.charger_id)):
        table.add_row(
            session.reference or "-",
            session.charger_id,
            f"{session.hold_from:%Y-%m-%d}",
            _times(session.hold_from, session.hold_until),
            _times(session.start, session.end),
            f"{session.energy_kwh:.1f}",
            f"{session.expected_cost:,.2f}",
        )
    if plan.sessions:
        console.print(table, "")
    for rejection in plan.rejected:
        others = ", ".join(f"{each:%H:%M}" for each in rejection.alternatives)
        advice = f" It would fit arriving at {others}." if others else ""
        name = rejection.reference or "a booking"
        console.print(f"Rejected {name} ({rejection.reason}). {rejection.detail}{advice}")
    for warning in plan.warnings:
        console.print(f"Warning: {warning}")
    console.print(_summary(plan))


def _times(start: datetime, end: datetime) -> str:
    days = (end.date() - start.date()).days
    return f"{start:%H:%M}-{end:%H:%M}" + (f" +{days}d" if days else "")


def _summary(plan: Plan) -> str:
    proof = "optimal"
    if plan.status != "optimal":
        proof = f"feasible: at most {plan.served_bound} cars, at least {plan.cost_bound:,.2f}"
    demand = f" and {plan.demand_cost:,.2f} in demand charges" if plan.demand_cost else ""
    return (
        f"Served {plan.served} of {plan.served + len(plan.rejected)} with {plan.method}, "
        f"at an expected {plan.expected_cost:,.2f} {plan.currency}{demand} "
        f"({proof}; {plan.solve_seconds:.2f} s)."
    )
