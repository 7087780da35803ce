"""Whose a stop is, when it names no transaction that we know. In doubt it is nobody's."""

from datetime import datetime, timedelta

from app.domain.model import same_tag
from app.ocpp.connectors import Connector, Use
from app.ocpp.dialect import Heard

_SAME_TIME = timedelta(minutes=2)
_HOUR = timedelta(hours=1)
# For a rating that is a little low.
_SPARE_POWER = 1.2
_ROUNDING_KWH = 0.1


def whose_stop(heard: Heard, connectors: dict[int, Connector], power_kw: float) -> int | None:
    """The connector of the one transaction that its card, its meter or its time singles out."""
    seen, at = heard
    near = {n: each for n, each in connectors.items() if n and seen.connector in (None, n)}
    uses = {n: each.use for n, each in near.items() if each.use and _may_end(each.use, heard)}
    by_card = [n for n, use in uses.items() if same_tag(seen.tag, use.card)]
    if seen.transaction_id and not by_card:
        # It has a name, so it is not the stop of one that has another.
        uses = {n: use for n, use in uses.items() if use.name is None}
    uses = {n: use for n, use in uses.items() if n in (by_card or uses)}
    fitting = [n for n, use in uses.items() if _could_reach(use, seen.kwh, at, power_kw)]
    has_rival = any(each.is_in_use and not each.use for each in near.values())
    # A lone candidate gets the benefit of an hour, since its clock may have jumped.
    is_alone = len(uses) == 1 and not has_rival
    possible = [
        n
        for n, use in uses.items()
        if None in (seen.kwh, use.kwh) or _could_reach(use, seen.kwh, at, power_kw, _HOUR)
    ]
    just_idle = [
        n
        for n in fitting or possible
        if (since := uses[n].idle_since) and abs(at - since) <= _SAME_TIME
    ]
    for found in (by_card, fitting, just_idle, possible if is_alone else []):
        if len(found) == 1:
            return found[0]
    return None


def _may_end(use: Use, heard: Heard) -> bool:
    seen, at = heard
    other_card = seen.tag and use.card and not same_tag(seen.tag, use.card)
    runs_back = seen.kwh is not None and use.kwh is not None and seen.kwh < use.kwh - _ROUNDING_KWH
    return not (use.has_end or other_card or runs_back or at < use.started_at - _SAME_TIME)


def _could_reach(
    use: Use, kwh: float | None, at: datetime, power_kw: float, spare: timedelta = _SAME_TIME
) -> bool:
    if kwh is None or use.kwh is None:
        return False
    hours = (max(min(at, use.idle_since or at) - use.heard_at, timedelta()) + spare) / _HOUR
    return kwh - use.kwh <= power_kw * _SPARE_POWER * hours
