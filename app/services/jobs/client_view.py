"""A station's job plans everybody's bookings, and an app may see only its own."""

from sqlalchemy import select

from app.domain.job import Job
from app.domain.plan import Plan, Progress
from app.planning.rounding import rounded
from app.storage.database import Transaction, in_batches
from app.storage.tables import BookingRow


def own_part(db: Transaction, client: str, job: Job) -> Job:
    """Built field by field, so that one which is added to a job or a plan is not shown unasked."""
    plan = _own_plan(db, client, job.result) if isinstance(job.result, Plan) else None
    return Job(
        id=job.id,
        kind=job.kind,
        station_id=job.station_id,
        status=job.status,
        created_at=job.created_at,
        started_at=job.started_at,
        finished_at=job.finished_at,
        progress=plan and Progress.of(plan),
        result=plan,
        error=job.error,
    )


def _own_plan(db: Transaction, client: str, plan: Plan) -> Plan:
    """Its totals are those of the client's bookings, and no sum follows from another's cost."""
    ids = [each.booking_id for each in plan.sessions] + [each.booking_id for each in plan.rejected]
    query = select(BookingRow.id).where(BookingRow.client == client)
    own = {
        key
        for batch in in_batches(ids)
        for key in db.scalars(query.where(BookingRow.id.in_(batch)))
    }
    sessions = [each for each in plan.sessions if each.booking_id in own]
    rejected = [each for each in plan.rejected if each.booking_id in own]
    expected = rounded(sum(session.expected_cost for session in sessions))
    all_own = len(own) == len(ids)
    # The whole plan's gap would give away its cost, wherever its bound can be guessed.
    bound = expected if plan.status == "optimal" else min(expected, 0)
    return Plan(
        status=plan.status,
        method=plan.method,
        currency=plan.currency,
        served=len(sessions),
        served_bound=len(sessions) + min(len(rejected), plan.served_bound - plan.served),
        cost=rounded(sum(session.cost for session in sessions)),
        expected_cost=expected,
        demand_cost=plan.demand_cost if all_own else 0,
        cost_bound=plan.cost_bound if all_own else bound,
        solve_seconds=plan.solve_seconds,
        sessions=sessions,
        rejected=rejected,
        # Warnings name bookings. Those that begin "For" name only the plan's; others may name any.
        warnings=[each for each in plan.warnings if all_own and each.startswith("For ")],
    )
