"""What a driver owes beside the price of the charge."""

from app.domain.driver_price import Rate
from app.domain.records import Status
from app.domain.time import minutes
from app.yard.visit import Facts


def fees_of(rate: Rate, status: Status, facts: Facts) -> float:
    """Nothing where the depot may be at fault: a car that gave up waiting, or was cut short."""
    visit = facts.visit
    if status == "no_show":
        return 0.0 if facts.standing else rate.no_show_fee
    left = next((each for each in reversed(facts.standing) if each.type == "left"), None)
    finish = visit.finish
    if not (finish and finish.plugged_in and left) or left.inferred or visit.cut_short_at:
        return 0.0
    idle = minutes(left.at) - minutes(finish.at) - rate.idle_grace_minutes
    return round(max(int(idle + 1e-6), 0) * rate.idle_per_minute, 6)
