"""Draws the example of docs/promise.md: python -m benchmarks.promise_picture FILE.png"""

import re
import sys
from contextlib import closing
from tempfile import TemporaryDirectory

from matplotlib.figure import Figure

from tests.harness import DAY, Harness, at

CHARGERS = [{"id": "A", "power_kw": 120}, {"id": "B", "power_kw": 120}]
POLICY = {"method": "shared", "stays": "learnt", "no_show_minutes": 60, "arrival_std_minutes": 25}
BUS = {"start": "12:00", "end": "13:30"}
ASKED = {"Van": "10:00", "Taxi": "10:00", "Coupé": "10:30"}
COLOURS = {"Van": "#1f5fbf", "Taxi": "#0f7048", "Coupé": "#b3261e"}
# Each car's arrival, and the minutes that it stays.
DAYS = {
    "A usual day: nobody waits": {"Van": ("09:45", 35), "Taxi": ("10:05", 45)},
    "A bad day: A is kept clear for the bus": {"Van": ("10:55", 40), "Taxi": ("10:40", 55)},
}


def ask(depot):
    """The bookings by name, and the charges that the queue gives on each of DAYS."""
    depot.put_station(CHARGERS, **POLICY)
    depot.send("PUT", "/stations/s/calendars/A", {"weekly_busy": [BUS]})
    for name, time in ASKED.items():
        depot.book_all({"reference": name, "expected_arrival": at(time), "energy_kwh": 40})
    scenarios = [
        {name: {"arrival": at(time), "stay_minutes": stay} for name, (time, stay) in day.items()}
        for day in DAYS.values()
    ]
    played = depot.send("POST", f"/schedules/s_{DAY}/what-if", {"scenarios": scenarios})
    bookings = {each["reference"]: each for each in depot.get("/bookings")["items"]}
    return bookings, [each["charges"] for each in played["scenarios"]]


def percent_of_long_waits(booking):
    if booking["session"]:
        return 100 * booking["session"]["wait_risk"]
    return float(re.search(r"on ([\d.]+) % of", booking["rejection"]["detail"])[1])


def minute(clock_time):
    return 60 * int(clock_time[:2]) + int(clock_time[3:5])


def draw_day(axes, title, charges):
    rows = ["A", "B", "Queue"]

    def box(row, start, minutes, label, text_colour="white", **style):
        axes.barh(rows.index(row), minutes, 0.75, start, edgecolor="white", **style)
        middle = start + minutes / 2, rows.index(row)
        axes.text(*middle, label, color=text_colour, ha="center", va="center")

    box("A", minute(BUS["start"]), 30, "Bus", "black", color="#cfd4dc")
    for charge in charges:
        name, start = charge["reference"], minute(charge["start"][11:])
        came, stay = DAYS[title][name]
        box(charge["charger_id"], start, stay, name, color=COLOURS[name])
        if wait := start - minute(came):
            box("Queue", minute(came), wait, f"{wait} min", "black", color=COLOURS[name], alpha=0.3)
    axes.set(xlim=(minute("09:30"), minute("12:30")), ylim=(2.6, -0.6))
    axes.set_xticks([600, 660, 720], ["10:00", "11:00", "12:00"])
    axes.set_yticks(range(3), rows)
    axes.set_title(title, loc="left", fontsize=11, weight="bold")


def draw_risks(axes, bookings):
    shares = [percent_of_long_waits(each) for each in bookings.values()]
    bars = axes.barh(list(bookings), shares, 0.75, color=[COLOURS[name] for name in bookings])
    for bar, share, booking in zip(bars, shares, bookings.values(), strict=True):
        label = f"{share:.1f} %, {booking['status']}"
        colour = "black" if booking["session"] else "white"
        axes.text(11, bar.get_center()[1], label, color=colour, va="center")
    axes.axvline(10, color="black", linestyle="--", linewidth=1)
    axes.set_xticks([0, 10], ["0", "10 % accepted"])
    axes.invert_yaxis()
    axes.set_title("Days with a wait of over 30 minutes", loc="left", fontsize=11, weight="bold")


def main(path):
    with TemporaryDirectory() as folder, closing(Harness(f"sqlite:///{folder}/s.db")) as depot:
        bookings, days = ask(depot)
    for name, booking in bookings.items():
        print(name, booking["status"], percent_of_long_waits(booking), booking["rejection"] or "")
    figure = Figure(figsize=(4.3, 5.2), layout="constrained")
    *above, below = figure.subplots(3)
    for axes, title, charges in zip(above, DAYS, days, strict=True):
        draw_day(axes, title, charges)
    draw_risks(below, bookings)
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=200)


if __name__ == "__main__":
    main(sys.argv[1])
