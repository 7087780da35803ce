// Whom a change would cost a place, as its dry run found.
import { Notice, Table } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { clock } from "../lib/time.js";
import { count, nameOf } from "../lib/words.js";

/** For `clock`, so that every time has its date. */
export const NO_DAY = { date: "", hours: [] };

export const costsAPlace = (tried) =>
  tried.displaced.length + tried.conflicts.length + tried.buses.length > 0;

const losersOf = ({ displaced, conflicts, buses }) => [
  ...[...displaced, ...conflicts].map(({ id }) => id),
  ...buses.map(({ charger_id }) => charger_id),
];

/** Whether a second try finds someone whom the operator was not told of. */
export const costsMore = (tried, told) => losersOf(tried).some((each) => !losersOf(told).includes(each));

export const LOOK_AGAIN = "Nothing was stored, since somebody else would now lose a place. Look again.";

/** One row for each charger, since a weekly bus comes without end. */
function busRows(buses) {
  const row = (id) => {
    const [first, ...later] = buses.filter(({ charger_id }) => charger_id === id);
    const when = clock(first.start, NO_DAY);
    return later.length ? [`Buses on ${id}`, `From ${when}`, "Have no charger"] : [`Bus on ${id}`, when, "Has no charger"];
  };
  return [...new Set(buses.map(({ charger_id }) => charger_id))].map(row);
}

export function Consequences({ tried }) {
  const { displaced, conflicts, buses, moved } = tried;
  const car = (what) => (each) => [nameOf(each), clock(each.expected_arrival, NO_DAY), what];
  const rows = [
    ...displaced.map(car("Loses its place")),
    ...conflicts.map(car("Is in the way, and must be moved")),
    ...busRows(buses),
  ];
  const losses = [
    displaced.length && `${count(displaced.length, "booking")} would have no place.`,
    conflicts.length && `${count(conflicts.length, "car")} would be in the way.`,
    buses.length && "Buses would have no charger.",
  ];
  return html`
    ${rows.length > 0
      ? html`
          <${Notice} kind="bad"><p><strong>${losses.filter(Boolean).join(" ")}</strong></p><//>
          <${Table} caption="Who is affected" columns=${["Who", "When", "What happens"]} rows=${rows} />
        `
      : html`<p>Nobody would lose a place.</p>`}
    ${moved > 0 && html`<p class="muted">${count(moved, "booking")} would move, and still be served as promised.</p>`}
  `;
}
