"""A station's job plans everybody's bookings, and an app may see only its own."""

from sqlalchemy import select

from app.domain.job import Job
from app.domain.plan import Plan, Progress
from app.planning.holds.sessions import rounded
from app.storage.database import Transaction, in_batches
from app.storage.tables import BookingRow


def own_part(db: Transaction, client: str, job: Job) -> Job:
    if not isinstance(job.result, Plan):
        return job.replace(progress=None, result=None)
    plan = _own_plan(db, client, job.result)
    return job.replace(progress=Progress.of(plan), result=plan)


def _own_plan(db: Transaction, client: str, plan: Plan) -> Plan:
    """Its totals are those of the client's bookings, and its bounds keep the whole plan's gaps."""
    ids = [each.booking_id for each in plan.sessions] + [each.booking_id for each in plan.rejected]
    query = select(BookingRow.id).where(BookingRow.client == client)
    own = {
        key
        for batch in in_batches(ids)
        for key in db.scalars(query.where(BookingRow.id.in_(batch)))
    }
    sessions = [each for each in plan.sessions if each.booking_id in own]
    rejected = [each for each in plan.rejected if each.booking_id in own]
    expected = sum(session.expected_cost for session in sessions)
    # Warnings name bookings. Those that begin "For" name only the plan's; others may name any.
    all_own = len(own) == len(ids)
    return plan.replace(
        served=len(sessions),
        served_bound=len(sessions) + min(len(rejected), plan.served_bound - plan.served),
        cost=rounded(sum(session.cost for session in sessions)),
        expected_cost=rounded(expected),
        cost_bound=rounded(expected - (plan.expected_cost - plan.cost_bound if sessions else 0)),
        sessions=sessions,
        rejected=rejected,
        warnings=[each for each in plan.warnings if all_own and each.startswith("For ")],
    )
