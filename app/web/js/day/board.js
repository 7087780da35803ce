// The card that holds the day as a timeline or as tables, with its legend and its search.
import { useState } from "preact/hooks";
import { useSearch } from "../booking/search.js";
import { Choice, Failure } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { Icon } from "../lib/icons.js";
import { clock, dateOf } from "../lib/time.js";
import { STATUSES, nameOf } from "../lib/words.js";
import { Tables } from "./tables.js";
import { Timeline } from "./timeline.js";
import { hasForecasts } from "./waits.js";

const VIEWS = [["timeline", "Timeline"], ["table", "Table"]];
const ZOOMS = [[1, "Day"], [2, "12 h"], [4, "6 h"]];

const MOST_FROM_OTHER_DAYS = 8;

const Legend = ({ desk: { day, shared } }) => html`
  <ul class="legend" aria-label="Legend">
    ${(shared || hasForecasts(day)) &&
    html`<li><span class="swatch hold forecast"><span class="charge" /></span>Forecast</li>`}
    <li>
      <span class="swatch hold ${shared ? "arrived" : ""}"><span class="charge" /></span>
      ${shared ? "Checked in" : "Hold and its charge"}
    </li>
    ${["arrived", "charging", "completed"].map(
      (look) => html`<li><span class="mark ${look}"><${Icon} name=${look} /></span>${STATUSES[look]}</li>`,
    )}
    <li><span class="swatch bus" />Bus</li>
    ${day.chargers.some(({ closed }) => closed.length) &&
    html`<li><span class="swatch closed" />Closed to cars</li>`}
    ${day.outages.length > 0 && html`<li><span class="swatch outage" />Out of order</li>`}
  </ul>
`;

export function Board({ desk }) {
  const [view, setView] = useState("timeline");
  const [zoom, setZoom] = useState(1);
  const [text, setText] = useState("");
  const { active, here: found, others, isCut, problem } = useSearch(desk, text);
  const open = ({ id, expected_arrival }) => desk.go({ booking: id, date: dateOf(expected_arrival) });
  function openFirst(event) {
    event.preventDefault();
    if (active && found.length) desk.select(found[0]);
    else if (others.length) open(others[0]);
  }
  const elsewhere = (booking) => html`
    <button type="button" class="link" onClick=${() => open(booking)}>
      ${nameOf(booking)}, ${clock(booking.expected_arrival, desk.day)}
    </button>
  `;
  const isTimeline = view === "timeline";
  return html`
    <section class="card board" aria-label="The day">
      <div class="board-head">
        ${isTimeline && html`<${Legend} desk=${desk} />`}
        <form class="row" role="search" onSubmit=${openFirst}>
          <span class="muted" role="status">${active && `${found.length} on this day`}</span>
          <input type="search" aria-label="Find a booking" placeholder="Find a booking"
            maxlength="200" onInput=${({ target }) => setText(target.value)} />
        </form>
        ${isTimeline && html`<${Choice} label="Zoom" options=${ZOOMS} value=${zoom} onChange=${setZoom} />`}
        <${Choice} label="View" options=${VIEWS} value=${view} onChange=${setView} />
        ${others.length > 0 &&
        html`
          <div class="row elsewhere">
            <span class="muted">${others.length}${isCut && " or more"} on other days:</span>
            ${others.slice(0, MOST_FROM_OTHER_DAYS).map(elsewhere)}
          </div>
        `}
        <${Failure} problem=${problem} />
      </div>
      <${isTimeline ? Timeline : Tables} ...${{ desk, found, zoom }} />
    </section>
  `;
}
