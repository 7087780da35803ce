"""`solve`."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.display import print_plan, search_progress
from app.cli.files import read_json
from app.domain.problem import Problem
from app.domain.station import Method


def solve(
    problem: Annotated[Path, typer.Argument(metavar="PROBLEM.json", show_default=False)],
    method: Annotated[Method | None, typer.Option(help="Instead of the problem's.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the plan as JSON.")] = False,
) -> None:
    """Plan a problem from a file, with no server and no database."""
    from app.planning.standalone import solve_problem

    parsed = Problem.parse(read_json(problem))
    parsed = parsed.replace(method=method or parsed.method)
    with search_progress(parsed.time_limit_seconds) as (should_stop, on_progress):
        plan = solve_problem(parsed, should_stop, on_progress)
    if as_json:
        print(plan.model_dump_json(indent=2))
    else:
        print_plan(plan)
