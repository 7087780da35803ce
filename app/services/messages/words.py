"""Every sentence of a message to a driver. Another language needs only another copy of these."""

from datetime import datetime
from string import Formatter

from app.domain.messages import Kind, Notice, Values

_TIME, _DAY_AND_TIME = "%H:%M", "%a %d %b, %H:%M"
_LEAVE = "Please leave by {leave_by}."
_TURN = "Your turn is expected at about {start}."
_INSTEAD = "These arrivals were free just now: {alternatives}."

_MESSAGES: dict[Kind, tuple[str, ...]] = {
    "confirmed": (
        "Your charge is booked for {arrival}.",
        "Charging starts at about {start}.",
        "Open your booking when you get here.",
    ),
    "changed": (
        "Your booking has changed.",
        "Come on {arrival}.",
        "Charging starts at about {start}.",
    ),
    "reminder": ("We expect you on {arrival}.", "If you are late or cannot come, please say so."),
    "turn": (_TURN, "We will call you."),
    "no_turn": ("No charger is in sight for you.", "You stay in the queue, or can cancel."),
    "called": ("Go to {charger_id} now.", "Plug in at {start}.", _LEAVE),
    "recalled": ("Your call has ended, and you are back in the queue.", _TURN),
    "leave_by": (_LEAVE, "The charger must be free by then."),
    "trouble": ("Your charge at {charger_id} cannot go on as planned.", "Please go to your car."),
    "cut_short": (
        "Your charge was cut short.",
        "{reason}",
        "Please unplug and move your car. We will call you for the rest.",
        _TURN,
    ),
    "done": ("Your charge is done: {energy_kwh} kWh.", "The price is {price} {currency}."),
    "move": ("Please move your car from {charger_id}.", "Its time there is over."),
    "displaced": (
        "Your place on {arrival} is lost.",
        "{reason}",
        _INSTEAD,
        "Choose another time, or wait: we will tell you if room appears.",
    ),
    "rejected": ("We have no place for you on {arrival}.", "{reason}", _INSTEAD),
    "cancelled": ("Your booking for {arrival} is cancelled.", "You are welcome to book again."),
    "missed": ("Your place was given up, since you did not take it.", "You can book again."),
    "test": ("This is a test.", "Messages to drivers work."),
}
"""The first sentence is the subject. Any other is left out if one of its values is missing."""

_CHANGES = {
    "lost": ("{reason}",),
    "restored": ("Room has appeared, so you have a place again.",),
    "moved": ("Your charge was moved from {charger_id} at {start}.", "{reason}"),
    "turn": ("Your turn has moved from {start}.", "{reason}"),
    "recalled": ("Your call was taken back.", "{reason}"),
    "lapsed": ("We did not see you plug in, so you are back in the queue.",),
    "cut_short": ("Your charge was cut short.", "{reason}"),
    "trouble": ("Your charge cannot go on as planned.", "{reason}"),
}
"""On the driver's page, beside how the booking stands."""

_REASONS = {
    "slower": "The queue is moving more slowly than expected.",
    "faster": "The queue is moving faster than expected.",
    "plan": "The depot has planned its day again, within your wait limit.",
    "bus": "A bus needs the charger.",
    "fault": "A charger is out of order.",
    "no_idle_window": "The chargers are not open to cars for long enough then.",
    "site_limit": "The depot has too little power then.",
    "no_compatible_charger": "No charger fits your car.",
    "deadline": "The charge would not end before you must leave.",
    "price": "The price has risen above the one that you agreed to.",
    "in_the_past": "That time has passed.",
}
_OTHER_REASON = "No charger is free then."

LINK = "Your booking: {link}"
STOP = "Stop these messages: {link}"
STOP_PAGE = {
    "on": ("Stop these messages?", "This address will get none, of any booking.", "Stop them"),
    "stopped": ("Messages are stopped", "Any booking stays as it is.", "Send them again"),
    "gone": ("This link has run out", "Use the one in a newer message.", ""),
}
"""A heading, a sentence and a button."""

REMOTE = {
    "asked": "Asking the charger…",
    "accepted": "The charger has agreed. One moment…",
    "refused": "The charger refused. Check the cable and try again, or ask the depot.",
    "silent": "The charger did not answer. Try again, or use its own controls.",
    "no_effect": "The charger agreed, but nothing has happened. Check the cable and try again.",
    "no_cable": "The charger sees no cable. Plug in, and try again.",
    "in_use": "The charger is busy with another charge, or is out of order. Please ask the depot.",
    "not_called": "A charge can be started only once the car has been called to a charger.",
    "not_connected": "This charger cannot be reached from here. Use its own controls.",
    "bus": "The charger is kept for a bus now, so no charge can be started.",
    "not_its_own": "No charge that began here, or with this booking's card, is running.",
}
"""Of starting and stopping a charge with no card."""


def sentences(notice: Notice) -> list[str]:
    return _filled(_MESSAGES[notice.kind or "test"], notice.values)


def change_in_words(kind: str, values: Values) -> str:
    return " ".join(_filled(_CHANGES[kind], values))


def _filled(templates: tuple[str, ...], given: Values) -> list[str]:
    values = {name: _written(name, value) for name, value in given.items() if value != []}
    return [
        each.format_map(values)
        for each in templates
        if all(name in values for _, name, _, _ in Formatter().parse(each) if name)
    ]


def _written(name: str, value: str | float | list[str]) -> str:
    if isinstance(value, list):
        return "; ".join(_written("arrival", each) for each in value)
    if not isinstance(value, str):
        return f"{value:.2f}" if name == "price" else f"{value:.1f}"
    if name in ("arrival", "start", "leave_by"):
        return datetime.fromisoformat(value).strftime(_DAY_AND_TIME if name == "arrival" else _TIME)
    return _REASONS.get(value, _OTHER_REASON) if name == "reason" else value
