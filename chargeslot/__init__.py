"""Plans and studies a depot from Python, with no server and no database. See docs/python.md."""

from collections.abc import Mapping

from app import VERSION
from app.domain.booking import Booking
from app.domain.doubts import problem_doubts
from app.domain.errors import ChargeslotError, InvalidInput
from app.domain.plan import Plan, Rejection, Session
from app.domain.problem import Problem
from app.domain.station import METHODS, Method, Station
from app.domain.study import Study, StudyResult

__all__ = [
    "METHODS",
    "Booking",
    "ChargeslotError",
    "InvalidInput",
    "Method",
    "Plan",
    "Problem",
    "Rejection",
    "Session",
    "Station",
    "Study",
    "StudyResult",
    "solve",
    "study",
]
__version__ = VERSION


def solve(problem: Problem | Mapping[str, object], *, method: Method | None = None) -> Plan:
    """The best plan found within the problem's time limit, once the checker has passed it.

    `problem` may be a mapping in the form of the JSON that `POST /solve` takes. `method` stands
    in for the problem's own. Raises InvalidInput, which lists every flaw.
    """
    # Here, because the solver takes seconds to import.
    from app.planning.standalone import solve_problem

    if not isinstance(problem, Problem | Mapping):
        raise InvalidInput.at("problem", "give a Problem or a dict; read a file with json.load")
    # A Problem is checked again too, since `replace` and `model_copy` check nothing.
    fields = problem.model_dump(warnings=False) if isinstance(problem, Problem) else dict(problem)
    parsed = Problem.parse(fields | ({"method": method} if method else {}))
    plan = solve_problem(parsed)
    return plan.replace(warnings=[*problem_doubts(parsed), *plan.warnings])


def study(study: Study | Mapping[str, object] | None = None, /, **fields: object) -> StudyResult:
    """What a depot would gain by opening to cars. It uses every core.

    Give the fields that `POST /studies` takes as a Study, as a mapping, or by name. Those given by
    name stand in for the others. Raises InvalidInput.
    """
    from app.planning.study.running import run_study

    if not isinstance(study, Study | Mapping | None):
        raise InvalidInput.at("study", "give a Study or a dict; read a file with json.load")
    given = study.model_dump(warnings=False) if isinstance(study, Study) else dict(study or {})
    return run_study(Study.parse(given | fields))
