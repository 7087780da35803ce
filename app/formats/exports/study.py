"""A study's result as a table, and as one page that needs no other file and runs no script."""

from collections.abc import Callable, Iterable, Sequence
from html import escape

from app.domain.study import StudyResult, VariantResult

COLUMNS: dict[str, Callable[[VariantResult], str]] = {
    "Asked": lambda each: f"{each.asked:,}",
    "Served": lambda each: f"{each.served:,}",
    "Mean wait": lambda each: f"{each.mean_wait_minutes:.1f}",
    "Long waits": lambda each: f"{each.long_waits:,}",
    "kWh": lambda each: _whole(each.energy_kwh),
    "Revenue": lambda each: _whole(each.revenue),
    "Energy cost": lambda each: _whole(each.energy_cost),
    "Demand cost": lambda each: _whole(each.demand_cost),
    "Margin a month": lambda each: _whole(each.monthly_margin.expected),
    "10 to 90 %": lambda each: _range(each),
    "Buses blocked": lambda each: f"{each.buses_blocked:,}",
    "Minutes lost": lambda each: _whole(each.bus_minutes_lost),
}

_STYLE = """
body { max-width: 68rem; margin: 0 auto; padding: 1.5rem 1rem; color: #1a2028; background: #fff;
  font: 0.9rem/1.5 Inter, system-ui, sans-serif; print-color-adjust: exact; }
h1 { margin: 0; font-size: 1.5rem; } h2 { margin: 1.6rem 0 0; font-size: 1.05rem; }
p { margin: 0.2rem 0 0.6rem; } .note { color: #59636f; } .warning { color: #8f5400; }
li, .rows > span { overflow-wrap: anywhere; } ul { margin: 0.6rem 0; padding-left: 1.1rem; }
.rows { display: grid; grid-template-columns: minmax(5rem, max-content) minmax(50%, 1fr) auto;
  gap: 3px 10px; align-items: center; font-variant-numeric: tabular-nums; }
.rows > b { text-align: right; font-weight: 600; }
.bar { position: relative; height: 18px; } .bar > * { position: absolute; inset-block: 0; }
.gain { background: #7fb0f7; } .loss { background: #ff938a; }
.zero { border-left: 1px solid #59636f; }
.range { top: 8px; height: 2px; background: #1a2028; }
.hours { display: grid; grid-template-columns: repeat(24, 1fr); gap: 1px; height: 18px; }
.hours i { background: color-mix(in srgb, #b3261e var(--share), #f1f3f5); }
.hours small { grid-column: span 3; color: #59636f; }
.table { overflow-x: auto; } table { width: 100%; border-collapse: collapse; font-size: 0.8rem; }
th, td { padding: 4px 8px; border-bottom: 1px solid #e2e5e9; text-align: right; }
td { white-space: nowrap; font-variant-numeric: tabular-nums; } th:first-child { text-align: left; }
tbody th { min-width: 9rem; font-weight: 400; }
"""


def heading(result: StudyResult) -> str:
    days = f"{result.days} day{'s' * (result.days != 1)}"
    return (
        f"{days} from {result.start}, with seed {result.seed}. Money is in {result.currency}, and "
        "waits in minutes."
    )


def study_page(result: StudyResult) -> str:
    variants = result.variants
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>What the depot would gain</title>
<style>{_STYLE}</style>
<main>
<h1>What the depot would gain</h1>
<p class="note">{escape(heading(result))}</p>
<ul>{_each("li", result.summary)}</ul>
{_each("p", result.warnings, "warning")}
<h2>Margin a month</h2>
<p class="note">The line is the range of eight months in ten.</p>
<div class="rows">{_margins(variants)}</div>
<h2>Cars turned away, by hour</h2>
<p class="note">The darker, the more.</p>
<div class="rows">{_hours(variants)}</div>
<h2>All figures</h2>
<div class="table" role="region" aria-label="All figures" tabindex="0"><table>
<thead><tr>{_each("th", ["Variant", *COLUMNS])}</tr></thead>
<tbody>{"".join(map(_row, variants))}</tbody>
</table></div>
<p class="note">Simulated by Chargeslot. Its built-in drivers are fitted to public sessions of DESL
at EPFL and of Dundee City Council.</p>
</main>
</html>
"""


def _whole(amount: float) -> str:
    return f"{round(amount):,}"


def _range(variant: VariantResult) -> str:
    return f"{_whole(variant.monthly_margin.low)} to {_whole(variant.monthly_margin.high)}"


def _each(tag: str, texts: Iterable[str], look: str = "") -> str:
    opening = f'{tag} class="{look}"' if look else tag
    return "".join(f"<{opening}>{escape(text)}</{tag}>" for text in texts)


def _row(variant: VariantResult) -> str:
    cells = _each("td", (write(variant) for write in COLUMNS.values()))
    return f'<tr><th scope="row">{escape(variant.name)}</th>{cells}</tr>\n'


def _margins(variants: Sequence[VariantResult]) -> str:
    least = min(0, *(each.monthly_margin.low for each in variants))
    width = max(1, *(each.monthly_margin.high for each in variants)) - least

    def mark(look: str, one: float, other: float) -> str:
        left, across = (min(one, other) - least) / width, abs(one - other) / width
        return f'<i class="{look}" style="left:{left:.2%};width:{across:.2%}"></i>'

    def row(variant: VariantResult) -> str:
        month = variant.monthly_margin
        marks = mark("gain" if month.expected > 0 else "loss", 0, month.expected)
        marks += mark("zero", 0, 0) + mark("range", month.low, month.high)
        return (
            f'<span>{escape(variant.name)}</span><div class="bar" title="{_range(variant)}">'
            f"{marks}</div><b>{_whole(month.expected)}</b>\n"
        )

    return "".join(map(row, variants))


def _hours(variants: Sequence[VariantResult]) -> str:
    most = max(1, *(max(each.turned_away_by_hour) for each in variants))

    def row(variant: VariantResult) -> str:
        cells = "".join(
            f'<i style="--share:{cars / most:.0%}" title="{hour:02}:00: {cars:,}"></i>'
            for hour, cars in enumerate(variant.turned_away_by_hour)
        )
        return (
            f'<span>{escape(variant.name)}</span><div class="hours">{cells}</div>'
            f"<b>{variant.turned_away:,}</b>\n"
        )

    axis = _each("small", (f"{hour:02}" for hour in range(0, 24, 3)))
    return "".join(map(row, variants)) + f'<span></span><div class="hours">{axis}</div>'
